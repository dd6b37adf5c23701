"""Programs behind the line protocol, well and badly behaved."""

import hashlib
import shlex
import sys

import pytest

from conformance.candidates.command import Command
from conformance.errors import CandidateError
from tests.candidates.children import first_answer, has_ended, report_of

PROGRAM = """
import json, os, subprocess, sys, time
def say(text): print(text if isinstance(text, str) else json.dumps(text), flush=True)
def linger(**how): open("pid", "w").write(str(subprocess.Popen(["sleep", "600"], **how).pid))
{start}
for line in sys.stdin:
    request = json.loads(line)
    if request["op"] == "hello":
        say({{"functions": ["normal_lod"]}})
        continue
    reply = {{"id": request["id"], "value": request["args"][0] + 3 * request["args"][1]}}
    if request["id"] == 20:
        {midway}
    say(reply)
{end}
"""


@pytest.fixture
def program(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def spec(start="", midway="pass", end=""):
        (tmp_path / "my program.py").write_text(PROGRAM.format(start=start, midway=midway, end=end))
        return f"cmd:{shlex.quote(sys.executable)} 'my program.py'"

    return spec


def test_a_sound_program_passes_and_its_script_is_hashed(program, tmp_path):
    report = report_of(program(midway="say(''); sys.stderr.write('x' * 10**7)"))
    assert report["verdict"] == "pass"
    assert (
        report["candidate"]["sha256"] == hashlib.sha256((tmp_path / "my program.py").read_bytes()).hexdigest()
    )


@pytest.mark.parametrize(
    ("midway", "words"),
    [
        ("say('Working...')", "not a JSON reply: Working..."),
        ("say('42')", "not a JSON reply: 42"),
        ("say('[' * 50000)", "not a JSON reply"),
        ("os.write(1, b'\\xff\\xfe\\x00\\n')", "not a JSON reply"),
        ("reply['id'] += 1", "out of order"),
        ("say(reply)", "out of order"),
        ("continue", "out of order"),
        ("del reply['id']", "out of order"),
        ("del reply['value']", 'either "value" or "error"'),
        ("reply['error'] = 'both'", 'either "value" or "error"'),
        ("while True: sys.stdout.write('x' * 1000)", "flooded its output"),
        ("while True: say(reply)", "out of order"),
        ("while True: say('')", "no answer within 2 s"),
        ("time.sleep(600)", "no answer within 2 s"),
        ("sys.exit('out of licences')", "out of licences"),
        ("os.close(1); time.sleep(600)", "closed its output"),
    ],
)
def test_a_breach_gets_a_clear_message_and_never_a_pass(program, midway, words):
    report = report_of(program(midway=midway), time_limit=2)
    assert (report["verdict"], report["functions"]["normal_lod"]["status"]) == ("fail", "error")
    assert words in first_answer(report, "normal_lod")


@pytest.mark.parametrize(
    ("value", "words"), [("None", "null, which is not a number"), ("'7'", 'the text "7"'), ("'nan'", "nan")]
)
def test_a_value_that_is_no_number_fails(program, value, words):
    report = report_of(program(midway=f"reply['value'] = {value}"))
    assert (report["verdict"], report["functions"]["normal_lod"]["failed"]) == ("fail", 1)
    assert words in first_answer(report, "normal_lod")


@pytest.mark.parametrize(
    ("end", "words"), [("say('bye')", "more after its last reply"), ("sys.exit(3)", "status 3")]
)
def test_trouble_after_the_last_answer_bars_a_pass(program, end, words):
    report = report_of(program(end=end))
    assert report["verdict"] == "fail"
    assert words in report["reasons"][0]


@pytest.mark.parametrize(
    ("start", "words"),
    [
        ("say('Welcome')", "not a JSON reply: Welcome"),
        ("say({'functions': 'cdf'})", "must answer hello with a list"),
        ("sys.exit('no database')", "no database"),
        ("sys.stdin.read()", "no answer within 3 s"),
    ],
)
def test_a_bad_start_is_named(program, start, words):
    candidate = Command(program(start=start), start_limit=3)
    with pytest.raises(CandidateError, match=words):
        candidate.start()
    candidate.close()


@pytest.mark.parametrize(
    ("spec", "words"),
    [
        ("cmd:", "Name a program"),
        ("cmd:no-such-program", "found on PATH"),
        ("cmd:node 'x", "no closing quotation"),
    ],
)
def test_a_command_that_can_not_run_is_named(spec, words):
    report = report_of(spec)
    assert report["verdict"] == "incomplete"
    assert words in report["reasons"][0]


def test_no_shell_runs_the_command(program, tmp_path):
    assert report_of(program() + " ; touch made $(touch made)")["verdict"] == "pass"
    assert not (tmp_path / "made").exists()


@pytest.mark.needs("ps", "sleep")
@pytest.mark.parametrize(
    ("change", "verdict"),
    [
        ({}, "pass"),
        ({"end": "time.sleep(600)"}, "pass"),
        ({"midway": "time.sleep(600)"}, "fail"),
        ({"midway": "os._exit(1)"}, "fail"),
    ],
)
def test_no_descendant_is_left_behind(program, tmp_path, change, verdict):
    assert report_of(program(start="linger()", **change), time_limit=2)["verdict"] == verdict
    assert has_ended(tmp_path / "pid")


@pytest.mark.needs("ps", "sleep")
@pytest.mark.skipif(sys.platform != "linux", reason="only Linux shows a detached process's environment")
def test_a_detached_descendant_is_ended_too(program, tmp_path):
    assert report_of(program(start="linger(start_new_session=True)"))["verdict"] == "pass"
    assert has_ended(tmp_path / "pid")
