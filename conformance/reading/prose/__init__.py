"""From the lines around the tables to the terms and the claims that they state."""
