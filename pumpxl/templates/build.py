"""Build the templates from their code: `python -m pumpxl.templates.build workbooks`."""

import io
import sys
from datetime import datetime
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from openpyxl.writer.excel import ExcelWriter

from pumpxl.templates.catalog import PAPER, TEMPLATES, format_path
from pumpxl.templates.layout.book import Book
from pumpxl.templates.sheets import large_unit, pump_duty, pump_selection, system_curve
from pumpxl.workbook import Editor, open_workbook, recalculate, write_atomically

_SHEETS = {
    "system-curve": (system_curve.write, "System curve", "PUMP"),
    "large-unit-sizing": (large_unit.write, "Large unit sizing", "USBR"),
    "pump-duty": (pump_duty.write, "Pump duty", "PUMP"),
    "pump-selection": (pump_selection.write, "Pump selection", "PUMP"),
}
_CURRENT_ENGINE = 191029
_EPOCH = datetime(2026, 1, 1)  # so that the same code gives the same bytes


def uncalculated(name: str) -> bytes:
    write, title, family = _SHEETS[name]
    book = Book(name, TEMPLATES[name], title, family)
    write(book)
    workbook = book.finish()
    for sheet in workbook:
        sheet.page_setup.paperSize = PAPER[book.system]
    properties = workbook.properties
    properties.title, properties.creator, properties.created, properties.modified = title, "pumpxl", _EPOCH, _EPOCH
    # Recalculating on opening would turn every saved value into #NAME? for a reader with no add-in.
    # Excel also recalculates a file that an older calculation engine saved.
    workbook.calculation.fullCalcOnLoad, workbook.calculation.calcId = None, _CURRENT_ENGINE
    buffer = io.BytesIO()
    ExcelWriter(workbook, ZipFile(buffer, "w")).save()
    return _undated(buffer)


def _undated(package: io.BytesIO) -> bytes:
    buffer = io.BytesIO()
    with ZipFile(package) as source, ZipFile(buffer, "w") as target:
        for part in source.namelist():
            target.writestr(ZipInfo(part), source.read(part), ZIP_DEFLATED)
    return buffer.getvalue()


def build(name: str) -> bytes:
    """With every value and chart point saved."""
    book = open_workbook(uncalculated(name))
    editor = Editor(book)
    editor.apply(recalculate(book))
    editor.cache_charts()
    return editor.to_bytes()


def main(folder: Path) -> None:
    for name, version in TEMPLATES.items():
        data = build(name)
        for path in (format_path(name, version), folder / f"{name}.xlsx"):
            path.parent.mkdir(exist_ok=True)
            write_atomically(path, data)


if __name__ == "__main__":
    main(Path(sys.argv[1] if len(sys.argv) > 1 else "workbooks"))
