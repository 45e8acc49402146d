import random

import pytest
from pytest import approx

from tests.support.manual import run_job
from tests.templates.independent import FOOT, GPM, HP, SAMPLE_PLANT, monograph

TEMPLATE = "large-unit-sizing"
EVERY_CHECK = {"inputs", "flow_range", "head_range", "cavitation", "suction_specific_speed", "priming"}
# The sample problem with nothing rounded on the way: its value, half its last digit, and one SI unit in US units.
SAMPLE = {
    "design_head": (65.24, 0.005, 1 / FOOT),
    "min_head": (62.51, 0.005, 1 / FOOT),
    "max_head": (69.2, 0.005, 1 / FOOT),
    "design_flow": (15.25, 0.005, 1 / FOOT**3),
    "speed": (211.8, 0.05, 1),
    "specific_speed": (36.0, 0.05, FOOT**0.75 / GPM**0.5),
    "sigma": (0.1425, 0.00005, 1),
    "impeller_d1": (3376, 0.5, 0.001 / FOOT),
    "impeller_d3": (1621, 0.5, 0.001 / FOOT),
    "design_power": (10715, 5, 1000 / HP),
    "impeller_setting": (2.07, 0.005, 1 / FOOT),
    "suction_specific_speed": (143, 0.5, FOOT**0.75 / GPM**0.5),  # 211.8·√15.25 / (8.31 + 2.07)^0.75
    "firm_capacity": (29.56, 0.005, 1 / FOOT**3),  # two units at 66.14 m, 101.38% of design, give 98.86% of 14.95
}


def rows_of(sheet, title):
    return list(sheet.workbook[title].iter_rows(values_only=True))


@pytest.mark.parametrize("units", ["SI", "US"])
def test_the_sample_problem(fill, units):
    done = fill(TEMPLATE, "--units", units)
    for name, (value, within, in_us) in SAMPLE.items():
        assert done.sheet[name] / (in_us if units == "US" else 1) == approx(value, abs=within), name
    assert (done.sheet["governing_units_running"], done.sheet["governing_level"]) == (1, "low")
    assert done.sheet.unit("design_flow") == {"SI": "m³/s", "US": "ft³/s"}[units]
    assert (done.status, done.sheet.errors(), done.sheet.failed(), done.sheet.warned()) == (0, [], set(), set())
    compared = [row for row in rows_of(done.sheet, "Monograph") if isinstance(row[1], int | float)]
    assert len(compared) > 30
    assert all(row[5] for row in compared)
    assert [row[0] for row in compared if abs(row[2] / row[1] - 1) > 0.03] == [
        "Depth below level, design head",
        "Depth below level, maximum head",
        "Depth needed below normal level",
    ]


@pytest.mark.parametrize("seed", range(6))
def test_other_plants_agree_with_the_monograph_worked_separately(fill, seed):
    pick = random.Random(seed)
    count, lift = [1, 2, 4, 6, 9, 16][seed], pick.uniform(25, 200)
    plant = {
        "unit_count": count,
        "design_units_running": pick.randint(1, count),
        "required_flow": pick.uniform(4, 60),
        "static_lift": lift,
        "level_variation": lift * pick.uniform(0, 0.03),
        "suction_loss": pick.uniform(0, 1),
        "manifold_loss": pick.uniform(0, 2),
        "line_loss": lift * pick.uniform(0, 0.12),
        "altitude": pick.uniform(0, 2500),
        "water_temperature": pick.uniform(4, 40),
        "suction_head": pick.uniform(0, 6),
        "frequency": pick.choice([50, 60]),
    }
    units = dict.fromkeys(plant, "m") | {"required_flow": "m3/s", "water_temperature": "C", "frequency": "Hz"}
    plant |= {"line_friction": plant["line_loss"] * (seed % 3) / 2, "stages": 1 + seed % 4, "eyes": 1 + seed // 3}
    units["line_friction"] = "m"
    typed = {name: f"{value} {units.get(name, '') if 'unit' not in name else ''}" for name, value in plant.items()}
    sheet = fill(TEMPLATE, "--units", "US" if seed % 2 else "SI", **typed).sheet
    for name, expected in monograph(plant).items():
        in_us = SAMPLE[name][2] if seed % 2 and name in SAMPLE else 1
        within = {"impeller_setting": 0.003, "suction_specific_speed": 0.04}.get(name, 0)  # 3 mm of NPSH
        assert sheet[name] / in_us == approx(expected, rel=1e-5, abs=within), name
    assert (sheet.errors(), "suction_specific_speed" in sheet.failed()) == ([], False)
    assert sum(row[1] in ("low", "normal", "high") for row in rows_of(sheet, "Submergence")) == 3 * count


def test_the_neighboring_speeds_are_what_choosing_them_would_give(fill):
    rows = rows_of(fill(TEMPLATE).sheet, "Sizing")
    start = next(place for place, row in enumerate(rows) if row[2] == "Next slower")
    beside = {row[1]: row for row in rows[start + 1 : start + 9]}
    for column, poles in ((2, 36), (4, 34), (6, 32)):
        expected = monograph(SAMPLE_PLANT, poles=poles)
        for symbol, name in {"n": "speed", "σ": "sigma", "Z": "impeller_setting", "D1": "impeller_d1"}.items():
            assert beside[symbol][column] == approx(expected[name], rel=1e-3), name
    assert fill(TEMPLATE, chosen_poles=32).sheet["speed"] == 225


def test_new_readings_are_interpolated_and_extended(fill, csv_file):
    table = csv_file("Head,Flow,Sigma,Power\n90,112,140,104\n97,104,108,102\n100,100,100,100\n104,96,95,98\n")
    sheet = fill(TEMPLATE, off_design_readings=f"@{table}").sheet
    expected = monograph(SAMPLE_PLANT, (0.9, 0.97, 1, 1.04), (1.12, 1.04, 1, 0.96), (1.4, 1.08, 1, 0.95))
    assert sheet["design_flow"] == approx(expected["design_flow"])
    assert sheet["impeller_setting"] == approx(expected["impeller_setting"], abs=0.003)
    assert sheet.warned() == {"head_range"}  # 106.06% is just over two points past 104%


def test_power_and_driver_follow_the_monograph(fill):
    sheet = fill(TEMPLATE).sheet
    assert sheet["max_power"] / sheet["design_power"] == approx(1.02, abs=1e-4)
    assert sheet["driver_power"] / sheet["max_power"] == approx(1.1)
    assert (sheet["impeller_mass"], sheet["pump_mass"]) == approx(
        (16 * (3376 / 3383) ** 3, 94 * (3376 / 3383) ** 3), rel=1e-3
    )


def test_with_no_efficiency_reading_the_estimate_is_used_and_named(fill):
    sheet = fill(TEMPLATE, efficiency_reading="").sheet
    assert sheet["efficiency"] == approx(0.907, abs=0.0005)
    assert "Gülich" in sheet.cells("efficiency").offset(column=6).value


def test_the_sample_readings_are_warned_of_for_quite_another_machine(fill):
    sheet = fill(TEMPLATE, static_lift=200, required_flow=5).sheet
    assert sheet.warned() == {"figure_2", "figure_3", "figures_7_and_8", "figure_14", "figure_15"}
    assert "no longer the sample" in str(rows_of(sheet, "Monograph")[:6])


@pytest.mark.parametrize(
    ("inputs", "failed"),
    [
        ({"chosen_setting": 1.72}, {"cavitation"}),
        ({"chosen_setting": 0.5}, {"cavitation", "priming", "suction_specific_speed"}),
        ({"chosen_setting": 2.1, "chosen_poles": 28}, {"cavitation", "suction_specific_speed"}),
        ({"required_flow": 1}, {"flow_range"}),
        ({"static_lift": 400}, {"head_range"}),
        ({"design_units_running": 4}, EVERY_CHECK),
        ({"line_friction": 6}, EVERY_CHECK),
    ],
)
def test_checks_fail_in_words(fill, inputs, failed):
    done = fill(TEMPLATE, **inputs)
    assert (done.status, done.sheet.failed()) == (1, failed)
    assert done.sheet["verdict"].startswith(f"FAIL: {len(failed)} of 6")


def test_a_speed_too_fast_for_the_trial_suction_head_is_warned_of(fill):
    assert [fill(TEMPLATE, chosen_poles=poles).sheet.warned() for poles in (34, 32)] == [set(), {"speed"}]


def test_the_readings_hold_back_a_pass_only_for_another_machine(fill):
    plant = SAMPLE_PLANT | {"wear": 0.02}
    assert fill(TEMPLATE, "--blank", **plant).sheet["verdict"] == "PASS: all 6 checks"
    done = fill(TEMPLATE, "--blank", **plant | {"static_lift": 200})
    assert (done.report["verdict"], {each["name"] for each in done.report["rests_on"]}) == (
        "provisional",
        {"off_design_readings"},
    )


def test_the_masses_of_a_plain_pump_are_not_lent_to_another_kind(fill):
    staged, double = fill(TEMPLATE, stages=2, static_lift=125).sheet, fill(TEMPLATE, eyes=2).sheet
    assert (staged["pump_mass"], double["pump_mass"], double["impeller_mass"]) == ("n/a",) * 3
    assert staged["impeller_mass"] == approx(16 * (staged["impeller_d1"] / 3383) ** 3)
    assert "figure_14" in staged.warned() & double.warned()


def test_the_manuals_plant_of_fourteen_four_stage_units(cli, tmp_path):
    sheet = run_job("large-unit-sizing.md", "Fourteen units of four stages", cli, tmp_path).sheet
    plant = {
        "unit_count": 14, "design_units_running": 10, "required_flow": 8.7, "static_lift": 587, "level_variation": 1,
        "suction_loss": 0.5, "manifold_loss": 3, "line_loss": 18, "line_friction": 15, "altitude": 380,
        "water_temperature": 25, "suction_head": 20, "frequency": 60, "stages": 4,
    }  # fmt: skip
    expected = monograph(plant)
    assert {name: sheet[name] for name in expected} == approx(expected, rel=2e-4)
    assert (sheet["verdict"][:11], sheet.errors()) == ("PROVISIONAL", [])
