"""The calc sheets, exported, edited and computed by LibreOffice."""

import zipfile

import openpyxl
import pytest

from tests.support.books import edited, named
from tests.support.cases import close_to
from tests.support.referees import libreoffice

OTHER_PLANTS = {
    "SI": {"required_flow": 31, "static_lift": 44, "water_temperature": 12, "altitude": 300, "unit_count": 6},
    "US": {"required_flow": 260, "static_lift": 330, "water_temperature": 55, "frequency": 50, "suction_head": 9},
}


def every_value(path):
    sheets = (sheet for sheet in openpyxl.load_workbook(path, data_only=True) if not sheet.title.startswith("pumpxl"))
    cells = (cell for sheet in sheets for row in sheet.iter_rows() for cell in row)
    return {f"{cell.parent.title}!{cell.coordinate}": cell.value for cell in cells if cell.value not in (None, "")}


def assert_same_values(found, expected):
    assert every_value(found) == {place: close_to(value, abs=1e-9) for place, value in every_value(expected).items()}


def filled(cli, path, template, units, inputs=()):
    settings = [word for name, value in dict(inputs).items() for word in ("--set", f"{name}={value}")]
    assert cli("fill", template, "--units", units, *settings, "-o", path).status in (0, 1)
    return path


def exported(cli, book):
    copy = book.with_name(f"plain-{book.name}")
    assert cli("export", book, "-o", copy).status == 0
    return copy


@pytest.mark.parametrize("units", OTHER_PLANTS)
def test_large_unit_sizing_is_live_throughout(cli, tmp_path, units):
    sample = filled(cli, tmp_path / "sample.xlsx", "large-unit-sizing", units)
    other = filled(cli, tmp_path / "other.xlsx", "large-unit-sizing", units, OTHER_PLANTS[units])
    copy = exported(cli, sample)
    [result] = libreoffice([edited(copy, tmp_path / "edited.xlsx", OTHER_PLANTS[units])], tmp_path / "lo")
    assert_same_values(result, other)
    speeds = (named(openpyxl.load_workbook(each, data_only=True), "speed").value for each in (sample, result))
    assert len(set(speeds)) == 2
    assert "pinned" not in {row[3] for row in openpyxl.load_workbook(copy)["pumpxl export"].values}


@pytest.mark.parametrize(("template", "result"), [("system-curve", "flow_low"), ("pump-duty", "npsha")])
def test_the_others_keep_their_values_names_and_charts(cli, tmp_path, template, result):
    sample = filled(cli, tmp_path / "sample.xlsx", template, "SI")
    copy = exported(cli, sample)
    books = [copy, edited(copy, tmp_path / "edited.xlsx", {"units": "US"})]
    same, changed = libreoffice(books, tmp_path / "lo")
    assert_same_values(same, sample)
    assert named(openpyxl.load_workbook(changed, data_only=True), result).value == "#N/A"
    old, new = (openpyxl.load_workbook(each).defined_names for each in (sample, copy))
    assert {name: each.attr_text for name, each in old.items()} == {name: each.attr_text for name, each in new.items()}
    with zipfile.ZipFile(sample) as before, zipfile.ZipFile(copy) as after:
        drawn = [name for name in before.namelist() if "chart" in name or "drawing" in name]
        assert [after.read(name) for name in drawn] == [before.read(name) for name in drawn]


@pytest.mark.parametrize(
    ("template", "changes"),
    [
        ("system-curve", [{"discharge_level_high": 40}, {"temperature": 70}, {"required_flow": 120}, {"pumps": 2}]),
        ("pump-duty", [{"liquid": "butane"}, {"pump_type": "split case"}]),
    ],
)
def test_no_number_and_no_pass_outlives_a_pin(cli, tmp_path, template, changes):
    """The templates' own error handling is exported as it stands."""
    copy = exported(cli, filled(cli, tmp_path / "sample.xlsx", template, "SI"))
    books = [edited(copy, tmp_path / f"{number}.xlsx", change) for number, change in enumerate(changes)]
    for result, change in zip(libreoffice(books, tmp_path / "lo"), changes, strict=True):
        found, right = every_value(result), every_value(filled(cli, tmp_path / "right.xlsx", template, "SI", change))
        claims = {place: value for place, value in found.items() if not isinstance(value, str) or value[:4] == "PASS"}
        # With the heads #N/A, a chart's flows are no longer cut short. Nothing is plotted against them.
        claims = {place: value for place, value in claims.items() if not place.startswith("Chart data!D")}
        assert claims == {place: close_to(right.get(place), abs=1e-9) for place in claims}, change
        assert "#N/A" in found.values()
