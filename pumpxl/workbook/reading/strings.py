"""Text cells: the shared table of strings, and text held in the cell itself."""

import re

from pumpxl.workbook import limits
from pumpxl.workbook.package import markup
from pumpxl.workbook.package.archive import Package

_PHONETIC = re.compile(rb"<(?:[\w.-]+:)?rPh\b.*?</(?:[\w.-]+:)?rPh\s*>", re.DOTALL)
_RUN = re.compile(rb"<(?:[\w.-]+:)?t" + markup.ATTRIBUTES + rb">([^<]*)<")


def rich_text(written: bytes) -> str:
    """The text of a string item, without its formatting or phonetic guide."""
    if b"rPh" in written:
        written = _PHONETIC.sub(b"", written)
    return markup.decode(markup.unescape(b"".join(_RUN.findall(written))))


def read_shared_strings(package: Package, workbook_part: str) -> list[str]:
    for part in package.related(workbook_part, "sharedStrings"):
        data = package.plain_xml(part)
        item = (markup.prefix_of(data, b"sst") or b"") + b"si"
        if data.count(b"<" + item) > limits.CELLS:
            raise package.too_large(f"It holds more than {limits.CELLS:,} pieces of text")
        tag = re.escape(item)
        items = re.finditer(rb"<%s%s(?:/>|>(.*?)</%s\s*>)" % (tag, markup.ATTRIBUTES, tag), data, re.DOTALL)
        return [rich_text(found[1] or b"") for found in items]
    return []
