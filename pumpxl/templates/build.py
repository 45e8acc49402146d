"""Build the templates from their code: `python -m pumpxl.templates.build workbooks`."""

import sys
from pathlib import Path

from pumpxl.templates.catalog import PAPER, TEMPLATES, format_path
from pumpxl.templates.layout.book import Book
from pumpxl.templates.layout.packing import packed_as_template
from pumpxl.templates.sheets import large_unit, pump_duty, pump_selection, system_curve
from pumpxl.workbook import Editor, open_workbook, recalculate, write_atomically

_SHEETS = {
    "system-curve": (system_curve.write, "System curve", "PUMP"),
    "large-unit-sizing": (large_unit.write, "Large unit sizing", "USBR"),
    "pump-duty": (pump_duty.write, "Pump duty", "PUMP"),
    "pump-selection": (pump_selection.write, "Pump selection", "PUMP"),
}


def uncalculated(name: str) -> bytes:
    write, title, family = _SHEETS[name]
    book = Book(name, TEMPLATES[name], title, family)
    write(book)
    workbook = book.finish()
    for sheet in workbook:
        sheet.page_setup.paperSize = PAPER[book.system]
    return packed_as_template(workbook, title)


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
