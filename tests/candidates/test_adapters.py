"""The Node and R adapters that users copy."""

import json
import os
import shutil
import subprocess

import pytest

from tests.support import ROOT, run_suite

EXAMPLES = ROOT / "conformance" / "examples"
NODE = pytest.param("node", id="node", marks=pytest.mark.needs("node"))
R = pytest.param("r", id="r", marks=pytest.mark.needs("Rscript"))
COMMANDS = {"node": ("node", "adapter.js"), "r": ("Rscript", "adapter.R")}

AWKWARD = {
    "node": r"""require("./protocol.js").serve({
        echo: (...values) => values,
        noisy: () => { console.log("debugging"); return true; },
        unbounded: async () => new Float64Array([-Infinity, Infinity]),
        undefined_result: () => NaN,
        nothing: () => {},
        refuses: () => { throw 'a "bad"\\\nvalue µ'; },
    }, { mylib: "1.2" });""",
    "r": r"""source("protocol.R")
    serve(list(
        echo = function(...) c(...),
        noisy = function() { print("debugging"); cat("more"); TRUE },
        unbounded = function() list(lower = -Inf, upper = Inf),
        undefined_result = function() NA_real_,
        nothing = function() NULL,
        refuses = function() stop('a "bad"\\\nvalue \u00b5')
    ), versions = list(mylib = numeric_version("1.2")))""",
}


@pytest.mark.parametrize("language", [NODE, R])
def test_a_copied_adapter_passes_stress(tmp_path, language):
    shutil.copytree(EXAMPLES / language, tmp_path / "my code")
    program, script = COMMANDS[language]
    result = run_suite(f'cmd:{program} "my code/{script}"', "--impl-grade=stress", cwd=tmp_path)
    assert result.status == 0, result.output
    assert sum(entry["status"] == "pass" for entry in result.report["functions"].values()) >= 8


@pytest.mark.parametrize("language", [NODE, R])
def test_the_protocol_file_carries_whatever_a_users_function_does(tmp_path, language):
    folder = shutil.copytree(EXAMPLES / language, tmp_path / language)
    (folder / COMMANDS[language][1]).write_text(AWKWARD[language], encoding="utf-8")
    numbers = [0.1 + 0.2, 1e-9, -5.5, 100000]
    names = ["echo", "noisy", "unbounded", "undefined_result", "nothing", "refuses"]
    requests = [{"op": "hello"}] + [
        {"op": "call", "id": 100000 + i, "function": name, "args": [] if i else numbers}
        for i, name in enumerate(names)
    ]
    done = subprocess.run(
        COMMANDS[language],
        input="".join(f"{json.dumps(request)}\n" for request in requests),
        cwd=folder,
        env=os.environ | {"LC_ALL": "C.UTF-8"},
        capture_output=True,
        encoding="utf-8",
        timeout=300,
        check=True,
    )
    hello, *replies = map(json.loads, done.stdout.splitlines())
    assert (hello["functions"], hello["versions"]["mylib"]) == (names, "1.2")
    assert [reply.pop("id") for reply in replies] == list(range(100000, 100006))
    values = [numbers, True, ["-inf", "inf"], "nan", None]
    assert replies == [*({"value": value} for value in values), {"error": 'a "bad"\\\nvalue µ'}]
    assert "debugging" in done.stderr
