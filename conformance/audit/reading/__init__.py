"""The results of reading, under the names that were released. `conformance.released` maps the modules."""
