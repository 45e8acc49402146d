"""Excel's option "Set precision as displayed", which rounds each result as its number format does."""

import re
from decimal import ROUND_HALF_UP, Context, Decimal

from pumpxl.calls.cells import Cell

_DECORATION = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].')
_NUMBER = re.compile(r"[^0#?.]*[0#?,]*?(?:\.([0#?]*))?(,*)(E[-+]0+)?[^0#?/]*", re.I)
_WIDE = Context(prec=800, rounding=ROUND_HALF_UP)


def as_displayed(value: Cell, number_format: str) -> Cell:
    if type(value) is not float:
        return value
    sections = _DECORATION.sub("", number_format).split(";")
    section = sections[1 if value < 0 and len(sections) > 1 else 0]
    found = _NUMBER.fullmatch(section)
    if not found or not re.search("[0#?]", section) or re.search("[dhmsy]", section, re.I):
        return value
    exact = Decimal(f"{value:.15g}")
    places = len(found[1] or "") + 2 * section.count("%") - 3 * len(found[2]) - (exact.adjusted() if found[3] else 0)
    return float(_WIDE.quantize(exact, Decimal(1).scaleb(-places))) + 0.0
