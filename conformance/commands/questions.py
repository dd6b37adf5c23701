"""`fibercheck questions`: write a question sheet, without the answers."""

import argparse
import difflib
import os
import shlex
from pathlib import Path

from conformance.candidates.answer_sheet.selection import CASES_A_FUNCTION, short_cases
from conformance.candidates.answer_sheet.writing import INSTRUCTIONS, Questions, write_csv, write_xlsx
from conformance.contract import (
    DEFAULT_GRADE,
    FUNCTIONS,
    GRADES,
    PROFILES,
    Tier,
    functions_of,
    parse_profiles,
)
from conformance.errors import UserError
from conformance.files import check_output
from conformance.golden.tables import Tables
from conformance.text import counted


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The command's options."""
    parser.add_argument(
        "--output",
        "-o",
        type=Path,
        default=Path("questions.xlsx"),
        metavar="PATH",
        help="the .xlsx or .csv file to write; never an existing one (default: %(default)s)",
    )
    parser.add_argument(
        "--short",
        action="store_true",
        help=f"{CASES_A_FUNCTION} questions a function, to key in by hand; the verdict will say so",
    )
    parser.add_argument(
        "--profile", metavar="NAMES", help=f"ask only these, separated by commas: {', '.join(PROFILES)}"
    )
    parser.add_argument("--function", metavar="NAMES", help="ask only these functions, or these as well")
    parser.add_argument(
        "--grade", choices=GRADES, help="the grade to be judged at; only stress adds the hard cases"
    )
    parser.add_argument(
        "--decimal-comma", action="store_true", help="write a CSV with decimal commas and semicolons"
    )


def run(arguments: argparse.Namespace) -> int:
    """Write the sheet, and say what to do with it."""
    path: Path = arguments.output
    grade = arguments.grade or ("reporting" if arguments.short else DEFAULT_GRADE)
    if arguments.short and Tier.HARD in GRADES[grade].tiers:
        raise UserError(f"The short sheet has no hard cases, so it can't reach {grade}. Leave out --short.")
    questions = _questions(_function_names(arguments.profile, arguments.function), grade, arguments.short)
    _check_destination(path)
    if path.suffix.lower() == ".csv":
        write_csv(path, questions, arguments.short, arguments.decimal_comma)
    else:
        write_xlsx(path, questions, arguments.short)
    total = counted(sum(map(len, questions.values())), "question")
    kind = "short" if arguments.short else "full"
    print(f"Wrote {path}: the {kind} sheet, with {total} on {counted(len(questions), 'function')}.\n")
    print("\n".join(f"- {line}" for line in INSTRUCTIONS))
    option = "" if grade == DEFAULT_GRADE else f" --impl-grade={grade}"
    print(f"\nThen judge it:\n\n    pytest conformance --impl={_quoted(str(path))}{option}")
    if not arguments.short:
        print("\nFor a sheet to key in by hand, add --short.")
    return 0


def _function_names(profiles: str | None, functions: str | None) -> list[str]:
    if profiles is None and functions is None:
        return list(FUNCTIONS)
    named = [name.strip() for name in (functions or "").split(",") if name.strip()]
    for name in named:
        if name not in FUNCTIONS:
            choices = difflib.get_close_matches(name, FUNCTIONS) or FUNCTIONS
            raise UserError(f"There is no function {name!r}. Choose from: {', '.join(choices)}.")
    if functions is not None and not named:
        raise UserError(f"No function is named. Choose from: {', '.join(FUNCTIONS)}.")
    if profiles is not None:
        named += [function.name for function in functions_of(parse_profiles(profiles))]
    return [name for name in FUNCTIONS if name in named]


def _questions(names: list[str], grade: str, short: bool) -> Questions:
    tables = Tables()
    if short:
        return {name: short_cases(FUNCTIONS[name], tables.cases(name)) for name in names}
    return {name: [case for case in tables.cases(name) if case.tier in GRADES[grade].tiers] for name in names}


def _check_destination(path: Path) -> None:
    check_output(path)
    if path.suffix.lower() not in (".csv", ".xlsx"):
        raise UserError(f"Can't write {path}: its name must end in .xlsx or .csv.")
    if path.exists():
        raise UserError(f"Won't write {path}: it exists, and may hold answers. Name another with --output.")


def _quoted(text: str) -> str:
    """For pasting into this system's shell."""
    if os.name == "nt":
        return f'"{text}"' if any(char in text for char in " &()^;,'") else text
    return shlex.quote(text)
