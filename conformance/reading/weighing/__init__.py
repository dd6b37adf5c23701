"""From a table to the reading of its columns that its own numbers bear out."""
