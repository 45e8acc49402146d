"""Slips that an engineer could make without noticing. Each is read rightly, refused or warned."""

import numpy as np
import pytest
from pytest import approx

from pumpxl.calls import call, examine, explain
from pumpxl.calls.cells import CellError
from pumpxl.workbook import evaluate
from tests.support.cases import ENGINEERING, example, name_of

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


@pytest.mark.parametrize(
    ("spellings", "kilopascals"),
    [
        ("mmWG|mm w.g.|mm W.G|mm water gauge|mmH2O(g)|mmWC g|mm-wg|mmAq G", 0.00980665),
        ('inWG|in. w.g.|"wg|iwg|inches WG|inches water gauge|in (wg)', 0.249089),
        ("mWG|metres wg", 9.80665), ("cmWG", 0.0980665), ("ftWG|feet w.g.", 2.98907),
        ("barg|bar-g|bar (g)|bar [g]|bar,g|bar gauge|BARG|barü|bar eff|bar rel", 100),
        ("psig|psi-g|psi (gage)|lb/in2 g", 6.894757), ("kg/cm2g|kgf/cm² (g)|kscg|atü|atg", 98.0665),
        ("kPag|kPa-g|kN/m2 g", 1), ("inHg g", 3.386389), ("MPa(G)", 1000), ("mbarg", 0.1),
    ],
)  # fmt: skip
def test_a_gauge_unit_is_measured_from_the_atmosphere(spellings, kilopascals):
    for unit in spellings.split("|"):
        head = call("PUMP_NPSHA", [f"2 {unit}", 0, 0, 0, None, None, "SI"])
        assert head == approx((101.325 + 2 * kilopascals) / 9.80665 / 0.999016, rel=1e-6), unit


def test_a_water_gauge_is_no_unit_for_bare_absolute_pressures():
    assert "gauge unit" in call("PUMP_NPSHA", [500, 200, 2, 0.5, None, None, "SI, mmWG"]).reason
    assert call("PUMP_PRESSURE", [1, None, "SI, mmWG"]) == approx(999.016)


def test_a_pressure_for_a_head_follows_sg():
    assert call("PUMP_TDH", [20, "5 psi", None, "50 lb/ft3"]) == approx(20 + 5 * 144 / 50)
    assert call("PUMP_TDH", [20, "5 psi", None, 0]).reason.startswith("sg must")


@pytest.mark.parametrize(
    ("formula", "words"),
    [
        ('PUMP_NPSHA("0 psig",20,5,1)', "boiling point"), ('PUMP_NPSHA("-20 psig",1,5,1)', "full vacuum"),
        ('PUMP_NPSHA("5 psid",1,5,1)', "difference"), ('PUMP_AFFINITY(50,"head","60 Hz",1450)', "both in Hz"),
        ("PUMP_KINEMATIC(0.001)", "give cP"), ('USBR_SIGMA(150,"US")', "several stages"), ("USBR_KU(1860)", "US value"),
        ('USBR_D1(36,214,212,"US")', "SI value"), ("PUMP_BEP({0,1,2,3},{1,3,4,3})", "between 1 and 5"),
        ('PUMP_HEAD("50/60 psi")', "not a unit"), ("PUMP_LIFE_COST(0,1,15,3)", "3%"), ("PUMP_OIL_SG(100,22)", "API"),
        ("PUMP_OIL_VISCOSITY(60,100,68,40,8.6)", "do not fall"), ('PUMP_WAVE_SPEED(90,10,2e11,,,"SI")', "modulus"),
        ("PUMP_SPEED_FOR_DUTY(100,50,{0,100,200},{40,50,60},1750)", "only rise"),
    ],
)  # fmt: skip
def test_the_impossible_is_refused_in_words_that_fit(formula, words):
    assert words in evaluate(formula).value.reason


CURVE = "{0,150,200,300},{380,330.5,296,200}"


@pytest.mark.parametrize(
    ("formula", "words"),
    [
        ("PUMP_NPSHA(5,0.34,10,1)", "deep vacuum"), ("PUMP_NPSHA(101.325,2.34,2,0.5)", "atmosphere in kPa"),
        ('PUMP_NPSHA("900 mmWC",2.34,2,0.5,,,"SI")', "deep vacuum"), ('PUMP_NPSHA_GAUGE("10 inHg",0.34,5)', "vacuum"),
        ('PUMP_HEAD(200000,,"SI")', "pascals"), ("PUMP_BHP(300,160,0.6,8.34)", "density"),
        ('PUMP_BHP(0.05,30,0.7,,"SI")', "flow is below"), ('PUMP_BHP("1.200 m3/h",30,0.7)', "thousands"),
        ('PUMP_BHP(300,160,"0.75%")', "efficiency is below"), ("PUMP_VELOCITY(300,100)", "millimetres"),
        ("PUMP_FRICTION_HW(300,4,100,30)", "c_factor"), ('PUMP_FRICTION(50,100,30,0.000045,,,"SI")', "roughness"),
        ('PUMP_SG(293,,"SI")', "kelvin"), ("PUMP_NS(60,300,20)", "not Hz"), ("PUMP_NS(1750,100,3000)", "stages"),
        ("PUMP_TIP_SPEED(2950,250)", "rim"), ("PUMP_TDH_GAUGE(-3,65)", "negative"), ("PUMP_SG_API(0.85)", "specific"),
        ('PUMP_AFFINITY(50,"head",1750,3325)', "rated"), ("PUMP_SHAFT_DEFLECTION(200,30,0.785,200)", "modulus"),
        (f"PUMP_OPERATING_POINT({CURVE},{{0,200}},{{265,1000}},1.9)", "speed_ratio"),
        (f"PUMP_SPEED_FOR_DUTY(380,1068,{CURVE},1750)", "125%"), ('PUMP_PIPE_ID(20,"PE SDR11","SI")', "20 mm"),
        ("PUMP_CURVE_FLOW(65,{0,100,200,300},{0,55,72,64})", "efficiency curve"), ("PUMP_WET_WELL(900,600)", "minutes"),
        ("PUMP_CURVE_FLOW(160,{380,330,296,200},{0,150,200,300})", "flows come first"),
        ("PUMP_BEP({0,1,2,3,4},{0,70,50,70,0})", "two peaks"), ("PUMP_SURGE(2,1200)", "order"),
        ('PUMP_SG(20,"ammonia")', "pure substance"), ("USBR_POLES(210,1800)", "50 or 60"),
    ],
)  # fmt: skip
def test_the_unlikely_keeps_its_number_and_is_warned(formula, words):
    made = evaluate(formula).calls[0]
    outcome = examine(formula.partition("(")[0], made.arguments)
    assert not outcome.failures and any(words in warning for warning in outcome.warnings)


@pytest.mark.parametrize("function", ENGINEERING, ids=name_of)
def test_an_ordinary_call_is_not_warned(function):
    assert examine(function.name, example(function)).warnings == []


@pytest.mark.parametrize("units", ["SI", "US"])
def test_the_monograph_takes_its_own_trial_specific_speeds(units):
    for head in (3, 10, 300):
        for npsh in (2.5, 13, 24):
            ns = call("USBR_TRIAL_NS", [f"{head} m", f"{npsh} m", None, units])
            assert call("USBR_TRIAL_SPEED", [ns, "20 m3/s", f"{head} m", units]) == approx(154 * npsh**0.75 / 20**0.5)
            assert call("USBR_SIGMA", [ns, units]) == approx(1212e-6 * (154 * (npsh / head) ** 0.75) ** 1.33)
