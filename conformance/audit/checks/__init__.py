"""Comparing what a sheet prints with what its counts give, and explaining the differences."""
