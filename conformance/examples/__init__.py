"""Candidates and sheets to copy. None of them imports `reference_impl`."""
