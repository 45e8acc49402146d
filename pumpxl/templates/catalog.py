"""The templates as released.

Every format ever released stays in `formats/`, because an audit compares an old workbook with the
very formulas it started from. A change to formulas or names is a new format and a new file.
"""

from functools import cache
from pathlib import Path
from xml.etree import ElementTree
from zipfile import ZipFile

from pumpxl.calls.cells import Cell
from pumpxl.workbook import Workbook

TEMPLATES = {"system-curve": 2, "large-unit-sizing": 2, "pump-duty": 2}
"""Each template's current format."""

EXPORT_SHEET = "pumpxl export"
"""The sheet that an export adds, by which a copy is known."""

FORMATS = Path(__file__).with_name("formats")
_ENOUGH_NAMES = 0.7


def format_path(name: str, version: int) -> Path:
    return FORMATS / f"{name}-{version}.xlsx"


def pristine(name: str, version: int) -> Path | None:
    """The workbook as it was released, or None for a format that this release does not know."""
    return format_path(name, version) if 1 <= version <= TEMPLATES.get(name, 0) else None


def recognise(book: Workbook) -> tuple[str, int] | None:
    """The template and format that a workbook came from, if any.

    The stamp in the title block can be deleted or typed over, so the defined names have the last word.
    """
    by_names = _by_names(book)
    name, version = _named_value(book, "pumpxl_template"), _named_value(book, "pumpxl_format")
    if not isinstance(name, str) or name not in TEMPLATES or (by_names and by_names[0] != name):
        return by_names
    if isinstance(version, float) and version >= 1 and version.is_integer():
        return name, int(version)
    return by_names or (name, 1)


def _by_names(book: Workbook) -> tuple[str, int] | None:
    present = {defined.name.casefold() for defined in book.names}
    shares = {
        (name, version): len(present & _names(name, version)) / len(_names(name, version))
        for name, newest in TEMPLATES.items()
        for version in range(1, newest + 1)
    }
    likeliest = max(shares, key=shares.__getitem__)
    return likeliest if shares[likeliest] >= _ENOUGH_NAMES else None


def _named_value(book: Workbook, name: str) -> Cell:
    defined = book.find_name(name)
    area = book.resolve(defined) if defined else None
    return book.value(area.first) if area else None


@cache
def _names(name: str, version: int) -> frozenset[str]:
    """Read from the one small part, since every workbook that is filled or audited comes by here."""
    with ZipFile(format_path(name, version)) as package:
        root = ElementTree.fromstring(package.read("xl/workbook.xml"))
    names = (element.attrib["name"] for element in root.iterfind(".//{*}definedName"))
    return frozenset(name for name in names if not name.startswith("_xlnm"))
