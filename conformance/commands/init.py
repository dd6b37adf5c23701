"""`fibercheck init`: a template to wrap existing code in, or the cell map of a workbook."""

import argparse
from pathlib import Path

from conformance.candidates.template import candidate_template
from conformance.common.files import check_output, write_text
from conformance.common.text import counted
from conformance.contract import PROFILES, functions_of, parse_profiles
from conformance.errors import UserError
from conformance.judging.messages import judge_command, rerun_command
from conformance.judging.options import settings_from
from conformance.lab.procedure import Procedure


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file",
        nargs="?",
        type=Path,
        help="the file to create (default: my_candidate.py, or the workbook's name with .map.toml)",
    )
    parser.add_argument(
        "--profile",
        action="append",
        metavar="NAMES",
        help=f"comma-separated profiles (default: all): {', '.join(PROFILES)}",
    )
    parser.add_argument("--procedure", metavar="FILE", help="the lab's procedure, which the examples follow")
    parser.add_argument(
        "--workbook", type=Path, metavar="FILE", help="write the cell map that this workbook is judged with"
    )


def run(arguments: argparse.Namespace) -> int:
    workbook: Path | None = arguments.workbook
    if workbook and arguments.profile:
        raise UserError("A workbook's map holds what the workbook has, so leave out --profile.")
    path: Path = arguments.file or Path(f"{workbook.stem}.map.toml" if workbook else "my_candidate.py")
    profiles = parse_profiles(",".join(arguments.profile or PROFILES))
    settings = settings_from(str(path), procedure=arguments.procedure)
    _check_new(path, ".toml" if workbook else ".py")
    if workbook:
        from conformance.candidates.workbook import cell_map_text  # loads the spreadsheet libraries

        write_text(path, cell_map_text(workbook, path))
        print(f"Wrote {path}. Check that it names the right cells, and correct it if not. Then run:")
        print(f"\n    {judge_command(settings)}")
        return 0
    write_text(path, candidate_template(profiles, settings.procedure or Procedure()))
    functions = functions_of(profiles)
    print(f"Wrote {path}, with {counted(len(functions), 'function')} to fill in or delete.")
    if functions[0].name == "reported_result":
        print("Start with reported_result, which is what your client sees. Most labs need no other.")
    print(f"Then run one of these:\n\n    {judge_command(settings)}\n    {rerun_command(settings)}")
    return 0


def _check_new(path: Path, suffix: str) -> None:
    if path.suffix != suffix:
        advice = (
            f"For that profile, use --profile={path}." if str(path) in PROFILES else "Choose another name."
        )
        raise UserError(f"The file's name must end in {suffix}; got {path}. {advice}")
    check_output(path)
    if path.exists():
        raise UserError(f"{path} already exists, and was left as it is. Name another file.")
