"""The two self-tests that hold saved values: nothing but a calculation may make them pass."""

import io
import re
import zipfile
from pathlib import Path

import openpyxl
import pytest

from pumpxl.addin.selftest import opening
from pumpxl.workbook import Address, open_workbook, recalculate

WORKBOOKS = Path(__file__).parents[2] / "workbooks"
VERDICT, FLOW = Address("Self-test", 2, 1), Address("Self-test", 7, 2)
RESULTS = [Address("Self-test", row, 3) for row in range(10, 14)]


def parts(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


@pytest.fixture(scope="module", params=["saved", "linked"])
def form(request):
    return request.param


@pytest.fixture(scope="module")
def data(form):
    return opening.build(linked=form == "linked")


def test_the_committed_workbook_is_up_to_date(form, data):
    assert parts((WORKBOOKS / f"self-test-{form}.xlsx").read_bytes()) == parts(data), (
        "run: pumpxl addin self-test -o workbooks/self-test.xlsx"
    )


def test_it_is_saved_as_the_templates_are(data):
    def calculation(file):
        return re.search(rb"<calcPr[^>]*>", parts(file)["xl/workbook.xml"])[0]

    assert calculation(data) == calculation((WORKBOOKS / "system-curve.xlsx").read_bytes())
    assert not re.search(rb' (a?ca)="1"', parts(data)["xl/worksheets/sheet1.xml"])
    sheet = openpyxl.load_workbook(io.BytesIO(data), data_only=True).active
    powers = [300 * head / 3960 / 0.6 for head in (160, 120, 80, 40)]
    assert [sheet[cell.a1].value for cell in RESULTS] == pytest.approx(powers, rel=0.001)
    assert [sheet[cell].value for cell in ("A2", "D10", "D11", "D12", "D13")] == ["NOT RUN"] * 5


def test_its_calls_are_in_its_own_form(form, data):
    owners = re.findall(rb"(\[1\]!)?PUMP_BHP\(", parts(data)["xl/worksheets/sheet1.xml"])
    assert owners == [b"[1]!" if form == "linked" else b""] * 3


@pytest.mark.parametrize(("flow", "verdict"), [(600.0, "PASS"), (300.1, "NOT RUN"), (None, "FAIL")])
def test_the_flow_asked_for_makes_it_pass(data, flow, verdict):
    assert recalculate(open_workbook(data), {FLOW: flow}).value(VERDICT) == verdict


@pytest.mark.parametrize(("flow", "result"), [(600, 20.2), (600, "#NAME?"), (300, "#NAME?")])
def test_a_result_that_stays_as_saved_or_is_lost_fails(flow, result):
    book, saved = openpyxl.load_workbook(WORKBOOKS / "self-test-saved.xlsx"), io.BytesIO()
    book.active[FLOW.a1], book.active[RESULTS[0].a1] = flow, result
    book.save(saved)
    assert recalculate(open_workbook(saved.getvalue())).value(VERDICT) == "FAIL"


def test_the_command_writes_none_if_another_workbook_has_one_of_the_names(cli, tmp_path):
    theirs = tmp_path / "check-linked.xlsx"
    openpyxl.Workbook().save(theirs)
    done = cli("addin", "self-test", "-o", tmp_path / "check.xlsx")
    assert (done.status, theirs.name in done.err, list(tmp_path.iterdir())) == (2, True, [theirs])
