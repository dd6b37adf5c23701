"""From a table whose columns have their roles to a record for each sample and blank."""
