"""From what an output cell shows to an answer."""

import re

from conformance.candidates.base import Answer, Outcome
from conformance.candidates.typed_answers import infinity_of, truth_of
from conformance.candidates.workbook.cell_map import Reference, Wiring
from conformance.candidates.workbook.office import Reading, Shows
from conformance.contract import Returns
from conformance.sheets import NotANumber, stored_value

_NO_MACROS = "it uses a macro, which is switched off, or a function that this LibreOffice lacks"
_CIRCULAR = "it depends on a circular reference"
# By LibreOffice's error code. These say that a formula could not be run, so they are not refusals.
_NOT_CALCULATED = {
    520: _NO_MACROS,
    522: _CIRCULAR,
    523: f"{_CIRCULAR}, or on a search that did not converge",
    524: "it refers to a cell or a file that is not there",
    525: _NO_MACROS,
    530: _NO_MACROS,
    531: _NO_MACROS,
    540: "it needs outside content, which is switched off",
}
_LOOKS_LIKE_A_RESULT = re.compile(r"[<>≤≥~≈=\s]*[-+−]?[.,]?\d")


def answer_of(reading: Reading, address: str, output: Reference, wiring: Wiring, returns: Returns) -> Answer:
    """The answer that one cell gives."""
    text = reading.text.strip()
    if reading.shows is Shows.ERROR:
        if cause := _NOT_CALCULATED.get(int(reading.number)):
            return Answer(Outcome.BROKEN, message=f"{address} shows {text}: {cause}")
        return Answer(Outcome.ERROR, message=f"{address} shows {text}")
    shown = reading.number if reading.shows is Shows.NUMBER else text
    if returns is Returns.BOOLEAN:
        truth = wiring.words.get(text.casefold()) if shown == text else None
        truth = truth_of(shown) if truth is None else truth
        if truth is not None:
            return Answer(Outcome.VALUE, truth)
    if not isinstance(shown, str):
        return Answer(Outcome.VALUE, shown / output.scale)
    try:
        return Answer(Outcome.VALUE, stored_value(text, None) / output.scale)
    except NotANumber:
        if infinity_of(text) or _LOOKS_LIKE_A_RESULT.match(text):  # "<0.01" is a result, not a refusal
            return Answer(Outcome.VALUE, infinity_of(text) or text)
    message = f"{address} shows {repr(text) if text else 'nothing'}"
    if returns is Returns.BOOLEAN:
        message += "; if that means true or false, say which under `words` in the cell map"
    return Answer(Outcome.ERROR, message=message)
