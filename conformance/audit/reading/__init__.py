"""From a decoded sheet to records: which line is a heading, which column is what, what a cell says."""
