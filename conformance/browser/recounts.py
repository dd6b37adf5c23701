"""A log of recounts on the page: what `fibercheck precision` gives."""

from dataclasses import replace

from conformance.browser.auditing import arguments_of
from conformance.browser.request import Reply, Request, download
from conformance.commands.audit import reading_options
from conformance.errors import UserError
from conformance.lab.settings import USUAL_FIELDS
from conformance.precision.analysis import estimate_file
from conformance.precision.output import FORMATS, summary
from conformance.reading import LogOptions, read_recounts


def estimate(request: Request) -> Reply:
    """The lab's s and its reports. The reply is empty if the file holds no recounts."""
    reading = reading_options(arguments_of(request))
    options = LogOptions(
        sheet=reading.sheet,
        encoding=reading.encoding,
        decimal_mark=reading.decimal_mark,
        fields=reading.fields,
        field_area=request.corrected().declared_area("field_area"),
        densities=bool(request.recounts.get("densities")),
    )
    try:
        result = estimate_file(request.path, options, request.recounts.get("same_fields"))
    except UserError as error:
        return {"error": str(error)} if _has_recounts(request, options) else {}
    warnings = summary.warnings(result)
    sentences = [summary.headline(result), *warnings, summary.fields_statement(result)]
    tone = "warn" if warnings else "info"
    return {
        "verdicts": [{"title": "Your own s", "tone": tone, "sentences": sentences}],
        "lists": {},
        "reports": {form: download(FORMATS[form](result)) for form in ("html", "json")},
    }


def _has_recounts(request: Request, options: LogOptions) -> bool:
    """Densities need the fields before they can be read, so some are supposed."""
    try:
        log = read_recounts(request.path, replace(options, fields=options.fields or USUAL_FIELDS))
    except UserError:
        return False
    return any(len(slide.entries) > 1 for slide in log.slides)
