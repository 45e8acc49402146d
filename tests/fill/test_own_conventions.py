"""`fill` on a firm's workbook whose labels leave something unsaid."""

import pytest
from pytest import approx

from tests.support.books import write_book
from tests.workbook.books import F, build


@pytest.fixture
def given(fill, tmp_path):
    """Fill B1 of a row "label | held | unit", which `formula` reads. Gives what is stored, or the refusal."""

    def run(label, held, unit, value, formula="=B1*2"):
        cells = {"A1": label, "B1": held, "C1": unit, "B3": formula}
        done = fill(write_book(tmp_path / "own.xlsx", cells, {"x": "Sheet!$B$1", "y": "Sheet!$B$3"}), x=value)
        return done.err if done.status == 2 else done.sheet["x"]

    return run


@pytest.mark.parametrize(
    ("label", "formula", "value", "stored"),
    [
        ("Tank", '=PUMP_NPSHA(B1,2.3,3,1,,,"SI")', "50 kPag", 151.325),
        ("Tank", '=PUMP_NPSHA(B1,2.3,3,1,,,"SI")', "2 bara", 200),
        ("Discharge", '=PUMP_TDH_GAUGE(B1,0,,,,,,"SI")', "6 bara", 498.675),
        ("Discharge", '=PUMP_HEAD(B1,1,"SI")', "6 barg", 600),
        ("Tank pressure, absolute", "=B1*2", "50 kPag", 151.325),
        ("Tank", "=B1*2", "2 bar", 200),
    ],
)
def test_gauge_or_absolute_is_found_from_the_call_or_the_label(given, label, formula, value, stored):
    assert given(label, 101.3, "kPa", value, formula) == approx(stored)


def test_a_pressure_is_not_shifted_on_a_guess(given):
    assert "gauge or absolute" in given("Tank", 101.3, "kPa", "50 kPag")
    assert "atmosphere of its own" in given("Tank", 90, "kPa", "50 kPag", '=PUMP_NPSHA(B1,2.3,3,1,,84,"SI")')


def test_a_temperature_rise_is_not_converted_as_a_temperature(given):
    assert all("difference" in given("Allowable temperature rise", 8, "°C", value) for value in ("50 F", "10 K"))
    assert [given("Allowable temperature rise", 8, "°C", "10 °C"), given("Water", 8, "°C", "50 F")] == [10, 10]


@pytest.mark.parametrize("value", ["0.72", "72", "72%"])
@pytest.mark.parametrize("unit", ["%", None])
def test_an_efficiency_is_stored_as_the_sheet_keeps_it(given, value, unit):
    assert [given("Pump efficiency", held, unit, value) for held in (70, 0.7)] == approx([72, 0.72])


def test_other_shares_and_other_quantities_are_not_guessed(given):
    assert "% sign" in given("Margin", 15, "%", "0.1")
    assert "plain number" in given("Margin", 15, None, "10%")
    assert [given("Margin", 15, "%", "10%"), given("Slope", 0.5, "%", "0.8")] == [10, 0.8]
    assert given("Flow at best efficiency", 0.5, None, "8") == 8


@pytest.mark.parametrize(
    ("headings", "row", "column", "stored"),
    [
        ([], ["Head", "m", 50, "ft", 164], "C", 30.48),
        (["Item", "Unit", "Value"], ["Head", "m", 50], "C", 30.48),
        (["Item", "Unit", "Normal", "Rated"], ["Head", "m", 45, 50], "D", 30.48),
        (["Item", "Unit", "SI", "Unit", "US"], ["Head", "m", 50, "ft", 164], "C", 30.48),
        (["Item", "Unit", "SI", "Unit", "US"], ["Head", "m", 50, "ft", 164], "E", 100),
        (["Item", "SI", "Unit", "US", "Unit"], ["Head", 50, "m", 164, "ft"], "B", 30.48),
        (["Item", "SI", "Unit", "US", "Unit"], ["Head", 50, "m", 164, "ft"], "D", 100),
    ],
)
def test_a_unit_may_stand_before_its_number_or_after(fill, tmp_path, headings, row, column, stored):
    cells = {f"{'ABCDE'[place]}{at}": cell for at, line in ((1, headings), (2, row)) for place, cell in enumerate(line)}
    done = fill(write_book(tmp_path / "own.xlsx", cells, {"h": f"Sheet!${column}$2"}), h="100 ft")
    assert done.sheet["h"] == approx(stored)


def test_a_label_and_a_call_that_disagree_stop_a_conversion(given):
    assert "a call reads mm" in given("Impeller", 250, "m", "250 mm", '=PUMP_TIP_SPEED(1450,B1,"SI")')
    assert given("Flow", 50, "m3/h", "10 L/s", "=PUMP_CURVE(B1,{0,100},{50,30})") == approx(36)


def switchable(path, total, power=None):
    length = '=IF(units="SI","m","ft")'
    cells = {"B1": "US", "B2": 100, "C2": length, "B3": total, "C3": length, "B4": 10, "C4": "ft", "B5": power}
    return write_book(path, cells, {"units": "Sheet!$B$1", "lift": "Sheet!$B$2", "total": "Sheet!$B$3"})


@pytest.mark.parametrize("total", ["=B2+B4", "=B2+10"])
def test_units_is_refused_where_feet_would_be_added_to_metres(fill, tmp_path, total):
    assert "Sheet!B3" in fill(switchable(tmp_path / "own.xlsx", total), "--units", "SI").err


def test_units_is_refused_where_a_call_has_a_number_typed_in_it(fill, tmp_path):
    path = switchable(tmp_path / "own.xlsx", "=B2", "=PUMP_WHP(300,B3,1,units)")
    assert "Sheet!B5" in fill(path, "--units", "SI").err


@pytest.mark.parametrize(("total", "metres"), [('=B2+B4*IF(units="SI",0.305,1)', 33.53), ("=CEILING(B2,5)", 35)])
def test_units_allows_for_a_sheets_own_factors_and_rounding(fill, tmp_path, total, metres):
    assert fill(switchable(tmp_path / "own.xlsx", total), "--units", "SI").sheet["total"] == approx(metres)


def test_nothing_that_follows_from_a_stale_value_is_given_as_a_result(fill, tmp_path):
    cells = {
        "A1": 380,
        "A2": 1,
        "B1": F("A1*1.1", 462),
        "B2": F("B1*2", 924),
        "B3": F('IF(B2>900,"PASS","FAIL")', "PASS"),
    }
    names = {"other": "S!$A$2", "loss": "S!$B$2", "check_loss": "S!$B$3"}
    (path := tmp_path / "own.xlsx").write_bytes(build(cells, names=names))
    report = fill(path, other=2).report
    assert report["results"]["loss"]["value"] is None and not report["checks"]["check_loss"]["passed"]
