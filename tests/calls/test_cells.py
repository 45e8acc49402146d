"""Cells in, cells out."""

import datetime
from decimal import Decimal

import pytest
from pytest import approx

from pumpxl.calls import call, examine
from pumpxl.calls.cells import CellError

VALUE, NUM, NA, DIV = (CellError(code) for code in ("#VALUE!", "#NUM!", "#N/A", "#DIV/0!"))
BHP = 300 * 160 / 3958.2 / 0.6


def test_a_column_with_a_row_gives_a_grid():
    grid = call("PUMP_SYSTEM_HEAD", [[[0], [100], [200]], [[10, 20]], 100, 5])
    assert grid == [approx([10, 20]), approx([15, 25]), approx([30, 40])]


def test_one_bad_element_spoils_only_its_own_result():
    flows = [[300], [None], ["68.137 m3/h"], [-1], [DIV], ["x"], [True], ["300"]]
    good = approx(BHP, rel=1e-4)
    assert call("PUMP_BHP", [flows, 160, 60]) == [[good], [VALUE], [good], [NUM], [DIV], [VALUE], [VALUE], [good]]


def test_several_results_make_a_row_for_each_case():
    assert call("USBR_UNIT_MIX", [[[12], [-1]]]) == [approx([4, 4, 2, 1, 1]), [NUM] * 5]
    assert call("USBR_UNIT_MIX", [[[12, 24], [12, 24]]]) == [[VALUE] * 5]


def test_units_and_choices_broadcast_too():
    assert call("PUMP_BHP", [300, 160, 0.6, None, [["US", "US, kW", "Mars"]]]) == [
        [approx(BHP, rel=1e-4), approx(BHP * 0.7457, rel=1e-4), VALUE]
    ]
    assert call("PUMP_PIPE_ID", [[[2], [4]], 40, "SI"]) == [[52.48], [102.26]]
    assert [call("PUMP_PIPE_ID", [size, 40, "SI"]) for size in (2, 4)] == [52.48, 102.26]


@pytest.mark.parametrize("blank", [None, "", "  ", [[None]]])
def test_a_blank_takes_the_default_or_is_an_error(blank):
    assert call("PUMP_BHP", [300, 160, 0.6, blank, blank]) == approx(BHP, rel=1e-4)
    assert call("PUMP_BHP", [300, blank, 0.6]) == VALUE


@pytest.mark.parametrize(
    ("efficiency", "fraction"),
    [(1, 1), (0.05, 0.05), (5, 0.05), (100, 1), ("3%", 0.03), ("75", 0.75), (Decimal("0.5"), 0.5),
     (0, None), (1.01, None), (4.99, None), (100.1, None), (-0.5, None), ("500%", None)],
)  # fmt: skip
def test_efficiency_is_a_fraction_or_a_percentage(efficiency, fraction):
    expected = approx(BHP * 0.6 / fraction, rel=1e-4) if fraction else NUM
    assert call("PUMP_BHP", [300, 160, efficiency]) == expected


@pytest.mark.parametrize(
    ("name", "arguments", "error", "words"),
    [
        ("PUMP_BHP", [[[1], [2]], [[1], [2], [3]], 0.6], VALUE, "flow is 2 by 1"),
        ("PUMP_BHP", [300, datetime.datetime(2020, 1, 2), 0.6], VALUE, "head: a date"),
        ("PUMP_NS", [1750, 300, "50 psi"], VALUE, "PUMP_HEAD"),
        ("PUMP_BHP", [300, 160, 0.6, 998], NUM, "a density with its unit"),
        ("PUMP_BHP", [300, 160, 0.6, 1, "US", 1], VALUE, "too many"),
        ("PUMP_BHP", [300, 160, 0.6, "SI"], VALUE, "sg"),
        ("PUMP_BHP", [1e300, 1e300, 0.6], NUM, "too large"),
        ("PUMP_BHP", ["x", DIV, 0.6], DIV, "head"),
        ("PUMP_NS", ["60 Hz", 300, 160], VALUE, "rpm"),
        ("PUMP_NS", [1750, 300, 160, 1.5], NUM, "whole"),
        ("PUMP_NPSHA", [10, 14.7, 5, 1], NUM, "gauge"),
        ("PUMP_NPSHR", [3550, 450, 9000, None, "SI"], NUM, "1860 US"),
        ("PUMP_EFFICIENCY", [300, 160, 10], NUM, "above 100%"),
        ("PUMP_MOTOR_SIZE", [20, 15], NUM, "10%"),
        ("PUMP_AFFINITY", [300, "flow", 1750], VALUE, "go together"),
        ("PUMP_AFFINITY", [300, "flow"], VALUE, "old_speed"),
        ("PUMP_AFFINITY", [300, "torque", 1, 2], VALUE, '"npshr"'),
        ("PUMP_TDH_GAUGE", [65, 0, 1, 0, 300], VALUE, "all three"),
        ("PUMP_CONVERT", [1, "gpm", "ft"], VALUE, "unit of flow"),
        ("PUMP_CONVERT", [-500, "F", "C"], NUM, "physical zero"),
        ("PUMP_VAPOR_PRESSURE", [20], NUM, "freezing"),
        ("PUMP_VAPOR_PRESSURE", [60, "REFPROP::Water"], VALUE, "has data for"),
        ("PUMP_VAPOR_PRESSURE", [60, "methane"], NUM, "critical"),
        ("USBR_KU", [36, "US"], NUM, "an SI value"),
        ("USBR_POLES", [210, 60, 3], NUM, "even"),
        ("USBR_HEAD", [61, 1.8, 5.5, 3, 2], NUM, "installed"),
    ],
)
def test_errors_name_the_argument_and_the_remedy(name, arguments, error, words):
    result = call(name, arguments)
    assert result == error and words in result.reason


def test_a_saturated_liquid_is_let_through():
    assert call("PUMP_NPSHA", [14.6, 14.7, 10, 1]) == approx(9 - 0.231, abs=0.001)


@pytest.mark.parametrize(
    ("name", "arguments", "words"),
    [("PUMP_AFFINITY", [100, "flow", None, None, 10, 7.9], "20%"), ("USBR_POWER", [1, 65, 0.9], "3 to 280"),
     ("USBR_D1", [36, 400, 212], "3 to 300"), ("PUMP_EFFICIENCY_ESTIMATE", [50, 50, 3550], "79 gpm"),
     ("PUMP_VISC_FACTORS", [20000, 400, 1180, 4500], "4000 cSt"), ("PUMP_SSU", [1], "32 SSU")],
)  # fmt: skip
def test_outside_a_published_range_there_is_a_number_and_a_warning(name, arguments, words):
    outcome = examine(name, arguments)
    assert not outcome.failures and [words in warning for warning in outcome.warnings] == [True]


def test_a_trim_of_exactly_20_percent_is_not_warned():
    assert examine("PUMP_AFFINITY", [100, "flow", None, None, 13, 10.4]).warnings == []


@pytest.mark.parametrize(
    ("flows", "heads", "expected"),
    [
        ([["Flow"], ["gpm"], [100], [None], [0], [""]], [["Head"], [None], [60], [None], [100], [None]], approx(80)),
        ([["Flow", 0, 100]], [[100], [60]], approx(80)),
        ([["Q", 0, 100]], [['12" impeller', 100, 60]], approx(80)),
        ([[0, 100, 100]], [[100, 60, 60]], approx(80)),
        ([["0 m3/h", "6.30902 L/s"]], [["1 m", "0.6 metres"]], approx(0.8)),
        ([[0, 100, 100]], [[100, 60, 61]], VALUE),
        ([[0, 100, 200]], [[100, 60, None]], VALUE),
        ([[None, 50, 100]], [[100, 80, 60]], VALUE),
        ([["O", 50, 100]], [[100, 80, 60]], VALUE),
        ([["1,000", 0, 100]], [["1,000", 100, 60]], VALUE),
        ([[0, "n/a", 100]], [[100, "n/a", 60]], VALUE),
        ([[0, 100]], [["100 ft", 60]], VALUE),
        ([[0, 100, 200]], [[100, 60]], VALUE),
        ([[0, 100], [1, 2]], [[100, 60], [1, 2]], VALUE),
        ([[0, 100]], [[100, DIV]], DIV),
        ([[-10, 100]], [[100, 60]], NUM),
    ],
)
def test_curve_data_as_people_lay_them_out(flows, heads, expected):
    assert call("PUMP_CURVE", [50, flows, heads]) == expected


def test_a_heading_in_another_unit_is_warned():
    curve = [["Flow (m3/h)", 0, 100]], [["Head, m", 100, 60]]
    assert "says m3/h" in examine("PUMP_CURVE_FLOW", [80, *curve]).warnings[0]
    assert examine("PUMP_CURVE_FLOW", [80, *curve, None, "SI"]).warnings == []
