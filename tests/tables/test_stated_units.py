"""Lists and tables that state their units in unusual places, or only some of them."""

import openpyxl
import pytest
from pytest import approx

from tests.support.saved import Saved


@pytest.fixture
def listed(cli, tmp_path):
    """The sheet made for P-1 from a list, or the refusal."""

    def run(path, *options):
        done = cli("fill", "pump-duty", "--cases", path, *options, "-o", tmp_path / "out")
        return done.err if done.status == 2 else Saved(tmp_path / "out" / "P-1.xlsx")

    return run


def workbook(path, rows, formats=()):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for cell, number_format in dict(formats).items():
        book.active[cell].number_format = number_format
    book.save(path)
    return path


def test_a_bare_column_among_metric_ones_is_not_read_in_feet(listed, fill, csv_file):
    path = csv_file("Tag,Flow (m3/h),Head (m),NPSHR\nP-1,100,50,6\n")
    assert '"NPSHR" has no unit and would be read in ft' in listed(path)
    assert [listed(path, "--units", units)["npshr"] for units in ("SI", "US")] == [6, 6]
    curve = csv_file("Flow (m3/h),Head (m),NPSHR\n0,55,\n90,52,2.1\n190,44,3.7\n", "curve.csv")
    assert '"NPSHR" has no unit' in fill("system-curve", pump_curve=f"@{curve}").err


@pytest.mark.parametrize("rest", ["Head (ft),NPSHR\nP-1,100,50,6", "Speed,NPSHR\nP-1,100,2900,1.8288 m"])
def test_mixed_units_and_units_in_cells_are_no_cause_to_stop(listed, csv_file, rest):
    assert listed(csv_file(f"Tag,Flow (m3/h),{rest}\n"))["npshr"] == approx(6)


@pytest.mark.parametrize("headings", ["Flow,Flow unit,Head,Head units", "Flow,Unit,Head,UOM"])
def test_units_in_columns_of_their_own(listed, csv_file, headings):
    sheet = listed(csv_file(f"Tag,{headings}\nP-0,100,m3/h,50,m\nP-1,30,L/s,100,ft\n"), "--units", "SI")
    assert [sheet["flow"], sheet["head"]] == approx([108, 30.48])


def test_a_unit_of_the_plant_is_no_unit_of_flow(listed, csv_file):
    assert listed(csv_file("Tag,Flow,Unit\nP-1,300,Crude\n"))["flow"] == 300


def test_units_in_number_formats(listed, tmp_path):
    rows, formats = [["Tag", "Flow", "Head"], ["P-1", 1.125, 30.48]], {"B2": '0.000 "L/s"', "C2": '0.0" m"'}
    sheet = listed(workbook(tmp_path / "list.xlsx", rows, formats))
    assert [sheet["flow"], sheet["head"]] == approx([1.125e-3 * 60 / 3.785411784e-3, 100])


@pytest.mark.parametrize("last", ["Eff", None])
def test_headings_in_two_rows(listed, tmp_path, last):
    rows = [
        ["Tag", "Duty", None, "NPSH", None, last],
        [None, "Flow", "Head", "Available", "Required"],
        [None, "m3/h", "m", "m", "m"],
        ["P-1", 200, 40, 4, 6, last and 0.8],
    ]
    sheet = listed(workbook(tmp_path / "list.xlsx", rows), "--units", "SI")
    assert [sheet[name] for name in ("flow", "head", "known_npsha", "npshr")] == [200, 40, 4, 6]
    assert "npsh" in sheet.failed()


def test_a_differential_pressure_is_not_passed_over_for_the_samples_head(listed, csv_file):
    path = csv_file("Item No.,Flow (m3/h),Differential pressure (bar),SG\nP-1,100,5,0.8\n")
    assert listed(path, "--units", "SI")["total_head"] == approx(500 / 9.80665 / 0.999016 / 0.8)
    assert listed(csv_file("Item No.,Flow,Head,Differential pressure (psi)\nP-1,100,90,39\n"))["head"] == 90


@pytest.mark.parametrize("size", ["DN", "Size (mm)"])
def test_metric_pipe_sizes_and_fittings_in_the_plural(fill, csv_file, size):
    path = csv_file(f"Side,{size},Length (m),Gate valves\nsuction,200,6,1\ndischarge,150,275,2\n")
    runs = fill("system-curve", "--units", "SI", pipe_runs=f"@{path}").sheet["pipe_runs"]
    assert [run[3] for run in runs] == ["DN200", "DN150"] and 2 in runs[1]


def test_a_record_copy_cannot_be_filled(cli, fill, tmp_path):
    cli("export", fill("pump-duty").path, "--values", "-o", tmp_path / "record.xlsx")
    assert "record copy" in fill(tmp_path / "record.xlsx", flow=500).err
