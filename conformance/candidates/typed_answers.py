"""What a spreadsheet's cell means as an answer, whether a person typed it or a formula gave it."""

import re
from collections.abc import Sequence

from conformance.candidates.base import Answer, Outcome

# TRUE and FALSE as Excel writes them in its languages, and what people type.
_TRUE = (
    "true yes y wahr vrai verdadero verdadeiro vero waar sant sann sand tosi prawda pravda igaz doğru "
    "adevărat истина істина αληθες ja oui sí sì sim"
)
_FALSE = (
    "false no n falsch faux falso onwaar falskt usann falsk epätosi fałsz nepravda hamis yanlış "
    "fals ложь хибність ψευδες nein non nee não"
)
_INFINITY = re.compile(r"([-+−]?) ?(?:inf|infinity|infinite|∞)", re.IGNORECASE)


def _spellings(words: str) -> set[str]:
    # Upper-casing first folds Turkish's two letters i together.
    return {word.upper().casefold() for word in words.split()}


_TRUTHS = dict.fromkeys(_spellings(_TRUE), True) | dict.fromkeys(_spellings(_FALSE), False)


def truth_of(shown: str | float) -> bool | None:
    """True or false for a word that means one, and for 1 and 0, which is how spreadsheets store them."""
    if isinstance(shown, str):
        return _TRUTHS.get(shown.upper().casefold())
    return bool(shown) if shown in (0, 1) else None


def infinity_of(text: str) -> str | None:
    """The protocol's "inf" or "-inf" for a word that means one. No spreadsheet has such a number."""
    match = _INFINITY.fullmatch(text)
    return match and ("inf" if match[1] in ("", "+") else "-inf")


def combined(parts: Sequence[Answer], must_be_refused: bool) -> Answer:
    """One answer from the one or two cells that hold it."""
    if len(parts) == 1:
        return parts[0]
    for outcome in (Outcome.BROKEN, Outcome.UNANSWERED):
        for part in parts:
            if part.outcome is outcome:
                return part
    errors = [part for part in parts if part.outcome is Outcome.ERROR]
    # An error in one cell is no refusal while the other cell shows a number.
    if len(errors) == len(parts) or (errors and not must_be_refused):
        return errors[0]
    return Answer(Outcome.VALUE, [part.value if part.outcome is Outcome.VALUE else "nan" for part in parts])
