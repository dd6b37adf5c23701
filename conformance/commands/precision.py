"""`fibercheck precision`: estimate a laboratory's own s from its recounts."""

import argparse
from collections import defaultdict
from pathlib import Path

from conformance.commands import sheet_options
from conformance.commands.options import FIELDS, number
from conformance.common.files import write_text
from conformance.lab.procedure_file import read_procedure
from conformance.lab.sample import AREA_RANGES
from conformance.precision.analysis import estimate_file
from conformance.precision.output import FORMATS, summary
from conformance.precision.storing import store
from conformance.reading import LogOptions, LogRole
from reference_impl.standards.niosh7400 import FIELD_AREA

_AUDIT_ROLES = {"sample": "slide", "fibers": "count"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The command's options."""
    parser.epilog = (
        "Exit 0: s was estimated. 2: the file or the options can't be used, or it has too few recounts."
    )
    add = parser.add_argument
    add("file", type=Path, metavar="FILE", help="recount records, in any kind of file that audit reads")
    sheet_options.add_output(parser, FORMATS)
    add("--procedure", type=Path, metavar="LAB.TOML", help="the lab's procedure, for its graticule")
    add(
        "--write-procedure",
        type=Path,
        metavar="LAB.TOML",
        help="store s in this procedure file, keeping all else that it or --procedure holds",
    )
    add = parser.add_mutually_exclusive_group().add_argument
    add(
        "--same-fields",
        action="store_const",
        const=True,
        help="every counter saw the very same fields, as on a relocatable slide",
    )
    add(
        "--different-fields",
        dest="same_fields",
        action="store_const",
        const=False,
        help="each count chose its own fields, as in a usual recount",
    )
    reading = parser.add_argument_group("reading the sheet")
    sheet_options.add_column(reading, _column, LogRole)
    add = reading.add_argument
    add("--sheet", metavar="NAME", help="read this worksheet only")
    add("--fields", type=FIELDS, metavar="N", help="the number of fields, where the sheet gives none")
    add("--densities", action="store_true", help="the values are in fibers/mm², though no heading says so")
    add(
        "--field-area",
        type=number(*AREA_RANGES["field_area"], " mm²"),
        metavar="MM2",
        help=f"the area of one graticule field in mm², for densities (default: {FIELD_AREA})",
    )
    sheet_options.add_decoding(reading)


def run(arguments: argparse.Namespace) -> int:
    """Estimate s and write the report."""
    source, output = arguments.file, arguments.output
    target = arguments.write_procedure
    sheet_options.check_destinations(arguments, [source], FORMATS)
    form = sheet_options.form_of(arguments)
    result = estimate_file(source, _options(arguments), arguments.same_fields)
    report = FORMATS[form](result)
    if output:
        write_text(output, report, [source])
        print(summary.headline(result), *summary.warnings(result), summary.fields_statement(result), sep="\n")
        print(f"Wrote {output}.")
    else:
        sheet_options.standard_output(form).write(report)
    if target:
        s = store(result, target, arguments.procedure)
        outliers = ", outliers included," if result.outliers else ""
        print(
            f"Stored s = {s}{outliers} in {target}. Under that procedure it takes the place of the method's "
            "s.",
            file=sheet_options.for_remarks(arguments),
        )
    return 0


def _options(arguments: argparse.Namespace) -> LogOptions:
    columns = defaultdict(list)
    for role, name in arguments.column:
        columns[role].append(name)
    declared_area = arguments.procedure and read_procedure(arguments.procedure).declared_area("field_area")
    return LogOptions(
        columns=dict(columns),
        sheet=arguments.sheet,
        encoding=arguments.encoding,
        decimal_mark=sheet_options.DECIMAL_MARKS.get(arguments.decimal),
        fields=arguments.fields,
        field_area=arguments.field_area or declared_area,
        densities=arguments.densities,
    )


def _column(text: str) -> tuple[LogRole, str]:
    role, column = sheet_options.role_and_column(text)
    role = _AUDIT_ROLES.get(role, role)
    if role not in list(LogRole):
        raise argparse.ArgumentTypeError(
            f'write ROLE=COLUMN, as in count="Raw count". Roles: {", ".join(LogRole)}'
        )
    return LogRole(role), column
