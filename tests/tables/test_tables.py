import openpyxl
import pytest
from pytest import approx

from pumpxl.errors import FileError
from tests.tables.curves import read_rows

PLAIN = "Flow (m³/h),Head (m),Efficiency (%),NPSHR (m)\n0,62.5,,\n600,58.25,66,2.5\n1200,45,75.5,4.4\n"
EXPECTED = [[0, 62.5, None, None], [600, 58.25, 0.66, 2.5], [1200, 45, 0.755, 4.4]]
EUROPEAN = PLAIN.replace(",", ";").replace(".", ",")
SAVED = {
    "plain": PLAIN,
    "semicolons and decimal commas": EUROPEAN,
    "grouped thousands": EUROPEAN.replace("1200", "1.200"),
    "quoted thousands": PLAIN.replace("1200", '"1,200"'),
    "thin-space thousands": EUROPEAN.replace("1200", "1\u202f200"),
    "tabs": PLAIN.replace(",", "\t"),
    "bars": PLAIN.replace(",", " | "),
    "Excel's separator line": "sep=;\n" + EUROPEAN,
    "Windows line ends": PLAIN.replace("\n", "\r\n"),
    "old Mac line ends": PLAIN.replace("\n", "\r"),
    "full-width letters": PLAIN.replace("(m)", "（ｍ）").replace("58.25", "５８．２５"),
    "capitals": PLAIN.upper(),
    "a title": "Acme Pumps, Inc.\nModel 6x8-13, 1780 rpm\nSpeed,1780\n\n" + PLAIN,
    "empty rows": PLAIN.replace("\n", "\n,,,\n\n"),
    "a footnote": PLAIN + "\nTested on water, 20 C\n",
    "a margin": "".join(f",,{line},\n" for line in PLAIN.splitlines()),
    "dashes for blanks": PLAIN.replace(",,", ",-,n/a"),
    "headings repeated": PLAIN.replace("\n1200", f"\n{PLAIN.splitlines()[0]}\n1200"),
    "a row of units": "Q,H,Eff,NPSH3\nm3/h,m,%,m\n" + PLAIN.partition("\n")[2],
    "units in the cells": "flow,head,eff,npshr\n0,62.5 m,,\n10 m3/min,58.25,66%,2.5\n1200,4500 cm,0.755,4.4\n",
    "other columns, reordered": "Point,NPSHr [m],Head_m,Power kW,Capacity,Eff %\n"
    "A,,62.5,9,0,\nB,2.5,58.25,9,600,66\nC,4.4,45,9,1200,75.5\n",
    "a vendor's own words": "Rated capacity,Total Head (mWC),Pump Eff. %,NPSH3,Impeller dia (mm)\n"
    "0,62.5,,,250\n600,58.25,66,2.5,250\n1200,45,75.5,4.4,250\n",
    "along the rows": "Flow (m3/h),0,600,1200\nHead (m),62.5,58.25,45\nEfficiency,,66,75.5\nNPSHR,,2.5,4.4\n",
    "no headings": PLAIN.partition("\n")[2],
    "no headings, decimal commas": EUROPEAN.partition("\n")[2],
    "spaces": "Flow (m3/h)  Head (m)  Eff (%)  NPSHR (m)\n"
    "   0  62.5  -  -\n 600  58.25  66  2.5\n1200  45  75.5  4.4\n",
}


@pytest.mark.parametrize("form", SAVED)
def test_a_curve_reads_the_same_however_it_was_saved(csv_file, form):
    assert read_rows(csv_file(SAVED[form])) == EXPECTED


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp850"])
def test_encodings(csv_file, encoding):
    assert read_rows(csv_file(EUROPEAN, encoding=encoding)) == EXPECTED


def test_one_damaged_letter_spoils_no_other(tmp_path):
    (path := tmp_path / "runs.csv").write_bytes("Run,Side,Bore,Length\nRückführung Süd".encode() + b"\xe9,suction,9,9")
    assert read_rows(path, "pipe_runs")[0][0].startswith("Rückführung Süd")


def test_text_cells_in_a_workbook_show_its_decimal_mark(tmp_path):
    workbook = openpyxl.Workbook()
    for row in (["Flow", "Head"], ["0", "62,5"], ["1.200", "45"]):
        workbook.active.append(row)
    workbook.save(path := tmp_path / "curve.xlsx")
    assert [row[:2] for row in read_rows(path)] == [[0, 62.5], [1200, 45]]


def test_a_headings_unit_is_converted(csv_file):
    rows = read_rows(csv_file("Flow (gpm),Head (ft)\n0,100\n1000,50\n"))
    assert [row[:2] for row in rows] == [[0, 30.48], approx([227.12470704, 15.24])]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("Flow,Head\n", "no rows"),
        ("Flow,Efficiency\n0,0\n10,50\n", "no column headed Head"),
        ("Flow,Haed,Eff\n0,60,0\n10,50,40\n", "did you mean Head"),
        ("Flow,Head,Efficency\n0,60,0\n10,50,40\n", "did you mean Efficiency"),
        ("Flow,Head,Head\n0,60,55\n", "both Head"),
        ("Flow (kg/h),Head\n0,60\n10,50\n", "mass flow"),
        ("Flow (furlongs),Head\n0,60\n", "furlongs"),
        ("Flow,Head (kW)\n0,6\n", "power"),
        ("Flow;Head\n0;60\n600;55\n1,200;50\n", "could mean 1200 or 1.200"),
        ('Flow,Head\n0,6.125\n600,5\n"1,200",4\n', "could mean"),
        ("Flow;Head\n0;60\n1.200;50\n", "could mean 1200 or 1.200"),
        ('Flow,Head\n0,60\n"1,200",50\n', "could mean 1200 or 1.200"),
        ("Flow,Head\n0,60\n600,55\n1.200,50\n", "could mean 1200 or 1.200"),
        ("Flow,Head\n0,60,5\n10,50,5\n", "row 2, it has more values"),
        ("Flow,Head\n0,60\n10,\n", 'row 3 under "Head", it is blank'),
        ("Flow,Head\n0,60\n10,5O\n", 'row 3 under "Head"'),
        ("Flow,Head\n0,60\n-10,50\n", "0 or more"),
        ("Flow,Head\n0,60\n10,50\nTrimmed\n0,50\n", "row 4"),
        ('Flow,Head\n0,60\n"10,50\n20,40\n', "never closed"),
        ("Flow,Head\n" + "".join(f"{n},{50 + n % 3 * 9}\n" for n in range(40)), "do not lie on one curve"),
        ("Apples,Pears\n0,60\n", "No row of headings"),
        ("\x89PNG\r\n\x1a\n\x00\x00\x01", "neither a text table"),
    ],
)
def test_a_doubtful_file_is_refused_with_its_cause(csv_file, text, cause):
    with pytest.raises(FileError, match=r"table\.csv") as refusal:
        read_rows(csv_file(text))
    assert cause in str(refusal.value)


def test_the_user_can_settle_a_doubt(csv_file):
    path = csv_file("Flow;Head;Head at 12 in\n0;60;50\n1.200;50;40\n")
    assert read_rows(path, decimal=",", ignore=["head at 12 in"])[1][:2] == [1200, 50]
    assert read_rows(path, decimal=".", ignore=["head at 12 in"])[1][:2] == [1.2, 50]


def test_pipe_runs_keep_their_sizes_and_names(csv_file):
    path = csv_file(
        "Name,Side,Size,Sch,Length (ft),Elbows\n=Intake,Suction,1-1/2,40S,10,2\nСброс,DISCHARGE,DN150,80,100,\n"
    )
    assert [row[:10] for row in read_rows(path, "pipe_runs")] == [
        ["=Intake", "suction", None, "1-1/2", "40S", None, 3.048, None, None, 2],
        ["Сброс", "discharge", None, "DN150", 80, None, 30.48, None, None, None],
    ]


def test_a_curve_in_a_workbook(tmp_path):
    workbook = openpyxl.Workbook()
    workbook.active.append(["Notes on the test"])
    sheet = workbook.create_sheet("Rev A")
    for row in (["Curve 4711"], [], ["Flow (m3/h)", "Head (m)", "Efficiency (%)", "NPSHR"], *EXPECTED):
        sheet.append(row)
    sheet["C5"].number_format = sheet["C6"].number_format = "0.0%"
    workbook.save(path := tmp_path / "curve.xlsx")
    assert read_rows(path) == EXPECTED
    workbook.copy_worksheet(sheet)["B4"] = 70
    workbook.save(path)
    with pytest.raises(FileError, match="--sheet"):
        read_rows(path)
    assert read_rows(path, sheet="rev a copy")[0][1] == 70


@pytest.mark.parametrize("text", ['Flow,Head\n0,60\n600,55\n"1,200",50\n', "Flow;Head\n0;60\n600;55\n1.200;50\n"])
def test_thousands_are_known_by_the_hundreds_above_them(csv_file, text):
    assert read_rows(csv_file(text))[2][:2] == [1200, 50]


def test_a_column_unlike_any_input_does_not_stop_a_curve_of_heads_alone(csv_file):
    assert read_rows(csv_file("GPM,TDH (m),Impeller dia (mm)\n100,60,250\n")) == [
        approx([22.712470704, 60, None, None])
    ]
