"""The documentation site: its pages, and the builder that assembles them."""
