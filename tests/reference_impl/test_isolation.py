"""The reference depends on nothing of ours, and on nothing that its caller has set."""

import ast
import pickle
import sys
from concurrent.futures import ThreadPoolExecutor

import mpmath
import pytest

import reference_impl as ref
from tests.reference_impl.calls import CALLS, call
from tests.reference_impl.support import parts
from tests.support import ROOT, run

# A fresh process, so that constants and caches are also filled at the low precision.
AT_THREE_DIGITS = """
import pathlib, pickle, sys
import mpmath
mpmath.mp.dps = 3
from tests.reference_impl.calls import CALLS, call
answers = {name: call(name) for name in CALLS}
assert mpmath.mp.dps == 3
bits = {
    name: [getattr(part, "_mpf_", part) for part in (answer if isinstance(answer, tuple) else [answer])]
    for name, answer in answers.items()
}
pathlib.Path(sys.argv[1]).write_bytes(pickle.dumps(bits))
"""


def bits_of(answer):
    return [getattr(part, "_mpf_", part) for part in parts(answer)]


def test_the_callers_precision_is_not_used(tmp_path):
    result = run([sys.executable, "-c", AT_THREE_DIGITS, tmp_path / "bits"], ROOT)
    assert result.status == 0, result.output
    assert pickle.loads((tmp_path / "bits").read_bytes()) == {name: bits_of(call(name)) for name in CALLS}


@pytest.mark.parametrize("name", CALLS)
def test_the_callers_precision_is_not_changed_by_an_answer_or_a_refusal(name):
    expected = call(name)
    for bits in (11, 1001):
        with mpmath.workprec(bits):
            assert call(name) == expected
            with pytest.raises(ValueError):
                call(name, **{next(iter(CALLS[name])): None})
            assert mpmath.mp.prec == bits
    assert all(type(part) in (mpmath.mpf, int, bool) for part in parts(expected))


def test_threads_get_the_same_bits_as_a_single_caller():
    questions = [(n, 10, 10.0**-places) for n in range(20) for places in range(1, 10)]
    expected = [ref.cdf(*question) for question in questions]
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as pool:
            assert list(pool.map(lambda question: ref.cdf(*question), questions)) == expected
    finally:
        sys.setswitchinterval(interval)


def test_the_reference_imports_nothing_else_of_ours():
    imported = set()
    for path in (ROOT / "reference_impl").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                imported |= {alias.name.split(".")[0] for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and not node.level:
                imported.add(node.module.split(".")[0])
    assert imported - sys.stdlib_module_names == {"reference_impl", "mpmath", "numpy"}
