import pytest

SHEET = """Flow|85|m3/h
    Bore|154|mm
    Density|972|kg/m3
    Pump efficiency|0.74
    Head|42|m
    NPSH available|5|m
    NPSH required|3.4|m
    Velocity|=B1/3600/(PI()/4*(B2/1000)^2)|m/s
    Shaft power|=B3*9.81*B1/3600*B5/B4/1000|kW
    NPSH margin|=B6-B7|m
    Selected motor|15|kW
    Density of steel|7850|kg/m3"""


@pytest.mark.parametrize(
    ("change", "cells"),
    [
        ({}, []),
        ({"B2": 40}, ["B8"]),
        ({"B2": 0.154}, ["B2"]),
        ({"B3": 0.972}, ["B3"]),
        ({"B4": 0.99}, ["B4"]),
        ({"B7": 6}, ["B6", "B10"]),
        ({"B11": 11}, ["B11"]),
    ],
)
def test_an_unlikely_value_is_reported_where_it_starts(sheet, change, cells):
    assert sorted(sheet(SHEET, **change).alarms) == sorted((cell, "implausible") for cell in cells)


def test_a_point_off_its_curve(sheet):
    text = "Flow (m3/h)|Head (m)\n50|54\n100|52\n150|48\n200|42\n250|33\n\nDuty|=PUMP_CURVE(170,A2:A6,B2:B6)"
    assert sheet(text).alarms == [] and sheet(text, B4=84).alarms == [("B4", "implausible")]


def test_a_workbook_that_is_not_about_pumps_is_left_alone(sheet):
    assert sheet("Rotor speed|7.5|rpm\nEfficiency|0.97\nProduct|=B1*B2").alarms == []
