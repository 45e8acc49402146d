"""Real liquids, pipes and stations, against the fluids library, closed forms and published tables."""

import numpy as np
import pytest
from fluids import fittings
from fluids.control_valve import Kv_to_Cv
from fluids.friction import Colebrook
from pytest import approx

import pumpxl as px
from pumpxl.calls import call, examine, explain


@pytest.mark.parametrize(
    ("spellings", "basis"),
    [
        ("30% ethylene glycol|MEG-30%|EG30%|Ethylene Glycol (30 wt%)|water/MEG 30,0 %", "30% ethylene glycol by mass"),
        ("PG 40% by volume|40 vol% MPG|40% v/v propylene glycol", "40% propylene glycol by volume"),
        ("25% CaCl2|CaCl2-25%|calcium chloride brine 25%", "25% calcium chloride by mass"),
        ("Sea Water|seawater 35 g/kg|3.5% seawater", "3.5% sea salt by mass"),
        ("raw water|sewage|boiler feed water|Chilled Water|demineralised water", "pure water"),
    ],
)
def test_the_working_says_what_a_liquid_was_taken_for(spellings, basis):
    for liquid in spellings.split("|"):
        working = explain("PUMP_SG", [68, liquid])
        assert basis in working.notes[0] and not working.warnings, liquid


@pytest.mark.parametrize(
    ("celsius", "liquid", "code"),
    [(20, "condensate", "#VALUE!"), (20, "30% glycol", "#VALUE!"), (20, "brine", "#VALUE!"), (20, "30% HCl", "#VALUE!"),
     (20, "10% NaCl by volume", "#VALUE!"), (20, "130% MEG", "#NUM!"), (-10, "5% NaCl", "#NUM!"),
     (20, "80% MEG", "#N/A"), (60, "20% NaCl", "#N/A")],
)  # fmt: skip
def test_a_liquid_with_no_data_is_refused(celsius, liquid, code):
    for name in ("PUMP_SG", "PUMP_VISCOSITY", "PUMP_VAPOR_PRESSURE", "PUMP_SPECIFIC_HEAT"):
        assert call(name, [celsius, liquid, "SI"]).code == code


@pytest.mark.parametrize("liquid", ["seawater", "30% MEG", "30% PG by volume", "20% NaCl", "25% CaCl2"])
def test_a_solution_is_denser_thicker_and_less_volatile_than_water(liquid):
    celsius = np.linspace(0, 40, 9)
    for function, sign in (
        (px.PUMP_SG, 1),
        (px.PUMP_VISCOSITY, 1),
        (px.PUMP_VAPOR_PRESSURE, -1),
        (px.PUMP_SPECIFIC_HEAT, -1),
    ):
        assert (sign * (function(celsius, liquid, "SI") - function(celsius, "water", "SI")) > 0).all()


def test_pipe_flow_undoes_friction_in_every_regime():
    rng = np.random.default_rng(1)
    reynolds, bore = 10 ** rng.uniform(0, 7, 3000), rng.uniform(10, 900, 3000)
    reynolds[:500] = np.linspace(1990, 4010, 500)
    flow = reynolds * np.pi * bore / 4e9 * 3600
    line = (
        bore,
        rng.choice([0, 1, 5000], 3000),
        bore * rng.choice([0, 1e-4, 0.3], 3000),
        rng.choice([0.01, 9], 3000),
        1,
        "SI",
    )
    assert px.PUMP_REYNOLDS(flow, bore, 1, "SI") == approx(reynolds)
    assert px.PUMP_PIPE_FLOW(px.PUMP_FRICTION(flow, *line), *line) == approx(flow, rel=1e-9)
    assert px.PUMP_PIPE_FLOW(0, 4, 0, None, 1) == 0 and call("PUMP_PIPE_FLOW", [5, 4, 0]).code == "#NUM!"


def test_the_friction_factor_is_colebrooks():
    assert px.PUMP_FRICTION_FACTOR(36, 100, 0.05, 1, "SI") == approx(Colebrook(0.4e6 / np.pi, 5e-4))


@pytest.mark.parametrize("angle", [10, 44, 45, 90, 180])
def test_reducers_are_those_of_fluids(angle):
    assert px.PUMP_REDUCER_K(6, 4, angle) == approx(fittings.contraction_conical_Crane(6, 4, angle=angle))
    assert px.PUMP_REDUCER_K(4, 6, angle) == approx(fittings.diffuser_conical_Crane(4, 6, angle=angle))


@pytest.mark.parametrize("bore", [0.1, 0.3, 0.5])
def test_fittings_are_those_of_fluids(bore):
    expected = {
        "double offset butterfly": fittings.K_butterfly_valve_Crane(bore, style=1),
        "triple offset butterfly": fittings.K_butterfly_valve_Crane(bore, style=2),
        "tilting disk check": fittings.K_tilting_disk_check_valve_Crane(bore, 15),
        "5° tilting disc check": fittings.K_tilting_disk_check_valve_Crane(bore, 5),
        "diaphragm valve": fittings.K_diaphragm_valve_Crane(bore),
        "straight diaphragm valve": fittings.K_diaphragm_valve_Crane(bore, style=1),
        "3-way plug valve, run": fittings.K_plug_valve_Crane(bore, bore, 0, style=1),
        "3-way plug valve, branch": fittings.K_plug_valve_Crane(bore, bore, 0, style=2),
        "stop check valve": fittings.K_globe_stop_check_valve_Crane(bore, bore),
        "angle stop check valve": fittings.K_angle_stop_check_valve_Crane(bore, bore),
        "angle lift check valve": fittings.K_lift_check_valve_Crane(bore, bore),
        "straight swing check": fittings.K_swing_check_valve_Crane(bore, angled=False),
        "60° mitre bend": fittings.bend_miter(60, bore, method="Crane"),
        "4D 90 bend": fittings.bend_rounded_Crane(bore, 90, bend_diameters=4),
    }
    assert {name: px.PUMP_FITTING_K(name, f"{bore} m") for name in expected} == approx(expected, rel=0.01)


def test_a_valve_coefficient_in_either_unit():
    assert px.PUMP_CONVERT(69, "Kv", "Cv") == approx(Kv_to_Cv(69))
    assert [px.PUMP_VALVE_LOSS("160 gpm", each, "SI, ft") for each in ("80 Cv", "80 CV", "80 cv")] == approx(
        [9.236] * 3, rel=1e-3
    )


def test_a_temperature_rise_follows_the_unit_of_temperature():
    rise = 9.80665 * 100 / 4186.8
    assert px.PUMP_TEMPERATURE_RISE("100 m", 0.5, None, "US, °C") == approx(rise)
    assert px.PUMP_TEMPERATURE_RISE("100 m", 0.5, "2.0934 kJ/kg.K") == approx(2 * rise * 1.8)


@pytest.mark.parametrize(("discount", "escalation"), [(0.06, 0.02), (0.03, 0.03), (0, 0), (0.02, 0.05)])
def test_life_cost_is_the_sum_of_its_years(discount, escalation):
    years = sum(900 * ((1 + escalation) / (1 + discount)) ** year for year in range(1, 21))
    assert px.PUMP_LIFE_COST(5000, 900, "20 years", discount, escalation) == approx(5000 + years)


@pytest.mark.parametrize("size", [5, 20, 50, 75])
def test_a_motor_at_full_load_has_its_nameplate_efficiency_and_a_drive_loses_more(size):
    assert px.PUMP_INPUT_POWER(size, size, 0.9) == approx(size / 0.9)
    assert size / 0.9 < px.PUMP_INPUT_POWER(size, size, 0.9, "VFD") < size / 0.75
    assert "overloaded" in examine("PUMP_INPUT_POWER", [size * 1.1, size, 0.9]).warnings[0]


def test_steel_bores_are_as_near_the_inch_tables_as_the_manual_says():
    assert px.PUMP_PIPE_ID(0.5, "XXS") == approx(0.84 - 2 * 0.294, rel=0.0065)
