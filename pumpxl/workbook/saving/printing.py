"""A sheet's paper and the heights of its rows, changed in its XML with every other byte left."""

import math
import re
import textwrap

from pumpxl.workbook.address import Area
from pumpxl.workbook.package import markup

_TALLEST, _ONE_LINE = 409, 13.5
_USUAL_WIDTH, _USUAL_HEIGHT = 8.43, 15.0


def _tag(name: bytes) -> re.Pattern[bytes]:
    return re.compile(rb"<(?:[\w.-]+:)?" + name + rb"(?=[\s/>])(" + markup.ATTRIBUTES + rb")")


def _with(data: bytes, found: re.Match[bytes], **values: object) -> bytes:
    written = found[1]
    for name, value in values.items():
        written = re.sub(rb"""\s%s\s*=\s*["'][^"']*["']""" % name.encode(), b"", written)
        written = written.rstrip() + f' {name}="{value}"'.encode()
    return data[: found.start(1)] + written + data[found.end(1) :]


def with_paper(data: bytes, size: int) -> bytes:
    """A sheet that was never set up for printing is left to the printer."""
    for found in reversed(list(_tag(b"pageSetup").finditer(data))):
        data = _with(data, found, paperSize=size)
    return data


def with_room(data: bytes, area: Area, text: str, font_size: float) -> bytes:
    """Excel does not fit a row to text that wraps in merged cells."""
    widths = dict.fromkeys(range(area.left, area.right + 1), _USUAL_WIDTH)
    for found in _tag(b"col").finditer(data, 0, data.find(b"sheetData")):
        column = markup.attributes(found[1])
        if "width" in column:
            widths |= {at: float(column["width"]) for at in widths if int(column["min"]) <= at <= int(column["max"])}
    # A width is in digits of 11-point type. Running text is narrower, but Excel wraps early.
    letters = max(math.floor(sum(widths.values()) * 11.9 / font_size), 1)
    lines = sum(len(textwrap.wrap(line, letters)) or 1 for line in text.split("\n"))
    points = min(lines * font_size * 1.25 + 1.5, _TALLEST)
    row = _tag(rb"""row(?=[^>]*\sr=["']%d["'])""" % area.top).search(data)
    if row is None:
        return data
    height = float(markup.attributes(row[1]).get("ht", _USUAL_HEIGHT))
    points = max(points, min(height, _ONE_LINE))
    return data if points == height else _with(data, row, ht=points, customHeight=1)
