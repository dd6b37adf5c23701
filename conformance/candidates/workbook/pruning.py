"""Cutting a formula down to what it depends on.

`AVERAGE` of a column of `IF(type="Blank", count, "")` refers to every count, but takes only the blanks'.
"""

from conformance.candidates.workbook.book import Area, Value
from conformance.candidates.workbook.fixed_values import FixedValues
from conformance.candidates.workbook.formulas import (
    NEGATION,
    Call,
    Node,
    elements_of,
    only_tested_for_emptiness,
)
from conformance.candidates.workbook.lookups import Lookups, NotFixed

_TOTALS = ("SUMPRODUCT", "SUM", "AVERAGE")


class Pruning:
    """`fixed` gives what no input changes, and `present` what stands in the workbook now.

    A search goes by present values: which line holds a sample does not turn on the sample's numbers.
    """

    def __init__(self, fixed: FixedValues, present: FixedValues) -> None:
        self._fixed, self._present = fixed, present
        self._lookups = Lookups(self._key)

    def pruned(self, node: Node) -> Node:
        """A tree with the references that count. It is not meant to be calculated."""
        if not isinstance(node, Call):
            return node
        if node.name in _TOTALS and (rows := elements_of(node)):
            factors = ([self.pruned(each) for part in row for each in _factors(part)] for row in rows)
            taken = (row for row in factors if False not in map(self._truth, row))
            return Call(node.name, tuple(each for row in taken for each in row if self._truth(each) is None))
        call = Call(node.name, tuple(map(self.pruned, node.arguments)))
        if call.name == "IF" and call.arguments[1:] and not self._awaits_an_entry(call.arguments[0]):
            met = self._truth(call.arguments[0])
            return call if met is None else (*call.arguments[1:], False)[not met]
        return self._lookups.settled(call)

    def _key(self, node: Node) -> Value:
        if isinstance(node, Area) and node.first in self._fixed.inputs:
            raise NotFixed
        return self._present.of(node)

    def _truth(self, node: Node) -> bool | None:
        """None if it turns on the inputs."""
        match node:
            case Call("AND" | "OR", parts):
                truths, deciding = set(map(self._truth, parts)), node.name == "OR"
                return deciding if deciding in truths else None if None in truths else not deciding
        try:
            value = self._fixed.of(node)
        except NotFixed:
            return None
        is_test = isinstance(value, bool) or (isinstance(node, Call) and isinstance(value, float))
        return bool(value) if is_test else None

    def _awaits_an_entry(self, condition: Node) -> bool:
        return any(map(self._fixed.book.is_empty, only_tested_for_emptiness([condition])))


def _factors(node: Node) -> list[Node]:
    match node:
        case Call("*", parts):
            return [each for part in parts for each in _factors(part)]
        case Call("/", (over, under)):
            return [*_factors(over), under]
        case Call(name, (part,)) if name == NEGATION:
            return _factors(part)
    return [node]
