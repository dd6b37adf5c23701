"""Comparing answers with the tables, explaining the misses, and reporting. Nothing here knows of pytest."""
