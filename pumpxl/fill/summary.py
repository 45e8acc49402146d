"""The summary of an equipment list: a row for each case, with its verdict, inputs and results."""

import io
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.utils import get_column_letter

from pumpxl.fill.equipment_list import Case
from pumpxl.fill.printout import remarks, verdict, with_unit
from pumpxl.fill.report import Data
from pumpxl.templates.layout import look
from pumpxl.workbook import write_atomically

_NOT_XML = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
_LEADING = {"Row": 6, "Tag": 18, "Verdict": 11, "Remarks": 60, "File": 22}


def write_summary(path: Path, cases: Sequence[Case], notes: Sequence[str]) -> None:
    workbook = Workbook()
    sheet = workbook.active
    sheet.title = "Summary"
    values = [_values(case) for case in cases]
    headings = list(dict.fromkeys(heading for row in values for heading in row))
    for column, heading in enumerate([*_LEADING, *headings], 1):
        _write(sheet.cell(1, column), heading, look.HEADING.but(align="left" if heading in _LEADING else "right"))
        sheet.column_dimensions[get_column_letter(column)].width = _LEADING.get(heading, 14)
    sheet.row_dimensions[1].height = 40
    for number, (case, row) in enumerate(zip(cases, values, strict=True), 2):
        leading = (
            case.row,
            case.tag,
            verdict(case),
            "\n".join([*remarks(case), *_not_given(case)]),
            case.output.name if case.output else "",
        )
        for column, value in enumerate(leading, 1):
            _write(sheet.cell(number, column), value, look.LABEL)
        for column, heading in enumerate(headings, len(_LEADING) + 1):
            value, number_format = row.get(heading, (None, look.GENERAL))
            _write(sheet.cell(number, column), value, look.VALUE).number_format = number_format
    look.colour_outcomes(sheet, f"C2:C{len(cases) + 1}")
    sheet.freeze_panes = "C2"
    sheet.page_setup.orientation, sheet.print_title_cols, sheet.print_title_rows = "landscape", "A:B", "1:1"
    _write_notes(workbook.create_sheet("Notes"), notes)
    buffer = io.BytesIO()
    workbook.save(buffer)
    write_atomically(path, buffer.getvalue())


def _not_given(case: Case) -> list[str]:
    """A PASS may rest on a sample's value."""
    count = len(case.report["left_at_sample"]) if case.report else 0
    return [f"Inputs not given: {count}. See Notes."] if count else []


def _write_notes(sheet: Any, notes: Sequence[str]) -> None:
    sheet.column_dimensions["A"].width = 110
    copied = "The values on the Summary sheet are copies. They do not follow later changes to the workbooks."
    for number, note in enumerate([copied, *notes], 1):
        _write(sheet.cell(number, 1), note, look.LABEL)


def _values(case: Case) -> dict[str, tuple[Any, str]]:
    if case.report is None:
        return {}
    inputs = {
        name: each
        for name, each in case.report["inputs"].items()
        if each["set"] and "columns" not in each and name != "tag"
    }
    entries = inputs | case.report["results"]
    return {with_unit(name, each): (each["value"], _number_format(each)) for name, each in entries.items()}


def _number_format(entry: Data) -> str:
    value = entry["value"]
    if entry["percent"]:
        return look.PERCENT
    if not isinstance(value, float) or value.is_integer():
        return look.GENERAL
    return look.ONE if abs(value) >= 1000 else look.TWO if abs(value) >= 1 else look.FOUR


def _write(cell: Any, value: Any, style: look.Style) -> Any:
    if isinstance(value, str):
        cell.value = _NOT_XML.sub(" ", value)
        cell.data_type = "s"  # or a tag that begins with = would become a formula
    else:
        cell.value = value
    style.apply(cell)
    return cell
