"""The judge's exact route for a declared procedure, against its definition in FLINT's rationals."""

import pytest
from flint import fmpq

from conformance.contract import FUNCTIONS
from conformance.golden.plan import Plan
from conformance.golden.tables import Tables
from conformance.lab.procedure_file import parse_procedure
from tests.certify.balls import rational
from tests.certify.definitions import DEFINITIONS

TABLES = Tables()
USUAL = {
    "field": "0.00785",
    "filter": "385",
    "blank": True,
    "density": None,
    "count": None,
    "in": None,
    "limit": "0",
    "least": 0,
    "loq": "0",
}

# Each method's own procedure, then a lab's. The terms on the right are typed from the sources.
PROCEDURES = {
    "": {"density": "7"},
    'method = "astm_d7201"': {"density": "7"},
    'method = "niosh7400_issue3"': {"density": "7"},
    'method = "osha_id160"': {"density": "5.5"},
    'method = "hsg248"': {"blank": False, "count": "20"},
    'method = "nohsc3003"': {"blank": False, "count": "10", "in": 100, "limit": "0.01"},
    'method = "dguv213_531"': {"blank": False, "count": "1", "filter": "707", "least": 1},
    'field_area = 0.00754\nfilter_area = 855\nlod = "none"': {"field": "0.00754", "filter": "855"},
    'field_area = "input"\nfilter_area = "input"\nblank = "none"\n'
    "lod = { density = 12.7 }\nreporting_limit = 0.005": {
        "field": None, "filter": None, "blank": False, "density": "12.7", "limit": "0.005",
    },
    "loq = { density = 100 }\nreporting_limit = 0.01": {"density": "7", "loq": "100", "limit": "0.01"},
    "lod = { fibers = 10, fields = 100 }\n[fixed]\nblank_fields = 100": {"count": "10", "in": 100},
}  # fmt: skip


def reported(inputs, terms):
    fibers, fields, blank, blank_fields, volume, field_area, filter_area = map(rational, inputs)
    assert terms["field"] in (None, inputs[5]) and terms["filter"] in (None, inputs[6])
    fibers = max(fibers, fmpq(terms["least"])) if fibers else fibers
    per_field = max(fibers / fields - (blank / blank_fields if terms["blank"] else 0), fmpq(0))
    least = rational(terms["density"]) * field_area if terms["density"] else fmpq(0)
    least = rational(terms["count"]) / (terms["in"] or fields) if terms["count"] else least
    least = least if per_field < least else rational(terms["loq"]) * field_area
    value = max(per_field, least) * (filter_area / field_area) / (1000 * volume)
    return max(value, rational(terms["limit"])), per_field < least or value < rational(terms["limit"])


def nearest_double(number):
    return int(number.p) / int(number.q)


@pytest.mark.parametrize("text", PROCEDURES)
def test_every_reported_result_is_the_nearest_double_to_the_exact_one(text):
    cases = Plan(parse_procedure(text), TABLES).cases(FUNCTIONS["reported_result"])
    answered = [case for case in cases if case.expected is not None]
    assert len(answered) > 500
    for case in answered:
        value, less_than = reported(case.inputs, USUAL | PROCEDURES[text])
        assert case.expectation.results[0] == (nearest_double(value), less_than), case.call


@pytest.mark.parametrize("name", ["reported_result", "reported_twa"])
def test_the_exact_route_gives_the_stored_tables(name):
    plan = Plan(parse_procedure('field_area = "input"\nfilter_area = "input"'), TABLES)
    computed = {case.id: case.expected for case in plan.cases(FUNCTIONS[name])}
    assert all(computed[case.id] == case.expected for case in TABLES.cases(name))


@pytest.mark.parametrize("name", ["fiber_density", "concentration", "sampling_time", "osha_concentration"])
def test_a_step_that_is_moved_to_the_declared_areas_is_answered_exactly(name):
    cases = Plan(parse_procedure("field_area = 0.00777\nfilter_area = 391"), TABLES).cases(FUNCTIONS[name])
    for case in (case for case in cases if case.expected is not None):
        assert case.inputs[-1] in ("0.00777", "391")
        assert case.expected == nearest_double(DEFINITIONS[name](*map(rational, case.inputs)))
