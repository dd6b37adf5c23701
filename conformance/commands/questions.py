"""`fibercheck questions`: write a question sheet, without the answers."""

import argparse
import difflib
from collections.abc import Iterable
from pathlib import Path

from conformance.candidates.answer_sheet.selection import CASES_A_FUNCTION, cases_to_key_in, refuse_too_few
from conformance.candidates.answer_sheet.writing import Questions, instructions, write_csv, write_xlsx
from conformance.common.files import check_output
from conformance.common.text import counted, wrapped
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
from conformance.golden.plan import Plan
from conformance.golden.tables import Tables
from conformance.judging.judge import JudgeSettings
from conformance.judging.messages import judge_command, rerun_command
from conformance.lab.procedure import Procedure
from conformance.lab.procedure_file import read_procedure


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
        "--procedure",
        metavar="FILE",
        help="the lab's procedure. By itself it gives about 20 questions from a count to the reported result",
    )
    parser.add_argument(
        "--short",
        action="store_true",
        help=f"{CASES_A_FUNCTION} questions a function, and about 20 of reported_result, to key in by hand",
    )
    parser.add_argument(
        "--full", action="store_true", help="with --procedure: every case, not the short sheet"
    )
    parser.add_argument(
        "--profile", metavar="NAMES", help=f"ask only these, separated by commas: {', '.join(PROFILES)}"
    )
    parser.add_argument(
        "--function", metavar="NAMES", help="ask only these functions; with --profile, ask these as well"
    )
    parser.add_argument(
        "--grade", choices=GRADES, help="the grade to be judged at; only stress adds the hard cases"
    )
    parser.add_argument(
        "--decimal-comma", action="store_true", help="write a CSV with decimal commas and semicolons"
    )


def run(arguments: argparse.Namespace) -> int:
    """Write the sheet, and say what to do with it."""
    path: Path = arguments.output
    if arguments.short and arguments.full:
        raise UserError("Give --short or --full, not both.")
    is_hard = arguments.grade is not None and Tier.HARD in GRADES[arguments.grade].tiers
    short = arguments.short or bool(arguments.procedure and not (arguments.full or is_hard))
    grade = arguments.grade or ("reporting" if short else DEFAULT_GRADE)
    if short and is_hard:
        raise UserError(f"The short sheet has no hard cases, so it can't reach {grade}. Leave out --short.")
    procedure = read_procedure(Path(arguments.procedure)) if arguments.procedure else None
    names = _function_names(arguments.profile, arguments.function) or (
        ["reported_result"] if procedure else FUNCTIONS
    )
    questions = _questions(names, Plan(procedure or Procedure(), Tables()), grade, short)
    _check_destination(path)
    if path.suffix.lower() == ".csv":
        write_csv(path, questions, short, arguments.decimal_comma, procedure)
    else:
        write_xlsx(path, questions, short, procedure)
    total = counted(sum(map(len, questions.values())), "question")
    kind = "short" if short else "full"
    spread = f" on {len(questions)} functions" if len(questions) > 1 else ""
    print(f"Wrote {path}: the {kind} sheet, with {total}{spread}.\n")
    print("\n".join(line for text in instructions(questions) for line in wrapped(f"- {text}", 0)))
    settings = JudgeSettings(str(path), GRADES[grade])
    print(f"\nThen judge it with one of these:\n\n    {judge_command(settings)} --html=validation.html")
    print(f"    {rerun_command(settings)}")
    if not (short or procedure):
        print("\nFor a sheet to key in by hand, add --short, or give the lab's --procedure.")
    return 0


def _function_names(profiles: str | None, functions: str | None) -> list[str]:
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


def _questions(names: Iterable[str], plan: Plan, grade: str, short: bool) -> Questions:
    questions = {
        name: cases_to_key_in(FUNCTIONS[name], plan)
        if short
        else [case for case in plan.cases(FUNCTIONS[name]) if case.tier in GRADES[grade].tiers]
        for name in names
    }
    for name, cases in questions.items():
        refuse_too_few(name, cases)
    return questions


def _check_destination(path: Path) -> None:
    check_output(path)
    if path.suffix.lower() not in (".csv", ".xlsx"):
        raise UserError(f"Can't write {path}: its name must end in .xlsx or .csv.")
    if path.exists():
        raise UserError(f"Won't write {path}: it exists, and may hold answers. Name another with --output.")
