"""From cells to tables with a row for each sample, and the lines around them."""
