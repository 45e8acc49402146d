"""Our templates: untouched, re-saved, filled and tampered with."""

import random
import re

import openpyxl
import pytest
from openpyxl.formula.translate import Translator
from openpyxl.workbook.defined_name import DefinedName

from pumpxl.audit.audit import audit_workbook
from pumpxl.templates.catalog import TEMPLATES, pristine
from tests.support.planting import MAIN, Parts, found
from tests.support.referees import libreoffice

every_template = pytest.mark.parametrize("name", TEMPLATES)


def template(name="pump-duty"):
    return pristine(name, TEMPLATES[name])


def errors(path, kind):
    findings = audit_workbook(path, working=False).findings
    cells = (each.address for each in findings if (each.kind, each.severity) == (kind, "error"))
    return {(cell.sheet, cell.a1) for cell in cells}


def with_insertions(parts, chance):
    for _ in range(4):
        sheet = chance.choice(list(parts.sheets))
        # Excel refuses to insert inside an array formula's block.
        blocks = [
            openpyxl.utils.range_boundaries(f.get("ref")) for s, f in parts.formulas() if s == sheet and f.get("ref")
        ]
        rows = [row for row in range(1, 60) if not any(top < row <= bottom for _, top, _, bottom in blocks)]
        columns = [n for n in range(1, 12) if not any(left < n <= right for left, _, right, _ in blocks)]
        where = {"row": chance.choice(rows)} if chance.random() < 0.7 else {"column": chance.choice(columns)}
        parts.insert(sheet, **where, count=chance.randint(1, 3))
    return parts


@every_template
def test_an_untouched_template_has_no_finding_but_that_it_is_the_sample(name):
    audit = audit_workbook(template(name))
    assert [each.kind for each in audit.findings] == ["sample-input"]
    assert audit.template == (name, TEMPLATES[name])
    assert set(audit.statuses) == {"confirmed"} and {check.reading for check in audit.checks} <= {
        "provisional",
        "warning",
    }
    assert audit.coverage.counts["equation"] == audit.statuses["confirmed"] and not audit.coverage.left


@every_template
@pytest.mark.parametrize("units", ["US", "SI"])
def test_filling_is_not_tampering(cli, tmp_path, name, units):
    path = tmp_path / "filled.xlsx"
    setting = "head=36 m" if name == "pump-selection" else "altitude=30 m"
    assert cli("fill", name, "--units", units, "--set", "tag=P-7", "--set", setting, "-o", path).status == 0
    assert found(path) == []


def test_a_failed_check_is_an_error_at_its_cell(cli, tmp_path):
    path = tmp_path / "filled.xlsx"
    cli("fill", "pump-duty", "--set", "suction_level=-18", "-o", path)
    assert Parts(path).named("check_npsh") in errors(path, "check-failed")
    assert {kind for _, kind, _ in found(path)} == {"check-failed"}


@every_template
def test_openpyxl_dropping_saved_values_is_harmless(tmp_path, name):
    openpyxl.load_workbook(template(name)).save(tmp_path / "again.xlsx")
    assert found(tmp_path / "again.xlsx") == []


@pytest.mark.parametrize("recalculate", [False, True])
def test_libreoffice_saving_again_is_not_tampering(tmp_path, recalculate):
    for path in libreoffice([template(name) for name in TEMPLATES], tmp_path, recalculate=recalculate):
        assert found(path, "overwritten", "error", "unit-mismatch", "check-failed", "unverified") == []


@every_template
def test_excels_spelling_is_not_tampering(tmp_path, name):
    parts, above = Parts(template(name)), {}
    for sheet, formula in parts.formulas():
        formula.text = re.sub(r"\b(?=(PUMP|USBR)_\w+\()", "[1]!", formula.text)
        cell = formula.getparent().get("r")
        key = sheet, cell.rstrip("0123456789")
        first, start, number = above.get(key, (None, "", 0))
        if formula.get("t") or "[1]!" in formula.text:
            continue
        if first is not None and Translator(f"={first.text}", start).translate_formula(cell) == f"={formula.text}":
            first.attrib.update({"t": "shared", "si": str(number), "ref": f"{start}:{cell}"})
            formula.attrib.update({"t": "shared", "si": str(number)})
            formula.text = None
        else:
            above[key] = formula, cell, max((each[2] for each in above.values()), default=0) + 1
    assert found(parts.save(tmp_path / "excel.xlsx")) == []


@every_template
@pytest.mark.parametrize("seed", range(3))
def test_inserted_rows_and_columns_are_not_tampering(tmp_path, name, seed):
    parts = with_insertions(Parts(template(name)), random.Random(seed))
    assert found(parts.save(tmp_path / "longer.xlsx"), "overwritten") == []


def altered(text, chance):
    """One small change, outside quoted text, or None where this formula offers none of that sort."""
    pattern, replace = chance.choice(
        [
            (r"$", lambda _: "*1.05"),
            (r"$", lambda _: "+0"),
            (r"(?<=[A-Z$])\d+\b(?!\()", lambda match: str(int(match[0]) + 1)),
            (r"(?<![\w$.\"])\d+(\.\d+)?(?![\w\"])", lambda match: str(float(match[0]) + 0.001)),
            (r"[-+*/]", lambda match: {"+": "-", "-": "+", "*": "/", "/": "*"}[match[0]]),
            (r"\b(MIN|MAX)\b", lambda match: "MAX" if match[0] == "MIN" else "MIN"),
            (r"\bunits\b", lambda _: '"US"'),
            (r"\b(\w+),(\w+)(?=[,)])", lambda match: f"{match[2]},{match[1]}"),
        ]
    )
    places = [match for match in re.finditer(pattern, text) if text.count('"', 0, match.start()) % 2 == 0]
    match = chance.choice(places) if places else None
    new = text[: match.start()] + replace(match) + text[match.end() :] if match else text
    return new if new != text else None


def tamper(parts, sheet, formula, chance):
    """Gives the cell, and the kind of finding that it must have."""
    cell, how = formula.getparent().get("r"), chance.choice(["type", "clear", "alter", "alter", "save", "save"])
    if how == "save":
        left, top, right, bottom = openpyxl.utils.range_boundaries(formula.get("ref") or cell)
        cell = f"{openpyxl.utils.get_column_letter(chance.randint(left, right))}{chance.randint(top, bottom)}"
        element = parts.cell(sheet, cell)
        old = element.findtext(f"{MAIN}v") or ""
        is_number = element.get("t", "n") == "n" and old
        parts.set_saved(sheet, cell, float(old) * chance.choice([1.0001, 0.9]) + 1e-6 if is_number else f"x{old}")
        return cell, "stale"
    if how == "alter":
        formula.text = next(filter(None, (altered(formula.text, chance) for _ in range(99))))
    elif how == "clear":
        parts.type_over(sheet, cell, None)
    else:
        # The hardest to see: the very value that the formula gave.
        formula.getparent().remove(formula)
    return cell, "overwritten"


@pytest.mark.parametrize("seed", range(200))
def test_every_random_tampering_is_found_at_its_cell(tmp_path, seed):
    chance = random.Random(seed)
    parts = Parts(template(chance.choice([*["pump-duty"] * 3, *TEMPLATES])))
    if chance.random() < 0.3:
        with_insertions(parts, chance)
    sheet, formula = chance.choice(parts.formulas())
    cell, kind = tamper(parts, sheet, formula, chance)
    findings = audit_workbook(parts.save(tmp_path / "tampered.xlsx"), working=False).findings
    assert (sheet, cell, kind, "error") in {(f.address.sheet, f.address.a1, f.kind, f.severity) for f in findings}
    tampered = {(f.address.sheet, f.address.a1) for f in findings if f.kind == "overwritten"}
    assert tampered == ({(sheet, cell)} if kind == "overwritten" else set())


@every_template
def test_no_saved_value_of_a_template_escapes_the_check(tmp_path, name):
    parts = Parts(template(name))
    cells = {(sheet, formula.getparent().get("r")) for sheet, formula in parts.formulas()}
    for _, formula in parts.formulas():
        cell = formula.getparent()
        cell.set("t", "n")
        cell.find(f"{MAIN}v").text = "123456.789"
    assert errors(parts.save(tmp_path / "book.xlsx"), "stale") == cells


@every_template
def test_no_formula_of_a_template_escapes_the_comparison(tmp_path, name):
    parts = Parts(template(name))
    cells = {(sheet, formula.getparent().get("r")) for sheet, formula in parts.formulas()}
    for _, formula in parts.formulas():
        formula.getparent().remove(formula)
    assert errors(parts.save(tmp_path / "book.xlsx"), "overwritten") == cells


def test_a_name_repointed_or_deleted_is_found_at_its_cell(tmp_path):
    for name, text in (("npsha", "Duty!$Z$1"), ("flow", "300"), ("check_npsh", None)):
        parts = Parts(template())
        place, element = parts.named(name), parts.name(name)
        element.text = text
        if text is None:
            element.getparent().remove(element)
        assert errors(parts.save(tmp_path / "book.xlsx"), "overwritten") == {place}


def test_a_sheets_own_name_that_hides_the_templates_is_found(tmp_path):
    book = openpyxl.load_workbook(template())
    book["Duty"].defined_names["npshr"] = DefinedName("npshr", attr_text="1")
    book.save(tmp_path / "book.xlsx")
    assert errors(tmp_path / "book.xlsx", "overwritten") == {Parts(template()).named("npshr")}


def test_removing_the_stamp_or_adding_an_export_sheet_hides_nothing(tmp_path):
    book, place = openpyxl.load_workbook(template()), Parts(template()).named
    book.create_sheet("pumpxl export")
    for name, value in (("pumpxl_template", None), ("pumpxl_format", None), ("shaft_power", 12)):
        book["Duty"][place(name)[1]] = value
    book.save(tmp_path / "book.xlsx")
    assert errors(tmp_path / "book.xlsx", "overwritten") == {place("shaft_power")}


def test_a_check_typed_over_is_not_shown_as_a_pass(tmp_path):
    parts = Parts(template())
    audit = audit_workbook(parts.type_over(*parts.named("check_npsh"), "PASS").save(tmp_path / "book.xlsx"))
    assert {check.name: check.reading for check in audit.checks}["check_npsh"] == "overwritten"


def test_a_renamed_sheet_and_its_copy_are_both_compared(tmp_path):
    book, place = openpyxl.load_workbook(template()), Parts(template()).named
    copy = book.copy_worksheet(book["Duty"])
    book["Duty"].title, copy.title = "First", "Second"
    for name, defined in book.defined_names.items():
        copy.defined_names[name] = DefinedName(name, attr_text=defined.attr_text.replace("Duty!", "Second!"))
        defined.attr_text = defined.attr_text.replace("Duty!", "First!")
    book.save(tmp_path / "book.xlsx")
    assert found(tmp_path / "book.xlsx") == []
    copy[place("npsha")[1]] = 30
    book.save(tmp_path / "book.xlsx")
    assert errors(tmp_path / "book.xlsx", "overwritten") == {("Second", place("npsha")[1])}


def test_a_formula_in_an_input_and_notes_beside_the_page_are_allowed(tmp_path):
    book = openpyxl.load_workbook(template())
    book.create_sheet("Process")["A1"] = 150
    book["Duty"][Parts(template()).named("flow")[1]] = "=2*Process!A1"
    book["Duty"]["AF3"], book["Duty"]["AF4"] = "My own note", "=shaft_power*1.1"
    book.save(tmp_path / "book.xlsx")
    assert found(tmp_path / "book.xlsx") == []


def test_a_deleted_sheet_is_one_finding_of_its_own(tmp_path):
    book = openpyxl.load_workbook(template("system-curve"))
    del book["Working"]
    book.save(tmp_path / "book.xlsx")
    messages = [each.message for each in audit_workbook(tmp_path / "book.xlsx").findings]
    assert sum("sheet Working was deleted" in message for message in messages) == 1


def test_a_templates_warning_of_extrapolation_is_a_finding(cli, tmp_path):
    cli("fill", "large-unit-sizing", "--set", "level_variation=12", "-o", tmp_path / "book.xlsx")
    cell = Parts(tmp_path / "book.xlsx").named("warning_head_range")[1]
    assert (cell, "out-of-range", "warning") in found(tmp_path / "book.xlsx")


def test_a_newer_format_is_unverified(tmp_path):
    parts = Parts(template())
    audit = audit_workbook(parts.set_saved(*parts.named("pumpxl_format"), 99).save(tmp_path / "book.xlsx"))
    assert audit.verdict == "unverified" and "Upgrade" in audit.findings[0].message


@every_template
@pytest.mark.parametrize("flags", [(), ("--values",)])
def test_an_exported_copy_is_unverified_and_not_tampered_with(cli, tmp_path, name, flags):
    assert cli("export", template(name), *flags, "-o", tmp_path / "plain.xlsx").status == 0
    assert {finding[1:] for finding in found(tmp_path / "plain.xlsx")} == {("unverified", "warning")}


def test_an_exported_copy_typed_over_is_still_found(cli, tmp_path):
    cli("export", template(), "-o", tmp_path / "plain.xlsx")
    parts = Parts(tmp_path / "plain.xlsx")
    parts.type_over(*parts.named("shaft_power"), 12).save(tmp_path / "plain.xlsx")
    assert errors(tmp_path / "plain.xlsx", "overwritten") == {parts.named("shaft_power")}


@pytest.mark.parametrize("moved", [False, True])
def test_an_export_of_a_template_that_was_spelt_anew_or_moved_is_not_tampered_with(cli, tmp_path, moved):
    parts = Parts(template("system-curve"))
    for _, formula in parts.formulas():
        formula.text = re.sub(r"(?<=[,(])(TRUE|FALSE)(?=[,)])", r"\1()", formula.text)
    for sheet in parts.sheets if moved else ():
        parts.insert(sheet, row=1)
    assert errors(parts.save(tmp_path / "book.xlsx"), "overwritten") == set()
    done = cli("export", tmp_path / "book.xlsx", "-o", tmp_path / "plain.xlsx")
    assert "guarded" in done.out and errors(tmp_path / "plain.xlsx", "overwritten") == set()
