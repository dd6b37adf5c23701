"""A run's settings from options as they were typed. pytest, `fibercheck judge` and Python share them."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from conformance.contract import DEFAULT_GRADE, GRADES, parse_profiles
from conformance.errors import UserError
from conformance.judging.judge import DEFAULT_TIME_LIMIT, JudgeSettings
from conformance.lab.procedure import Procedure
from conformance.lab.procedure_file import read_procedure

ENGINES = ("auto", "libreoffice")
_MAX_TIME_LIMIT = 86400


def settings_from(
    impl: str,
    grade: str | None = None,
    profiles: Sequence[str] | str | None = None,
    timeout: str | float | None = None,
    procedure: str | os.PathLike[str] | Procedure | None = None,
    engine: str | None = None,
) -> JudgeSettings:
    """What the run is asked to do. Raises a UserError that names an option which can't be used."""
    if grade is not None and grade not in GRADES:
        raise UserError(f"There is no grade {grade!r}. Choose from: {', '.join(GRADES)}.")
    if engine not in (None, *ENGINES):
        raise UserError(f"There is no engine {engine!r}. Choose from: {', '.join(ENGINES)}.")
    names = [profiles] if isinstance(profiles, str) else profiles or []
    settings = JudgeSettings(
        impl,
        GRADES[grade or DEFAULT_GRADE],
        parse_profiles(",".join(names)) if profiles else (),
        DEFAULT_TIME_LIMIT if timeout is None else _seconds(timeout),
        use_libreoffice=engine == "libreoffice",
    )
    if procedure is None or isinstance(procedure, Procedure):
        return replace(settings, procedure=procedure)
    return replace(settings, procedure=read_procedure(Path(procedure)), procedure_path=Path(procedure))


def _seconds(text: str | float) -> float:
    try:
        if 0 < float(text) <= _MAX_TIME_LIMIT:
            return float(text)
    except ValueError:
        pass
    raise UserError(f"--impl-timeout must be seconds, above 0 and up to {_MAX_TIME_LIMIT}; got {text!r}.")
