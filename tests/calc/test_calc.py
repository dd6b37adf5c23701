"""`fibercheck calc`, against the contract's check values and the sources' own examples."""

import json

import pytest

from conformance.cli import main


@pytest.fixture
def calc(capsys):
    def run(words):
        try:
            status = main(["calc", *words.split()])
        except SystemExit as stop:
            status = stop.code
        out, err = capsys.readouterr()
        return status, " ".join((out + err).split())

    return run


@pytest.fixture
def values(calc):
    return lambda words: json.loads(calc(f"{words} --format=json")[1])


def test_each_step_is_shown_with_its_equation(calc):
    status, text = calc("--count 100 --fields 20 --flow 2 --minutes 500 --blank 4/100")
    assert status == 0
    for expected in (
        "V = Q·t = 2 L/min × 500 min = 1000 L",
        "E = (F/nf − B/nb)/Af = (100/20 − 4/100)/0.00785 = 631.85 fibers/mm²",
        "C = E·Ac/(1000·V) = 631.85 × 385/(1000 × 1000) = 0.2433 fibers/cc",
        "= 0.002695 fibers/cc",
        "above the limit with 95% confidence",
    ):
        assert expected in text


def test_the_limits_by_each_method(values):
    limits = values("--count 100 --fields 100 --volume 500")["limits"]
    assert limits["niosh7400"]["fibers"] == pytest.approx([51.4887628043, 312.800430912])
    assert limits["astm_d7201"] is None
    limits = values("--count 100 --fields 100 --volume 500 --s 0.2")["limits"]
    assert limits["astm_d7201"]["fibers"] == pytest.approx([68.1356445581, 148.005363937])
    limits = values("--count 10 --fields 100 --volume 500 --s 0")["limits"]
    assert limits["poisson"]["fibers"] == pytest.approx([5.76602869357, 16.3710002758])
    assert limits["direct"]["fibers"] == pytest.approx([5.76602869357, 16.3710002758])
    assert limits["exact"]["fibers"] == pytest.approx([5.42540569709, 16.9622192357])
    assert limits["chi_square"]["fibers"] == pytest.approx([5.42540569709, 16.9622192357])


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("--count 4.5", ["under 5"]),
        ("--count 5", []),
        ("--count 5 --s 0.19", ["under 0.2"]),
        ("--count 5 --s 0.2", []),
        ("--count 5 --s 0.6", []),
        ("--count 0 --s 0.9", ["under 5", "over 0.6"]),
    ],
)
def test_it_warns_where_the_approximation_is_weak(calc, words, expected):
    text = calc(f"{words} --fields 100 --volume 500")[1]
    assert [phrase for phrase in ("under 5", "under 0.2", "over 0.6") if phrase in text] == expected


def test_the_least_volume_is_near_nioshs_example_and_is_just_enough(values):
    litres = values("--plan --limit 0.01")["least_volume"]["at_lod"]["method"]
    assert litres == pytest.approx(1078 * 3.96 / 4, rel=2e-3)  # the method rounds its factor 3.96 to 4
    decisions = [
        values(f"--count 5.5 --fields 100 --volume {volume} --limit 0.01")["decision"]
        for volume in (litres + 0.01, litres - 0.01)
    ]
    assert decisions == ["below", "inconclusive"]


def test_the_papers_decision_and_detection_limits(values):
    found = values("--plan")["detection"]
    assert list(found.values()) == pytest.approx(
        [1.85329797275, 8, 7.69108280255, 12.9631473817, 3 * 1.85329797275]
    )


def test_a_labs_own_background(values):
    from scipy.stats import nbinom

    found, r = values("--plan --background 1.2 --s 0.3 --fields 200 --power 0.95")["detection"], 1 / 0.09
    assert found["decision_count"] == nbinom.ppf(0.999, r, r / (r + 1.2 * 1.57))
    mean = (found["detection_limit"] + 1.2) * 1.57
    assert nbinom.sf(found["decision_count"], r, r / (r + mean)) == pytest.approx(0.95)


@pytest.mark.parametrize("method", ["niosh7400", "astm_d7201", "osha_id160", "hsg248"])
@pytest.mark.parametrize(
    "words", ["--count 0 --s 1 --background 0", "--count 0.001 --s 0", "--count 7,5 --blank 90"]
)
def test_extremes_are_answered(calc, method, words):
    status, text = calc(f"{words} --fields 100 --volume 500 --plan --flow 2 --method {method}")
    assert status == 0 and "Decision" in text and "nan" not in text


@pytest.mark.parametrize(
    ("words", "says"),
    [
        ("", "--plan"),
        ("--count 5 --volume 500", "--fields"),
        ("--count 5 --fields 100", "--volume"),
        ("--count 5 --fields 100 --minutes 60", "--flow"),
        ("--count -1 --fields 100 --volume 500", "from 0"),
        ("--count 5 --fields 0 --volume 500", "--fields"),
        ("--count 5 --fields 100 --volume 0", "--volume"),
        ("--count 5 --fields 100 --volume 1,200", "may be 1200 or 1.2"),
        ("--count many --fields 100 --volume 500", "not a number"),
    ],
)
def test_bad_input_is_named(calc, words, says):
    status, text = calc(words)
    assert status == 2 and says in text
