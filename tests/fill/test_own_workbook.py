"""`fill` on a firm's own workbook."""

import shutil
from zipfile import ZipFile

import openpyxl
import pytest
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.datavalidation import DataValidation
from pytest import approx

from tests.support.saved import parts
from tests.workbook.books import F, build, vba_project

DUTY = [
    ["Rated flow", 300, "gpm"],
    ["Head (ft)", 160],
    ["Efficiency", 0.6],
    ["Power", "=PUMP_BHP(Q_rated,TDH,Eff)", "hp"],
    ["Motor", '=IF(B4<25,"PASS","FAIL: over 25 hp")'],
]
NAMES = {"Q_rated": "$B$1", "TDH": "$B$2", "Eff": "$B$3", "Power": "$B$4", "check_motor": "$B$5"}


@pytest.fixture
def own(tmp_path):
    def make(rows=DUTY, names=NAMES, touch=lambda sheet: None):
        workbook = openpyxl.Workbook()
        sheet = workbook.active
        for row in rows:
            sheet.append(row)
        for name, cells in names.items():
            workbook.defined_names[name] = DefinedName(name, attr_text=f"Sheet!{cells}")
        if rows is DUTY:
            sheet["B3"].number_format = "0%"
        touch(sheet)
        workbook.save(tmp_path / "own.xlsx")
        return tmp_path / "own.xlsx"

    return make


def test_units_come_from_its_labels(fill, own):
    done = fill(own(), q_rated="100 m3/h", tdh="50 m", eff=75)
    assert [done.sheet[name] for name in ("Q_rated", "TDH", "Eff")] == approx([440.28675, 164.04199, 0.75])
    assert done.report["results"]["Power"]["value"] == approx(999.016 * 9.80665 * 100 / 3600 * 50 / 0.75 / 745.69987)
    assert done.status == 0


def test_its_own_check_sets_the_exit_status(fill, own):
    done = fill(own(), Q_rated=900)
    assert (done.status, done.sheet["check_motor"], done.report["left_at_sample"]) == (
        1,
        "FAIL: over 25 hp",
        ["TDH", "Eff"],
    )


def test_with_no_label_the_unit_is_that_of_the_call_it_feeds(fill, own):
    path = own([[60, 40, '=PUMP_WHP(A1,B1,1,"SI")', "=2*E1", 3]], {"flow": "$A$1", "spare": "$E$1"})
    assert fill(path, flow="10 L/s").sheet["flow"] == approx(36)
    assert "shows no unit" in fill(path, spare="10 ft").err


def test_a_blank_form_takes_numbers_as_numbers(fill, own):
    rows = [[None, None, "Rev A", "=PUMP_WHP(A1,100)*B1"]]
    sheet = fill(
        own(rows, {"flow": "$A$1", "factor": "$B$1", "rev": "$C$1"}), flow="1 cfs", factor=".5", rev="1.10"
    ).sheet
    assert [sheet["flow"], sheet["factor"], sheet["rev"]] == approx([448.83117, 0.5, "1.10"])


def test_its_formulas_and_validations_are_respected(fill, own):
    def limit(sheet):
        sheet.add_data_validation(DataValidation("decimal", "10", "500", showErrorMessage=True, sqref="B1"))

    path = own(touch=limit)
    assert "from 10 to 500" in fill(path, Q_rated=600).err
    assert "formula" in fill(path, Power=10).err
    assert "--units" in fill(path, "--units", "SI").err


def test_units_is_switched_only_if_every_number_can_be_converted(fill, own):
    rows = [
        ["Units", "US"],
        ["Flow", 300, '=IF(units="SI","m3/h","gpm")'],
        ["Head", 100, '=IF(units="SI","m","ft")'],
        ["Power", "=PUMP_WHP(B2,B3,1,units)"],
    ]
    names = {"units": "$B$1", "flow": "$B$2"}
    assert "Sheet!B3" in fill(own(rows, names), "--units", "SI").err
    sheet = fill(own(rows, names | {"head": "$B$3"}), "--units", "SI").sheet
    assert (sheet["flow"], sheet["head"]) == approx((68.137412, 30.48))


def test_a_range_that_takes_in_its_headings_keeps_them(fill, own, csv_file):
    rows = [["Flow (gpm)", "Head (ft)"], [0, 100], [10, 90], [20, 70], [30, 40], ["=PUMP_CURVE(50,A2:A5,B2:B5)"]]
    path = own(rows, {"curve": "$A$1:$B$5", "at_50": "$A$6"})
    curve = csv_file("Head (m),Flow (gpm)\n30.48,0\n15.24,100")
    sheet = fill(path, curve=f"@{curve}").sheet
    assert (sheet["curve"], sheet["at_50"]) == ([["Flow (gpm)", "Head (ft)"], [0, 100], [100, 50]], approx(75))


def test_a_result_that_needs_someone_elses_macro_is_not_reported(fill, own):
    done = fill(own([[3, "=THEIR_MACRO(size)"]], {"size": "$A$1", "cost": "$B$1"}), size=4)
    assert done.report["results"]["cost"]["value"] is None
    assert [each["cell"] for each in done.report["unverified"]] == ["Sheet!B1"]


def test_a_workbook_with_no_names_says_how_to_give_them(fill, own):
    assert "Define Name" in fill(own(names={})).err


def test_only_the_sheet_with_the_input_changes(fill, own):
    path = own(touch=lambda sheet: sheet.parent.create_sheet("Notes").append(["Keep me", 1]))
    with ZipFile(path, "a") as package:
        package.writestr("customXml/item1.xml", "<firm>record</firm>")
    before, after = parts(path), parts(fill(path, TDH=100).path)
    assert {part for part in before if before[part] != after[part]} <= {"xl/worksheets/sheet1.xml", "xl/workbook.xml"}
    assert parts(path) == before


@pytest.mark.parametrize(
    "name", ["chart_scatter01", "button01", "comment01", "image01", "textbox01", "protect01", "table09"]
)
def test_a_workbook_saved_by_excel_loses_nothing(fill, excel_saved, tmp_path, name):
    before = parts(shutil.copy(excel_saved / f"{name}.xlsx", tmp_path))
    listing = before["xl/workbook.xml"].replace(
        b"</sheets>", b"</sheets><definedNames></definedNames>", b"<definedNames>" not in before["xl/workbook.xml"]
    )
    before["xl/workbook.xml"] = listing.replace(
        b"<definedNames>", b'<definedNames><definedName name="job">Sheet1!$Z$90</definedName>'
    )
    with ZipFile(tmp_path / "named.xlsx", "w") as package:
        for part, data in before.items():
            package.writestr(part, data)
    done = fill(tmp_path / "named.xlsx", job="J-12")
    after = parts(done.path)
    assert done.sheet["job"] == "J-12"
    assert {part for part in before if before[part] != after[part]} <= {
        "xl/worksheets/sheet1.xml",
        "xl/sharedStrings.xml",
    }


def test_a_result_that_reads_fail_is_a_check_whatever_its_name(fill, own):
    path = own(names={"flow": "$B$1", "TDH": "$B$2", "Eff": "$B$3", "Q_rated": "$B$1", "Motor_ok": "$B$5"})
    assert [fill(path, flow=flow).status for flow in (300, 900)] == [0, 1]


def test_a_name_that_is_no_cell_is_not_called_unknown(fill, own):
    path = own(touch=lambda sheet: sheet.parent.defined_names.add(DefinedName("g", attr_text="9.81")))
    assert "not that of an input cell" in fill(path, g=10).err


def test_a_workbook_with_macros_keeps_them(cli, fill, csv_file, tmp_path):
    cells = {"A1": "Flow", "B1": 300, "C1": "gpm", "B2": F("PUMP_WHP(flow,100)", 7.58), "B3": F("Margin()", 1)}
    vba = vba_project(tmp_path, "Function Margin()\r\nMargin = 1\r\nEnd Function\r\n")
    (path := tmp_path / "own.xlsm").write_bytes(build(cells, names={"flow": "S!$B$1", "power": "S!$B$2"}, vba=vba))
    done = fill(path, flow="100 m3/h")
    assert (done.status, done.sheet["power"]) == (0, approx(999.016 * 9.80665 * 100 / 3600 * 30.48 / 745.69987))
    assert cli("fill", path, "--cases", csv_file("Tag,Flow\nP-1,200\n"), "-o", tmp_path / "out").status == 0
    for copy in (done.path, tmp_path / "out" / "P-1.xlsm"):
        assert parts(copy)["xl/vbaProject.bin"] == parts(path)["xl/vbaProject.bin"]
        assert b"macroEnabled" in parts(copy)["[Content_Types].xml"]
    assert "End the name with .xlsm" in cli("fill", path, "-o", tmp_path / "plain.xlsx").err
