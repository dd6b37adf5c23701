"""Helpers that know nothing of fibers: files, text, HTML pages, signals and standard output."""
