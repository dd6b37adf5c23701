"""What a line outside the table claims: a TWA, or a verdict on several samples."""

import re
from typing import NamedTuple

from conformance.lab.cited import limits_cited_in
from conformance.lab.printed import Says, Value, read_lone_value, says_nothing
from conformance.lab.units import Unit, unit_in
from conformance.lab.vocabulary import wording
from conformance.reading.tables.layout import has_number
from conformance.reading.tables.lines import OtherLine
from conformance.reading.words.claims import (
    Verdict,
    in_air,
    is_answer,
    is_verdict,
    limit_in,
    limit_purpose,
    read_verdict,
    sense_of,
)
from conformance.reading.words.figures import BAR, Figure, figures, label_of, sentences
from conformance.reading.words.headings import SENSE, role_of
from conformance.reading.words.labels import names_twa
from conformance.reading.words.roles import ROLES
from conformance.sheets import is_error

_PIECES = re.compile(r" \| |[:?=]|[,;] | [-–—] |[()]")
_OPERATOR = re.compile(r"[×*÷+Σ∑]|\d ?x ?\d|\) ?/")
_TIME_OF_DAY = re.compile(r" ?\(\d\d?[:.]\d\d\)| \| \d\d?:\d\d(?= \|)")
_NEXT_SENTENCE = re.compile(r"(?<=[a-z]{3})\. (?=[A-Z])")
_MOST_WITHOUT_UNIT = 100
"""A larger figure with no unit is no concentration, but perhaps the number of a regulation."""
_SUBJECTS = "verdict result status clearance all sample twa concentration"
_NOT_RESULTS = "if quality blank recount flow equipment method"


class PrintedTwa(NamedTuple):
    """A TWA's value, and the words that go with it."""

    value: Value
    label: str


def twas_in(line: OtherLine, usual_unit: Unit | None) -> list[PrintedTwa]:
    """Each TWA that a line prints. A limit, a formula or a time is none."""
    under = list(zip(line.headings, line.cells, strict=False))
    label = BAR.join(cell for heading, cell in under if cell and role_of(heading) != "twa")
    in_columns = [
        PrintedTwa(value, f"{label}{BAR}{heading}")
        for heading, cell in under
        if role_of(heading) == "twa"
        and (value := _value(cell, unit_in(heading, "concentration") or usual_unit))
        if value.says is not Says.UNREADABLE or is_error(cell) or cell[0].isdigit()
    ]
    if in_columns or not any(map(names_twa, line.cells)):
        return in_columns
    text = line.text
    if _OPERATOR.search(text.rpartition("=")[0]):  # a worked sum, whose result comes last
        text = f"{text.partition('=')[0]}: {text.rpartition('=')[2]}"
    elif "=" in text and _OPERATOR.search(text.rpartition("=")[2]):
        return []
    found = _twa_figures(text)
    # Beside the value, a line of the table may give the total time or the limits under their own headings.
    roles = {cell: role_of(heading) for heading, cell in under}
    own = [figure for figure in found if roles.get(figure.text) == "concentration"]
    loose = [figure for figure in found if figure.unit or not roles.get(figure.text)]
    result = []
    for figure in own or loose or found[-1:]:
        value = _value(figure.text, figure.unit_of("concentration") or usual_unit)
        after = re.split(r"[,;|]|\d[.,]\d", figure.after)[0] if figure.after.lstrip()[:1] != "|" else ""
        result += [PrintedTwa(value, f"{figure.before} {after}")] if value else []
    return result or _twa_in_a_cell(line, usual_unit)


def _value(cell: str, unit: Unit | None) -> Value | None:
    return read_lone_value(cell, ROLES["twa"], unit)


def _twa_figures(text: str) -> list[Figure]:
    found, passed, is_named = [], "", False
    cited = {limit.value for limit in limits_cited_in(text)}
    for figure in figures(text):
        figure = figure._replace(before=passed + figure.before)
        label, value = wording(label_of(figure.before)), in_air(figure)
        after = re.split(r"[,;|(]|\d[.,]\d", figure.after)[0]
        # A TWA that an earlier sentence speaks of is not this figure.
        *earlier, own = _NEXT_SENTENCE.split(figure.before)
        is_named = (
            (is_named and not earlier) or names_twa(own) or (bool(figure.unit) and names_twa(figure.after))
        )
        is_size = bool(figure.unit or re.search(r"[<≤.,]|^0$", figure.text)) and not label.has("flow volume")
        if value is None or not is_size or (value > _MOST_WITHOUT_UNIT and not figure.unit):
            passed = f"{figure.before}{figure.text} {figure.unit}"
            continue
        passed = ""
        is_round = len(f"{value:.6g}".strip("0.")) == 1
        is_limit = (
            label.has("limit")
            or value in cited
            or (wording(after).has("limit") and not wording(after).has(SENSE))
        )
        is_other = label.has("lower upper confidence excursion detection reporting if")
        if is_named and not is_other and not (is_limit and (is_round or not label.has("twa"))):
            found.append(figure)
    return found


def _twa_in_a_cell(line: OtherLine, usual_unit: Unit | None) -> list[PrintedTwa]:
    """A TWA that stands before its label, or is printed as "ND" or as a spreadsheet's error."""
    for heading, cell in zip(line.headings, line.cells, strict=False):
        if names_twa(cell):
            break
        if role_of(heading) == "concentration" and has_number([cell]) and (value := _value(cell, usual_unit)):
            return [PrintedTwa(value, line.text)]
    pieces = [piece.strip() for piece in re.split(r" \| |: ", line.text)]
    for piece in pieces[1:]:
        value = _value(piece, None)
        if value and (value.says is Says.NOT_DETECTED or is_error(piece)):
            return [PrintedTwa(value, pieces[0])]
    return []


def mean_in(line: OtherLine, usual_unit: Unit | None) -> Value | None:
    """The plain mean of several results, if a line prints one."""
    if not wording(line.text).has("mean") or wording(line.text).has("blank limit if quality"):
        return None
    for heading, cell in zip(line.headings[1:], line.cells[1:], strict=False):
        if role_of(heading) == "concentration" and has_number([cell]) and wording(line.name).has("mean"):
            return _value(cell, usual_unit)
    for figure in figures(line.text):
        if wording(label_of(figure.before)).has("mean") and figure.unit and in_air(figure):
            return _value(figure.text, figure.unit_of("concentration"))
    return None


def verdict_beside_twa(line: OtherLine, twas: list[PrintedTwa]) -> Verdict | None:
    """The verdict in a line that prints a TWA."""
    if verdict := _verdict_by_heading(line):
        return verdict._replace(of_twa=True, limit=verdict.limit or _limit_by_heading(line))
    text = line.text
    for twa in twas:
        text = text.replace(twa.value.text, BAR, 1)
    pieces = _pieces(text)
    for label, piece in reversed(list(zip(["", *pieces], pieces, strict=False))):
        if is_verdict(piece) or (is_answer(piece) and wording(label).has(f"{SENSE} compliance")):
            verdict = read_verdict(piece, label if is_answer(piece) else "")
            return verdict and verdict._replace(of_twa=True, limit=limit_in(text))
    return None


def _limit_by_heading(line: OtherLine) -> float | None:
    under = zip(line.headings, line.cells, strict=False)
    limits = [
        _value(cell, unit_in(heading, "concentration"))
        for heading, cell in under
        if role_of(heading) == "exposure_limit"
    ]
    return limits[0].shown or None if len(limits) == 1 and limits[0] else None


def _verdict_by_heading(line: OtherLine) -> Verdict | None:
    for heading, cell in zip(line.headings, line.cells, strict=False):
        is_asked = role_of(heading) == "verdict" or (line.last_line and role_of(heading) != "twa")
        if is_asked and (verdict := read_verdict(cell, heading)):
            return verdict
    return None


def _pieces(text: str) -> list[str]:
    return [piece.strip(" .!|*") for piece in _PIECES.split(text) if not says_nothing(piece.strip(" .!|*"))]


def verdict_in(line: OtherLine) -> Verdict | None:
    """The verdict that a line gives on a set of samples. A legend or a rule gives none."""
    if line.last_line:
        return _verdict_by_heading(line)
    for sentence in sentences(line.cells):
        said, pieces = wording(sentence), _pieces(_TIME_OF_DAY.sub("", sentence))
        if not said.has(f"{SENSE} yes no") or said.has("if") or _is_legend(pieces, sentence):
            continue
        if sentence.endswith("?"):
            continue  # a question that was not answered
        # From the end, since "Clearance achieved" is a question if "No" follows it.
        for label, piece in reversed(list(zip(["", *pieces], pieces, strict=False))):
            if verdict := _verdict_of(label, piece):
                against = verdict.against or limit_purpose(said)
                return verdict._replace(
                    limit=verdict.limit or limit_in(sentence) or _limit_after(line, sentence), against=against
                )
    return None


def _limit_after(line: OtherLine, sentence: str) -> float | None:
    """The limit that the next sentence names, as in "PASS. No result is above the level of 0.01 f/ml"."""
    rest = sentences([line.text.partition(sentence)[2].lstrip(". ")])[:1]
    return (
        limit_in(rest[0])
        if rest and wording(rest[0]).has("limit", SENSE) and not wording(rest[0]).has("detection")
        else None
    )


def _is_legend(pieces: list[str], sentence: str) -> bool:
    """Whether a verdict's word comes first and is then explained, as in "Pass = below 0.01"."""
    first = wording(pieces[0])
    is_bare = first.has(SENSE) and first.only(SENSE) and sense_of(first) is not None
    return is_bare and len(pieces) > 1 and ("=" in sentence or not wording(pieces[1]).has("all"))


def _verdict_of(label: str, piece: str) -> Verdict | None:
    asked, said = wording(label), wording(piece)
    if asked.has(_NOT_RESULTS) or said.has(_NOT_RESULTS) or asked.has("detection reporting quantification"):
        return None
    if is_answer(piece):
        is_asked = asked.has(f"{SENSE} compliance") and asked.has(f"{_SUBJECTS} limit compliance")
        return read_verdict(piece, label) if is_asked else None
    senses = [index for index, word in enumerate(said.words) if word.means(SENSE)]
    if len(senses) != 1:
        return None
    if said.has("passes fails"):
        is_asked = not label or asked.has(f"{_SUBJECTS} {SENSE} limit")
        # "The samples were acceptable" is about their condition.
        is_about_limit = said.only(f"{SENSE} not") or said.has("clearance limit all")
        if is_verdict(piece) and is_asked and is_about_limit:
            return read_verdict(piece, label)
        return (
            Verdict(piece, sense_of(said), label)
            if said.has("clearance") and not said.has("filter")
            else None
        )
    # "The limit is below 0.01" and "Criterion: below 0.01" state a limit, and compare nothing with it.
    before = said.words[: senses[0]]
    has_subject = any(word.means("result all sample twa concentration") for word in before) or asked.has(
        "verdict result twa"
    )
    states_limit = asked.has("limit") or (any(word.means("limit") for word in before) and not said.has("not"))
    if not has_subject or states_limit:
        return None
    if is_verdict(piece):
        return read_verdict(piece, label)
    # Among unknown words, "all ... below 0.01" is still a claim, though perhaps on only some samples.
    is_on_all = any(word.means("all") for word in before) and said.has("below") and sense_of(said)
    is_on_limit = limit_in(piece) and not said.has("detection reporting quantification")
    return Verdict(piece, True, label, limit_in(piece), is_loose=True) if is_on_all and is_on_limit else None
