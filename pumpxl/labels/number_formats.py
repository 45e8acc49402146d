"""What a cell's number format says about its number."""

import re
from datetime import date

from pumpxl.errors import InputError
from pumpxl.units.wording import quoted
from pumpxl.workbook import calendar_day, serial_of

_LITERAL = re.compile(r'"[^"]*"|\\.|\[[^\]]*\]|[_*].')


def is_percent(number_format: str) -> bool:
    return "%" in _LITERAL.sub("", number_format)


def is_date(number_format: str) -> bool:
    return bool(re.search("[dy]|mmm", _LITERAL.sub("", number_format), re.IGNORECASE))


def suffix(number_format: str) -> str:
    """The unit in a format such as 0.0 "gpm"."""
    found = re.search(r'"([^"]+)"$', number_format.partition(";")[0])
    return found[1].strip() if found else ""


def date_text(serial: float, date_1904: bool) -> str:
    try:
        return "{:04}-{:02}-{:02}".format(*calendar_day(serial, date_1904))
    except (ValueError, OverflowError):
        return f"{serial:.15g}"


def date_serial(text: str, date_1904: bool) -> float:
    try:
        day = date.fromisoformat(text)
    except ValueError:
        raise InputError(
            f"{quoted(text)} is not a date that can be read only one way; write it as 2026-03-31."
        ) from None
    return serial_of(day, date_1904)
