"""Slips that an engineer could make without noticing. Each is read rightly, refused or warned."""

import numpy as np
import pytest
from pytest import approx

from pumpxl.calls import call, examine, explain
from pumpxl.calls.cells import CellError

FLOWS, HEADS = [0, 150, 200, 300], [380, 330.5, 296, 200]


@pytest.mark.parametrize("pressure", ["1 atm", "760 Torr", "0 atm g"])
def test_atmospheres_and_torr_are_absolute(pressure):
    assert call("PUMP_NPSHA_GAUGE", [pressure, 0, 0]) == approx(101325 / 999.016 / 9.80665 / 0.3048)
    assert call("PUMP_CONVERT", [0, "psig", "atm"]) == 1
    assert call("PUMP_HEAD", [1, 1, "SI, atm"]) == approx(101325 / 999.016 / 9.80665)


@pytest.mark.parametrize(
    ("name", "arguments", "words"),
    [
        ("PUMP_NPSHA_GAUGE", ["-10 in Hg vac", 0.34, 8], "keep one"),
        ("PUMP_BHP", [300, 160, 0.6, "SI"], "add a comma"),
        ("PUMP_BEP", [[[0, 100, 200, 300]], [[0, 70, "78%", 60]]], "same one"),
        ("PUMP_BEP", [[[0, 100, 200, 300]], [[0, 70, 0.78, 60]]], "mixes fractions"),
        ("PUMP_AFFINITY", [50, "P (psi)", 1750, 3500], "is a pressure"),
        ("PUMP_CONVERT", [20, "SSU", "cSt"], "32 SSU"),
        ("PUMP_VELOCITY", [100, "3/4"], "diameter"),
        ("PUMP_CURVE", [160, [["shut-off", 150, 200]], [["380 ft", "330 ft", "296 ft"]]], "shut-off"),
    ],
)
def test_refused(name, arguments, words):
    result = call(name, arguments)
    assert isinstance(result, CellError) and words in result.reason


def test_no_other_liquid_is_suggested():
    assert "ropane" not in call("PUMP_SG", [60, "propanol"]).reason


def test_a_shop_fraction_needs_no_unit():
    assert call("PUMP_VELOCITY", [100, "1-1/2"]) == approx(100 * 231 / 60 / (np.pi * 0.75**2) / 12)


@pytest.mark.parametrize("heading", ["13 in", "250 mm", "1750 RPM", '13" dia', "Head in ft", "H (ft H2O)", None])
def test_a_vendors_heading_is_passed_over(heading):
    outcome = examine("PUMP_CURVE_FLOW", [296, [["Flow", *FLOWS]], [[heading, *HEADS]]])
    assert (outcome.value, outcome.warnings) == (approx(200), [])


@pytest.mark.parametrize(
    ("flow", "head"),
    [("Q", "Head (psi)"), ("Q", "Pressure, bar"), ("Q", "Head [m H2O]"), ("Q", "Head (m) at 1750 rpm"),
     ("Flow (Imp gpm)", "H"), ("Flow Imp gpm", "H"), ("Flow kg/h", "H")],
)  # fmt: skip
def test_a_heading_in_another_unit_is_warned(flow, head):
    [warning] = examine("PUMP_CURVE_FLOW", [296, [[flow, *FLOWS]], [[head, *HEADS]]]).warnings
    assert warning.startswith("The heading of")


@pytest.mark.parametrize(
    ("name", "arguments", "words"),
    [
        ("PUMP_CURVE", [190, [[0, 100, 300]], [[0, 70, 65]]], "swings beyond"),
        ("PUMP_BEP", [[[0, 100, 300]], [[0, 0.82, 0.7]]], "swings beyond"),
        ("PUMP_FRICTION", [45, 10.2, 30, 0.045, None, None, "SI"], "over 15 m/s"),
    ],
)
def test_warned(name, arguments, words):
    assert [words in warning for warning in examine(name, arguments).warnings] == [True]


def test_a_duty_where_a_drooping_pump_cuts_in_is_warned():
    pumps = [[[0, 100, 200, 300, 400]], [[120, 117, 108, 93, 72]], [[0, 100, 200, 300]], [[95, 100, 90, 60]]]
    flows, heads = np.transpose(call("PUMP_COMBINE", ["parallel", *pumps])).tolist()
    [warning] = examine("PUMP_OPERATING_POINT", [[flows], [heads], [[0, 400]], [[60, 100]]]).warnings
    assert "cuts in" in warning


def test_the_working_gives_the_coefficients_of_a_fit():
    curve = [[100, 200, 300, 400]], [[104, 96, 76, 44]]  # 100 + 0.1·Q − 0.0006·Q²
    assert (
        "y = 100 + 0.1·Q − 0.0006·Q², with Q in gpm" in explain("PUMP_CURVE_FLOW", [80, *curve, "quadratic"]).notes[1]
    )
    assert "y = 120 − 120·(Q / 200)^2," in explain("PUMP_CURVE_FLOW", [80, 100, 90, "power", "SI"]).notes[1]
