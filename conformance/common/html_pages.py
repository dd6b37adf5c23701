"""Filling in the HTML reports' templates. Every value is escaped, so other people's text stays text."""

from collections.abc import Callable

import jinja2

from conformance.common.files import PACKAGE_DIR
from conformance.common.surface import worded


def template(path: str, **filters: Callable[..., str]) -> jinja2.Template:
    """The template at this path within the package. It can include `common/report.css`."""
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(PACKAGE_DIR),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals["worded"] = worded
    environment.filters.update(filters)
    return environment.get_template(path)
