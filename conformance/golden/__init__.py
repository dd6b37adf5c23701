"""Choosing the cases, and writing and loading the golden tables."""
