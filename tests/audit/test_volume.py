"""The volume, from flows and times. Each row has 40 fibers in 100 fields: 19.618/V fibers/cc."""

import pytest


@pytest.fixture
def sampled(audit):
    return lambda headings, cells, printed="", *options: audit(
        f"Sample,Fibers,Fields,f/cc,{headings}\nA,40,100,{printed},{cells}\n", *options
    )


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Flow Rate (L/min),Total Minutes", "2,240"),
        ("Flow (mL/min),Duration (h)", "2000,4"),
        ("LPM,Sampling time", "2,4:00"),
        ("Flow Before,Flow After,Minutes", "2.1,1.9,240"),
        ("Pre Flow,Post Flow,Ave flow,Minutes", "2.1,1.9,2.0,240"),
        ("Air Volume (mL)", "480000"),
        ("Vol (m3)", "0.480"),
        ("Volume", "480"),
        ("Flow,Time", "2,240"),
        ("Flow,Time,Volume (L)", "2,08:30,480"),
        *[
            ("Flow,Time On,Time Off", f"2,{times}")
            for times in (
                "08:15,12:15",
                "22:30,02:30",
                "22:30,2:30",
                "11:00 AM,3:00 PM",
                "10 pm,2 a.m.",
                "12:30 AM,4:30 AM",
                "0815,1215",
                "815,1215",
                "8.15,12.15",
                "20:00,24:00",
                "0.375,0.541667",
                "2024-03-01 22:00,2024-03-02 02:00",
                "3/1/2024 10:00 PM,3/2/2024 2:00 AM",
            )
        ],
        ("Flow,Start,Stop,Volume (L)", "2,11:00,3:00,480"),
        ("Flow,Start,Stop", "0.25,2024-03-01 08:00,2024-03-02 16:00"),
        ("Flow,Start date,Start time,End date,End time", "0.25,01/03/2024,08:00,02/03/2024,16:00"),
    ],
)
def test_480_litres(sampled, headings, cells):
    row = sampled(headings, cells, "0.0409").row()
    assert (row["status"], row["volume"]) == ("agrees", pytest.approx(480))


@pytest.mark.parametrize(
    ("headings", "cells", "status", "code"),
    [
        ("Flow,Minutes,Volume (L)", "2.0,250,480", "disagrees", "volume"),
        ("Flow,Minutes,Volume (L)", "2.0,245,480", "disagrees", "volume"),
        ("Ave flow,Minutes,Volume (L)", "2.0,245,480", "not_checked", "coarse-input"),
        ("Flow,Start,Stop,Minutes", "2,08:00,12:30,240", "disagrees", "minutes"),
        ("Flow,Start,Stop", "2,11:00,3:00", "not_checked", "ambiguous"),
        ("Flow,Start,Stop", "2,08:00,08:00", "not_checked", "zero-time"),
        ("Flow,Start,Stop", "2,08:00,8:75", "not_checked", "not-a-time"),
        ("Flow,Minutes", "0,240", "not_checked", "zero-flow"),
        ("Flow,Minutes", "2000,240", "not_checked", "ambiguous"),
        ("Volume", "480000", "not_checked", "ambiguous"),
        ("Volume", "0.48", "not_checked", "ambiguous"),
    ],
)
def test_volumes_that_are_wrong_or_unclear(sampled, headings, cells, status, code):
    result = sampled(headings, cells, "0.0409")
    assert result.row()["status"] == status
    assert code in result.codes()
    assert "concentration" not in result.codes()


def test_a_flow_with_hidden_digits_is_no_alarm(sampled):
    assert sampled("Flow,Minutes,Volume (L)", "2.05,240,491", "0.0400").row()["status"] == "agrees"


def test_an_option_settles_the_unit(sampled):
    assert sampled("Volume", "480000", "0.0409", "--volume-unit=mL").row()["status"] == "agrees"


def test_clock_times_subtracted_as_decimals(sampled):
    assert "clock-as-decimal" in sampled("Flow,Start,Stop,Volume (L)", "2,08:45,12:15,740").faults()


def test_a_right_volume_does_not_make_a_row_without_a_result_agree(sampled):
    assert sampled("Flow,Minutes,Volume (L)", "2,240,480").row()["status"] == "not_checked"
