"""Assembles the site's Markdown, figures and assets. Run `python -m docs.builder`, then `mkdocs build`."""
