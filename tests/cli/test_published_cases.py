"""The publications' examples as formulas: written by openpyxl, recalculated, and read back by openpyxl."""

import json

import pytest
from pytest import approx

from pumpxl.cli.main import run
from tests.support.books import values, write_book
from tests.support.published import CASES, WARNED


@pytest.fixture(scope="module")
def computed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cases")
    book = write_book(folder / "cases.xlsx", {f"A{row}": case[0] for row, case in enumerate(CASES, 1)})
    assert run(["recalc", str(book), "-o", str(folder / "computed.xlsx")]) == 1  # some cases are errors
    return dict(zip((case[0] for case in CASES), values(folder / "computed.xlsx").values(), strict=True))


@pytest.mark.parametrize(("formula", "expected", "tolerance", "origin"), CASES, ids=[case[0] for case in CASES])
def test_a_published_example(computed, formula, expected, tolerance, origin):
    assert computed[formula] == (expected if isinstance(expected, str) else approx(expected, rel=tolerance)), origin


def test_an_unlikely_value_keeps_its_number_and_the_audit_warns(cli, tmp_path):
    book = write_book(tmp_path / "warned.xlsx", {f"A{2 * row}": formula for row, formula in enumerate(WARNED, 1)})
    assert run(["recalc", str(book), "-o", str(tmp_path / "computed.xlsx")]) == 0
    assert all(isinstance(value, float | int) for value in values(tmp_path / "computed.xlsx").values())
    findings = json.loads(cli("audit", tmp_path / "computed.xlsx", "--json").out)["findings"]
    warned = {finding["cell"] for finding in findings if finding["kind"] == "out-of-range"}
    assert warned == {f"A{2 * row}" for row in range(1, len(WARNED) + 1)}
