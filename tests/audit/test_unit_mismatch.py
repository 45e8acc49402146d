import pytest

from pumpxl.audit.audit import audit_workbook
from tests.support.planting import found

# A1 is in metres, A2 in feet, A3 in psig, A4 in psia, A5 a US specific speed, A6 in m³/s, A7 in °F.
SOURCES = {
    "A1": '=PUMP_HEAD(300,1,"SI")',
    "A2": "=PUMP_HEAD(50)",
    "A3": '=PUMP_CONVERT(2,"barg","psig")',
    "A4": "=PUMP_ATM_PRESSURE(0)",
    "A5": "=PUMP_NS(600,3000,160)",
    "A6": "=USBR_DESIGN_FLOW(14,0.94)",
    "A7": '=PUMP_CONVERT(20,"C","F")',
    "D1": "=A1",
    "D2": "=D1+5",
    "Other!A1": "=Calc!A1",
    **{f"F{row}": 100 * row for row in (1, 2, 3)},
    **{f"G{row}": 70 - 10 * row for row in (1, 2, 3)},
    **{f"H{row}": f'=PUMP_HEAD({700 - 100 * row},1,"SI")' for row in (1, 2, 3)},
    "J1:K1": '=PUMP_OPERATING_POINT(F1:F3,G1:G3,{0,200},{20,50},,,,,"SI")',
}
NAMES = {"lift": "Calc!$A$1", "total": "Calc!$A$1+3", "inner": 'PUMP_HEAD(300,1,"SI")'}


@pytest.mark.parametrize(
    "formula",
    [
        *(
            f"PUMP_BHP(300,{head},0.6)"
            for head in (
                *("A1", "D1", "D2", "Other!A1", "lift", "total", "inner", "(A1)", "A2+A1", "200-A1"),
                *("SUM(A1:A2)", "SUM(A2,A1)", "MAX(H1:H3)", "ROUND(A1,1)", "IF(F1>0,A1,A2)", "INDEX(H1:H3,2)"),
                *('PUMP_HEAD(300,1,"SI")', 'PUMP_CONVERT(A2,"ft","m")', "K1", "A4"),
                *(
                    "SUBTOTAL(109,H1:H3)",
                    'SUMIF(F1:F3,">100",H1:H3)',
                    'SUMIFS(H1:H3,F1:F3,">100")',
                    "SUMPRODUCT(H1:H3)",
                    "SUM(Calc:Other!A1)",
                ),
                "_xlfn.LET(_xlpm.h,A1,_xlpm.total,_xlpm.h+2,_xlpm.total)",
                *('PUMP_AFFINITY(A1,"head",1450,1750)', "PUMP_CURVE(150,F1:F3,H1:H3)"),
                'PUMP_AFFINITY(50,"head",1450,1750,,,"SI")',
            )
        ),
        'PUMP_BHP(60,A2,0.6,1,"SI")',
        'PUMP_BHP(A6,50,0.6,1,"SI")',
        'PUMP_BHP(J1,50,0.6,1,"SI, L/s")',
        "PUMP_NPSHA(A3,0.3,5,2)",
        "PUMP_NPSHA(A3+2,0.3,5,2)",
        "PUMP_NPSHA_GAUGE(A4,0.3,5)",
        "PUMP_NPSHA_GAUGE(A4+A3,0.3,5)",
        "USBR_SIGMA(A5)",
        'USBR_SIGMA(PUMP_NS_CONVERT(4,"SI","US"))',
        'PUMP_NS_CONVERT(A5,"SI","US")',
        'PUMP_CONVERT(A1,"ft","m")',
        'PUMP_SG(A7,,"SI")',
        "PUMP_CURVE_FLOW(PUMP_HEAD(22),F1:F3,H1:H3)",
        "_xlfn.LET(_xlpm.h,A1,PUMP_BHP(300,_xlpm.h,0.6))",
        'PUMP_BHP(INDEX(PUMP_OPERATING_POINT(F1:F3,G1:G3,{0,200},{20,50}),1),50,0.6,1,"SI")',
        'PUMP_BHP(60,PUMP_SYSTEM_HEAD(50,20,100,5),0.6,1,"SI")',
        "PUMP_SYSTEM_HEAD(50,A1,100,5)",
        "PUMP_CURVE_FLOW(A1,F1:F3,G1:G3)",
        "PUMP_REGION(A6,300)",
    ],
)
def test_a_result_in_another_unit_is_an_error_at_the_call(plant, formula):
    assert found(plant(SOURCES | {"M9": f"={formula}"}, NAMES), "unit-mismatch") == [("M9", "unit-mismatch", "error")]


@pytest.mark.parametrize(
    "formula",
    [
        *(
            f"PUMP_BHP(300,{head},0.6)"
            for head in (
                *("A2", "A2+5", "A1*3.281", "A1/0.3048+A2", 'PUMP_CONVERT(A1,"m","ft")', 'CONVERT(A1,"m","ft")'),
                *('A1&" m"', "IF(F1<0,A1,A2)", "IF(F1>0,A1*3.281,A1)", "INDEX(A1:A2,2)", "A2*A1/A1", "IF(,A1,A2)"),
                *('PUMP_AFFINITY(A2,"head",1450,1750,,,"SI")', 'PUMP_HEAD(300,1,"SI, ft")'),
            )
        ),
        'PUMP_BHP(J1,K1,0.6,1,"SI")',
        'PUMP_BHP(60,PUMP_AFFINITY(A1,"head",1450,1750),0.6,1,"SI")',
        'PUMP_BHP(60,PUMP_AFFINITY(50,"head",1450,1750),0.6,1,"SI")',
        'PUMP_BHP(60,PUMP_CURVE(150,F1:F3,H1:H3),0.6,1,"SI")',
        'PUMP_SYSTEM_HEAD(50,A1,100,5,,"SI")',
        "PUMP_SYSTEM_HEAD(50,A1,100,A1*0.1)",
        "PUMP_BHP(300,SUBTOTAL(2,H1:H3),0.6)",
        'PUMP_BHP(300,SUMIF(F1:F2,">100",A1:A2),0.6)',
        "_xlfn.LET(_xlpm.lift,A2,PUMP_BHP(300,_xlpm.lift,0.6))",
        "PUMP_CURVE(J1,F1:F3,H1:H3)",
        "PUMP_NPSHA(A3+14.7,0.3,5,2)",
        "PUMP_NPSHA(A3+A4,0.3,5,2)",
        "PUMP_NPSHA(SUM(A3:A4),0.3,5,2)",
        "PUMP_NPSHA_GAUGE(A4-14.696,0.3,5)",
        "PUMP_NPSHA_GAUGE(A4+A3-A4,0.3,5)",
        "PUMP_HEAD(A3)+PUMP_HEAD(A4)",
        'USBR_SIGMA(PUMP_NS_CONVERT(A5,"US","SI"))',
        'PUMP_CONVERT(A7+459.67,"degR","K")',
        "PUMP_CST(PUMP_SSU(50))",
        'PUMP_CONVERT(PUMP_SSU(50),"SSU","cSt")',
        "IF(F1<0,PUMP_BHP(300,A1,0.6),0)",
    ],
)
def test_a_right_or_converted_unit_is_no_mismatch(plant, formula):
    assert found(plant(SOURCES | {"M9": f"={formula}"}, NAMES)) == []


def test_the_message_names_both_units_and_both_cells(plant):
    (finding,) = audit_workbook(plant(SOURCES | {"M9": "=PUMP_BHP(300,D2,0.6)"})).findings
    assert finding.message.startswith("PUMP_BHP reads head as ft, but PUMP_HEAD in A1 gives m.")


@pytest.mark.parametrize(
    "cells",
    [
        {"A2": "Flow", "B2": 68, "C2": "m3/h"},
        {"A2": "Flow", "B2": 68, "C2": "[m³/h]"},
        {"A2": "Flow (L/s)", "B2": 68},
        {"A2": "Flow, m3/h:", "B2": 68},
        {"A1": "Tag", "B1": "Flow (m3/h)", "A2": "P-1", "B2": 68},
        {"B1": "m3/h", "B2": 68},
        {"B2": "=Other!A1", "Other!A1": 68, "Other!B1": "m3/h"},
        {"B2": 68, "C2": "ft"},
        {"A2": "Flow", "B2": 68, "C2": "m3/h (rated)"},
    ],
)
def test_a_label_that_disagrees_is_a_warning(plant, cells):
    assert found(plant(cells | {"B9": "=PUMP_BHP(B2,160,0.6)"})) == [("B9", "unit-mismatch", "warning")]


@pytest.mark.parametrize(
    "cells",
    [
        {"A2": "Flow", "B2": 300, "C2": "USGPM"},
        {"A2": "Flow", "B2": "68 m3/h", "C2": "m3/h"},
        {"A2": "Flow in", "B2": 300},
        {"A2": "Flow (rated)", "B2": 300, "C2": "from the data sheet"},
        {"A1": "Flow", "B1": 68, "C1": "m3/h", "B2": "=B1*4.403"},
        {"A1": "Units", "B1": "SI", "A2": "Flow", "B2": 300},
    ],
)
def test_a_label_that_agrees_or_is_no_unit_is_none(plant, cells):
    assert found(plant(cells | {"B9": "=PUMP_BHP(B2,160,0.6)"})) == []


@pytest.mark.parametrize(
    ("row", "formula", "warned"),
    [
        (["Flow", "gpm", 300, "m3/h", 68], "PUMP_BHP(C1,160,0.6)", False),
        (["Flow", "m3/h", 68, "gpm", 300], "PUMP_BHP(C1,160,0.6)", True),
        (["Barometer", "Pa", 14.7, "psia"], "PUMP_NPSHA(C1,0.3,5,2)", False),
        (["Temperature", None, 60, "C"], "PUMP_SG(C1)", True),
        (["Temp (C)", None, 60], "PUMP_SG(C1)", True),
        (["Pump C", None, 60, "C"], "PUMP_SG(C1)", False),
        (["Size", 4, "in"], 'PUMP_PIPE_ID(B1,,"SI")', False),
    ],
)
def test_a_label_is_read_as_its_row_is_laid_out(plant, row, formula, warned):
    cells = dict(zip(("A1", "B1", "C1", "D1", "E1"), row, strict=False)) | {"C3": f"={formula}"}
    assert found(plant(cells)) == [("C3", "unit-mismatch", "warning")] * warned


@pytest.mark.parametrize(
    ("heading", "formula", "wrong"),
    [
        ("Head (m)", 'PUMP_BHP(60,PUMP_SYSTEM_HEAD(50,A2,100,A3),0.6,1,"SI")', False),
        ("Head (ft)", 'PUMP_BHP(60,PUMP_SYSTEM_HEAD(50,A2,100,A3),0.6,1,"SI")', True),
        ("Head (m)", 'PUMP_SYSTEM_HEAD(50,PUMP_HEAD(300,1,"SI"),100,A3)', False),
        ("Head (ft)", 'PUMP_SYSTEM_HEAD(50,PUMP_HEAD(300,1,"SI"),100,A3)', True),
    ],
)
def test_a_curve_function_with_no_units_argument_is_in_the_unit_of_its_labels(plant, heading, formula, wrong):
    cells = {"A1": heading, "A2": 20, "A3": 5, "F9": f"={formula}"}
    assert found(plant(cells)) == [("F9", "unit-mismatch", "error")] * wrong


def test_a_gauge_label_on_an_absolute_argument(plant):
    cells = {"B1": 20, "C1": "psig", "B2": "=PUMP_NPSHA(B1,0.3,5,2)", "B3": "=PUMP_NPSHA(B1+14.7,0.3,5,2)"}
    assert found(plant(cells)) == [("B2", "unit-mismatch", "warning")]


def test_a_result_under_the_wrong_label(plant):
    assert found(plant({"B1": "=PUMP_BHP(300,160,0.6)", "C1": "kW"})) == [("B1", "unit-mismatch", "warning")]


@pytest.mark.parametrize(
    ("label", "formula", "wrong"),
    [
        ("mWC", '=PUMP_WHP(68,B1,,"SI")', False),
        ("ft H2O", "=PUMP_WHP(300,B1)", False),
        ("mH2O", "=PUMP_WHP(300,B1)", True),
        ("oC", '=PUMP_VAPOR_PRESSURE(B1,,"SI")', False),
        ("oC", "=PUMP_VAPOR_PRESSURE(B1)", True),
        ("DN", '=PUMP_PIPE_ID(B1,"STD","SI")', True),
        ("mm", '=PUMP_PIPE_ID(B1,"STD","SI")', True),
        ("DN", '=PUMP_PIPE_ID("DN"&B1+4,40,"SI")', False),
        ("in", '=PUMP_PIPE_ID(B1,"STD","SI")', False),
    ],
)
def test_labels_as_vendors_write_them(plant, label, formula, wrong):
    expected = [("B3", "unit-mismatch", "warning")] * wrong
    assert found(plant({"A1": "Given", "B1": 36, "C1": label, "B3": formula})) == expected


@pytest.mark.parametrize(("units", "wrong"), [("US", True), ("SI", False)])
def test_a_curve_typed_with_its_unit_passes_it_on(plant, units, wrong):
    cells = {"A1": '=PUMP_CURVE(100,{0,100,200},{"40 m","35 m","20 m"})', "A3": f'=PUMP_BHP(100,A1,0.7,,"{units}")'}
    assert found(plant(cells)) == [("A3", "unit-mismatch", "error")] * wrong


def test_a_forgotten_units_argument_is_one_finding(plant):
    cells = {"B1": '=PUMP_BHP(68,49,0.6,,"SI")', "C1": "kW", "B2": "=PUMP_MOTOR_SIZE(B1)", "C2": "kW"}
    assert found(plant(cells)) == [("B2", "unit-mismatch", "error")]


def test_one_row_of_a_column_in_another_system(plant):
    cells = {}
    for row in range(1, 41):
        cells |= {f"A{row}": "SI" if row == 17 else "US", f"B{row}": f"=PUMP_HEAD(50,1,A{row})"}
        cells[f"C{row}"] = f"=PUMP_BHP(300,B{row},0.6)"
    assert found(plant(cells)) == [("C17", "unit-mismatch", "error")]


def test_a_unit_is_followed_down_a_long_chain(plant):
    cells = {"A1": SOURCES["A1"]} | {f"A{row}": f"=A{row - 1}+0.01" for row in range(2, 3001)}
    assert found(plant(cells | {"C1": "=PUMP_BHP(300,A3000,0.6)"})) == [("C1", "unit-mismatch", "error")]


def test_a_curve_in_metres_is_shown_in_metres_with_no_units_argument(plant):
    cells = {"A1": "Flow (m3/h)", "B1": "Head (m)", "A2": 0, "B2": 50, "A3": 100, "B3": 30}
    audit = audit_workbook(plant(cells | {"D5": "=PUMP_CURVE_FLOW(40,A1:A3,B1:B3)"}))
    (call,) = audit.calculations[0].calls
    assert audit.findings == [] and [each.given.unit for each in call.arguments[:3]] == ["m", "m3/h", "m"]
    assert (call.working.results[0].value, call.working.results[0].unit) == (pytest.approx(50), "m3/h")
