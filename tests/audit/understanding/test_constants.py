import pytest

POWER = """Flow|{}|{}
    Head|{}|{}
    Efficiency|0.75
    Shaft power|{}|{}"""


@pytest.mark.parametrize(
    ("flow", "head", "formula", "power"),
    [
        ("gpm", "ft", "=B1*B2/(3960*B3)", "hp"),
        ("gpm", "psi", "=B1*B2/1714/B3", "hp"),
        ("m3/h", "m", "=B1*B2/367/B3", "kW"),
        ("m³/h", "mCE", "=B1*B2/(270*B3)", "CV"),
        ("L/s", "m", "=1000*9.81*B1/1000*B2/B3/1000", "kW"),
        ("m3/h", "bar", "=B1*B2/36/B3", "kW"),
        ("m3/h", "kg/cm²", "=B1*B2/36.7/B3", "kW"),
        ("t/h", "m", "=B1/3.6*9.81*B2/B3/1000", "kW"),
        ("MGD", "ft", "=B1*694.4*B2/3960/B3*0.746", "kW"),
    ],
)
def test_the_units_fix_the_constant_with_no_list_of_them(sheet, flow, head, formula, power):
    text = POWER.format(90, flow, 40, head, formula, power)
    right = sheet(text)
    assert (right.alarms, right.confirmed) == ([], {"B4": "equation"})
    wrong = sheet(text, B4=f"{formula}*1000")
    assert (wrong.alarms, wrong.confirmed) == ([("B4", "unit-factor")], {})
    mended = wrong.findings[0].message.rpartition("it would be ")[2]
    assert wrong.value(mended) == pytest.approx(right.value("B4"), rel=0.005)


@pytest.mark.parametrize(
    ("given", "formula", "unit", "words", "severity"),
    [
        ("mm", "=B1/100", "m", "10 times too large", "error"),
        ("ft", "=B1/0.3048", "m", "0.3048 is the wrong way up", "error"),
        ("gpm", "=B1*0.2728", "m3/h", "taken as igpm", "error"),
        ("psi", "=B1*2.13", "ft", "2.13 should be 2.309", "warning"),
        ("kW", "=B1*0.746", "kW", "ask for no 0.746", "warning"),
    ],
)
def test_a_finding_names_the_ratio_that_is_left(sheet, given, formula, unit, words, severity):
    (finding,) = sheet(f"Given|250|{given}\nResult|{formula}|{unit}").findings
    assert (finding.kind, finding.severity) == ("unit-factor", severity) and words in finding.message


def test_pressure_over_density_is_not_in_joules_per_kilogram_when_in_kilopascals(sheet):
    text = "Pressure rise|350|kPa\nDensity|998|kg/m3\nSpecific work|=B1/B2|J/kg"
    assert "1000 times too small" in sheet(text).findings[0].message
    assert sheet(text, B3="=B1*1000/B2").confirmed == {"B3": "units"}


INPUTS = """Flow|250|m3/h
    Bore|0.25|m
    Head|40|m
    Shaft power|36|kW
    Temperature|20|°C
    Frequency|50|Hz
    Starts per hour|10
    Margin|15|%
"""


@pytest.mark.parametrize(
    "line",
    [
        "Least flow|=B1*0.3|m3/h",
        "Daily volume|=B1*18|m3/d",
        "Retention volume|=B1*10/60|m3",
        "Active volume|=B1/4/B7|m3",
        "Equivalent length|=150*B2|m",
        "Bore wanted|=18.8*SQRT(B1/1.5)|mm",
        "Pressure|=B3/10|bar",
        "Pressure|=B3*850*9.81/1000|kPa",
        "Annual energy|=B4/0.94*6000|kWh/yr",
        "Motor|=B4*(100+B8)/100|kW",
        "Torque|=9550*B4/1480|Nm",
        "Speed|=120*B6/4|rpm",
        "Temperature|=B5*9/5+32|°F",
        "Temperature|=B5+273.15|K",
        "Type number|=B6*60*(B1/3600)^0.5/B3^0.75|-",
        "Pump head|=55-0.0002*B1^2|m",
        'Flow|=CONVERT(B1,"m3","gal")/60|gpm',
    ],
)
def test_data_typed_into_a_formula_is_no_mistake(sheet, line):
    assert sheet(INPUTS + line).alarms == []


@pytest.mark.parametrize(
    ("line", "kind"),
    [
        ("Motor|=B4*(1+B8)|kW", "unit-factor"),
        ("Area|=PI()*B2^2|m2", "unit-factor"),
        ("Temperature|=B5|°F", "unit-mismatch"),
        ("Total head|=B3+B1|m", "unit-mismatch"),
        ('Head|=CONVERT(B3,"ft","m")|m', "unit-mismatch"),
    ],
)
def test_units_are_carried_through_sums_powers_and_convert(sheet, line, kind):
    assert sheet(INPUTS + line).alarms == [("B9", kind)]


def test_a_constant_kept_in_a_cell_or_a_name_is_checked_where_it_is_used(sheet):
    text = "Power|50|hp\nkW per hp|0.746\nPower|=B1*B2|kW\nPower|=B1*factor|kW"
    assert sheet(text, {"factor": "0.746"}).confirmed == {"B3": "units", "B4": "units"}
    assert sheet(text, {"factor": "1.341"}, B2=0.674).alarms == [("B3", "unit-factor"), ("B4", "unit-factor")]


def test_a_unit_is_carried_through_a_lookup_and_a_cell_with_no_label(sheet):
    text = "DN|Bore (mm)\n100|102.3\n150|154.1\n\n|=VLOOKUP(150,A2:B3,2,FALSE)/100\nBore|=B5|m"
    assert sheet(text).alarms == [("B6", "unit-factor")]
