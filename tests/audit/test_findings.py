"""Each kind of finding at its cell, and the look-alikes that are none."""

import pytest

from pumpxl.audit.audit import audit_workbook
from tests.support.planting import Parts, found

# 300 gpm × 160 ft ÷ (3958.17 × 0.6), with g = 9.80665 m/s² and 999.016 kg/m³.
BHP = 300 * 0.003785411784 / 60 * 160 * 0.3048 * 999.016 * 9.80665 / 0.6 / 745.69987158227022
DUTY = {"A1": 300, "A2": 160, "B1": "=PUMP_BHP(A1,A2,0.6)", "B2": "=B1*2"}


def saved(path, **values):
    parts = Parts(path)
    for cell, value in values.items():
        parts.set_saved("Calc", cell, value)
    return parts.save(path)


def only(path):
    (finding,) = audit_workbook(path).findings
    return finding


def test_right_or_missing_saved_values_are_not_stale(plant):
    assert found(plant(DUTY)) == []
    assert found(saved(plant(DUTY), B1=BHP, B2=2 * BHP)) == []


@pytest.mark.parametrize(("cell", "values"), [("B1", (18.0, 2 * BHP)), ("B2", (BHP, 2 * BHP * 1.000001))])
def test_an_edited_result_is_stale_there_alone(plant, cell, values):
    assert found(saved(plant(DUTY), B1=values[0], B2=values[1])) == [(cell, "stale", "error")]


def test_an_input_changed_without_recalculating_names_the_first_stale_cell(plant):
    first, second = audit_workbook(saved(plant(DUTY), A1=600, B1=BHP, B2=2 * BHP)).findings
    assert (first.address.a1, first.follows, second.address.a1, second.follows.a1) == ("B1", None, "B2", "B1")
    assert "20.2114" in first.message and "40.4228" in first.message


def test_values_saved_without_the_add_in_say_so(plant):
    assert "without the pumpxl add-in" in only(saved(plant({"B1": "=PUMP_HEAD(5)"}), B1="#NAME?")).message


def test_the_version_of_another_release_is_not_stale(plant):
    cells = {"A1": '="pumpxl "&PUMP_VERSION()'}
    audit = audit_workbook(saved(plant(cells), A1="pumpxl 0.0.7"))
    assert audit.findings == [] and "It was last calculated by pumpxl 0.0.7." in audit.remarks
    assert found(saved(plant(cells), A1="pumpxl 99.0.0")) == [("A1", "unverified", "warning")]
    assert found(saved(plant(cells), A1="pumpxl approved")) == [("A1", "stale", "error")]


@pytest.mark.parametrize(
    "formula",
    [
        "=PUMP_BHP(300,160,2)",
        "=IFERROR(PUMP_BHP(300,160,2),0)",
        '=IF(ISERROR(PUMP_BHP(300,160,2)),"",PUMP_BHP(300,160,2))',
        "=PUMP_MOTOR_SIZE(PUMP_BHP(300,160,2))",
        '=PUMP_MOTOR_SIZE(IFERROR(PUMP_BHP(300,160,2),"none"))',
    ],
)
def test_a_failing_call_is_reported_once_with_its_reason(plant, formula):
    finding = only(plant({"B1": formula, "B2": "=B1+1", "B3": "=PUMP_MOTOR_SIZE(B2)", "B4": "=PUMP_MOTOR_SIZE(B1)"}))
    assert (finding.address.a1, finding.kind, finding.severity) == ("B1", "error", "error")
    assert "PUMP_BHP gives #NUM!" in finding.message and "efficiency" in finding.message


@pytest.mark.parametrize("power", ["C1", "C2", "1/C2", 'IFERROR(B1,"")'])
def test_what_another_cell_puts_in_place_of_a_failure_is_no_new_fault(plant, power):
    cells = {"B1": "=PUMP_BHP(300,160,2)", "C1": '=IFERROR(B1,"")', "C2": "=IF(ISNUMBER(B1),B1,0)"}
    assert found(plant(cells | {"D1": f"=PUMP_MOTOR_SIZE({power})"})) == [("B1", "error", "error")]


def test_a_second_fault_is_not_taken_for_a_consequence(plant):
    cells = {"B1": "=IFERROR(PUMP_HEAD(TRUE),10)", "B2": "=PUMP_BHP(300,B1,2)"}
    assert found(plant(cells)) == [("B1", "error", "error"), ("B2", "error", "error")]


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ({"A1": "=1/0", "A2": "=A1+1", "B1": "=PUMP_HEAD(A2)", "B2": "=PUMP_HEAD(A1)"}, "A1"),
        ({"A1": "#REF!", "B1": "=PUMP_HEAD(A1)"}, "A1"),
        ({"A1": 0, "B1": "=PUMP_HEAD(5/A1)", "B2": "=PUMP_PRESSURE(B1)"}, "B1"),
        ({"B1": "=PUMP_BHPP(300,160,0.6)", "B2": "=B1*2"}, "B1"),
    ],
)
def test_an_error_that_reaches_a_call_is_reported_where_it_began(plant, cells, cause):
    assert found(plant(cells)) == [(cause, "error", "error")]


def test_a_call_in_a_defined_name_is_checked(plant):
    assert found(plant({"B1": "=power"}, {"power": "PUMP_BHP(300,160,2)"})) == [("B1", "error", "error")]


@pytest.mark.parametrize(
    "cells",
    [
        {"B1": '=IF(A1="","",PUMP_BHP(A1,160,0.6))'},
        {"B1": "=IFERROR(5,PUMP_BHP(-1,160,0.6))"},
        {"B1": '=CHOOSE(1,5,PUMP_AFFINITY(160,"head",,,10,5))'},
        {"A1": 300, "B1:B3": '=IF(A1:A3="","",PUMP_BHP(A1:A3,160,0.6))'},
        {"A1": "=1/0"},
    ],
)
def test_what_no_call_uses_is_no_error(plant, cells):
    assert found(plant(cells)) == []


def test_a_hidden_failure_of_one_case_of_a_range_is_an_error(plant):
    finding = only(plant({"A1": 300, "A2": -1, "B1:B2": "=IFERROR(PUMP_BHP(A1:A2,160,0.6),0)"}))
    assert "1 of its 2 cases" in finding.message and "hides" in finding.message


def test_an_array_formula_names_the_cells_that_fail(plant):
    audit = audit_workbook(plant({"A1": 300, "A2": -1, "B1:B2": "=PUMP_BHP(A1:A2,160,0.6)"}))
    (finding,), (shown,) = audit.findings, audit.calculations
    assert finding.address.a1 == "B1" and "cases, in B2:" in finding.message
    assert [(row.address.a1, len(row.findings)) for row in shown.rows] == [("B1", 0), ("B2", 1)]


def test_out_of_range_is_found_in_the_very_rows(plant):
    cells = {f"A{row}": 7 if row in (3, 8) else 9 for row in range(1, 11)}
    cells |= {f"B{row}": f'=PUMP_AFFINITY(160,"head",,,10,A{row})' for row in range(1, 11)}
    assert found(plant(cells)) == [("B3", "out-of-range", "warning"), ("B8", "out-of-range", "warning")]


@pytest.mark.parametrize(
    ("formula", "function"),
    [
        ("=A1*A2/(3960*0.6)", "PUMP_BHP"),
        ("=A1*2.31/0.8", "PUMP_HEAD"),
        ("=A1*A2/1715", "PUMP_BHP"),
        ("=A1*feet_per_psi", "PUMP_HEAD"),
        ("=0.4085*A1/A2^2", "PUMP_VELOCITY"),
        ("=-2.31*A1", "PUMP_HEAD"),
        ("=PRODUCT(A1,2.31)", "PUMP_HEAD"),
        ("=A1*$A$3", "PUMP_HEAD"),
        ("=A1*144/62.4", "PUMP_HEAD"),
        ("=A1*A2/(102*0.7)", "PUMP_BHP"),
        ("=A1*A2*9.81/3600", "PUMP_BHP"),
        ("=A1^2/(2*32.2)", "PUMP_VELOCITY_HEAD"),
        ("=A1*A2/229", "PUMP_TIP_SPEED"),
    ],
)
def test_a_hand_formula_names_its_replacement(plant, formula, function):
    finding = only(plant({"A1": 300, "A2": 160, "A3": 2.31, "B1": formula}, {"feet_per_psi": "2.31"}))
    assert (finding.address.a1, finding.kind, finding.severity) == ("B1", "hand-formula", "note")
    assert function in finding.message


@pytest.mark.parametrize(
    "formula",
    [
        *("=A3960*2", "=A1*13960", '="3960"&A1', "=IF(A1>1715,1,0)", "=PUMP_NS(1715,A1,90)", "=IF(A1>(3960),-1715)"),
        *("=A1*229", "=A1*102", "=A1*1450/A2", "=A1*9.81+2*A1", "=A1*A1*102%"),
    ],
)
def test_other_numbers_are_no_hand_formula(plant, formula):
    assert found(plant({"A1": 300, "A2": 1715, "B1": formula})) == []


def column(*rows):
    return {f"A{row}": 100 + row for row in range(1, 10)} | {
        f"B{row}": f"=A{row}*2" if content == "=" else content for row, content in enumerate(rows, 1)
    }


def test_a_constant_amid_like_formulas_is_a_warning(plant):
    finding = only(plant(column("=", "=", 5, "=", "=")))
    assert (finding.address.a1, finding.kind, finding.severity) == ("B3", "overwritten", "warning")
    assert "=A3*2" in finding.message


@pytest.mark.parametrize(
    ("rows", "typed"),
    [
        ((5, "=", "=", "="), [1]),
        (("=", "=", "=", 5), [4]),
        (("=", 5, "="), [2]),
        (("=", "=", "=5", "="), [3]),
        (("=", "=", "n/a", "=", "="), [3]),
        (("=", "=", 1, "=", 2, "=", 3, "=", "="), [3, 5, 7]),
    ],
)
def test_a_constant_is_found_in_any_row_of_a_table(plant, rows, typed):
    assert found(plant(column(*rows))) == [(f"B{row}", "overwritten", "warning") for row in typed]


@pytest.mark.parametrize(
    "cells",
    [
        column(0, "=B1+A2", "=B2+A3", "=B3+A4"),
        column(1750, "=A2*B$1", "=A3*B$1", "=A4*B$1"),
        column(2024, "=", "=", "=") | {"A1": "Year"},
        column("=", "=", "=", 612) | {"A4": "=SUM(A1:A3)"},
        column("=", "=", "Summer", "=", "=") | {"A3": None},
        column(1, "=", 2, "=", 3, "="),
        column("=", "=", None, "="),
    ],
)
def test_a_start_value_a_heading_a_total_and_a_layout_are_not(plant, cells):
    assert found(plant(cells)) == []


def test_someone_elses_function_is_unverified_and_no_mistake(plant):
    audit = audit_workbook(plant({"A1": "=PlantFlow(3)", "B1": "=PUMP_BHP(A1,160,0.6)", "B2": "=B1*2"}))
    assert [(each.address.a1, each.kind, each.severity) for each in audit.findings] == [
        ("A1", "unverified", "warning"),
        ("B1", "unverified", "warning"),
    ]
    assert audit.verdict == "unverified" and "PLANTFLOW" in audit.findings[0].message.upper()
    assert audit.calculations[0].first.status == "unverified" and audit.calculations[0].first.value is None


def test_a_call_is_checked_on_the_saved_value_of_what_cannot_be_recomputed(plant):
    path = saved(plant({"A1": "=PlantFlow(3)", "B1": "=PUMP_BHP(A1,160,0.6)"}), A1=300, B1=BHP)
    audit = audit_workbook(path)
    assert audit.verdict == "unverified" and audit.calculations[-1].calls[0].arguments[0].unverified


def test_a_firms_own_checks_are_read_as_recomputed(plant):
    cells = {"A1": 3, "B1": '=IF(A1>5,"PASS","FAIL: too low")', "B2": '=IF(Margin(A1)>5,"PASS","FAIL")', "B3": 2}
    names = {"check_level": "Calc!$B$1", "check_margin": "Calc!$B$2", "check_valves": "Calc!$B$3"}
    audit = audit_workbook(saved(plant(cells, names), B1="PASS", B2="PASS"))
    assert [(check.name, check.reading) for check in audit.checks] == [
        ("check_level", "fail"),
        ("check_margin", "unverified"),
    ]
    assert {(each.address.a1, each.kind) for each in audit.findings} == {
        ("B1", "stale"),
        ("B1", "check-failed"),
        ("B2", "unverified"),
    }


def test_a_cell_that_shows_only_the_first_of_its_cases_is_pointed_out(plant):
    cells = {"A1": 100, "A2": 200, "C2": "=PUMP_WHP(A1:A2,50)", "E1": "=SUM(PUMP_WHP(A1:A2,50))"}
    assert found(plant(cells | {"G1:G2": "=PUMP_WHP(A1:A2,50)"})) == [("C2", "out-of-range", "warning")]
