"""Where the library's functions differ from values that Excel saved."""

import re
from functools import partial

from pumpxl.workbook.engine.evaluator import Evaluator
from pumpxl.workbook.engine.functions.table import FUNCTIONS, Body, family, replaces
from pumpxl.workbook.engine.interruptions import Uncomputable
from pumpxl.workbook.engine.library import EMPTY, NA, NUM, VALUE, Error, Item, Kind, Reference, from_file

# The functions that came from the Analysis ToolPak take no TRUE or FALSE for a number.
_TOOLPAK = family(
    r"BESSEL.|ERFC?(\.PRECISE)?|DELTA|GESTEP|MROUND|QUOTIENT|IS(ODD|EVEN)|SQRTPI|FACTDOUBLE"
    r"|SERIESSUM|(BIN|DEC|HEX|OCT)2...|EDATE|EOMONTH|WEEKNUM|YEARFRAC|(WORKDAY|NETWORKDAYS)(\.INTL)?"
    r"|EFFECT|NOMINAL|DOLLAR(DE|FR)|TBILL.*|CUM(IPMT|PRINC)"
)
# Units that Excel's CONVERT knows and the library lacks, with any prefix.
_RARE_UNIT = re.compile(r"(ly|Pica|Picapt)[23]|.+(ang[23]|kel|K)")

# It counts the days of a coupon period otherwise than Excel, and so gives near misses.
del FUNCTIONS["ACCRINT"]


@replaces(*_TOOLPAK)
def _numbers_only(general: Body, run: Evaluator, *items: Item) -> Item:
    return VALUE if bool in map(type, items) else general(run, *items)


def _passing_errors(general: Body, run: Evaluator, *items: Item) -> Item:
    """ROW of a deleted range is #REF!, as is everything else of it."""
    return items[0] if items and isinstance(items[0], Error) else general(run, *items)


def _of_reference(general: Body, run: Evaluator, item: Item) -> Item:
    return general(run, item) if type(item) is Reference else item if isinstance(item, Error) else VALUE


replaces("ROW", "COLUMN", "SHEET", "DATEVALUE", "TIMEVALUE")(_passing_errors)
replaces("ISFORMULA", "FORMULATEXT", "AREAS", kinds=(Kind.RANGE,))(_of_reference)


@replaces("FORMULATEXT")
def _as_typed(general: Body, run: Evaluator, item: Item) -> Item:
    text = general(run, item)
    return from_file(text) if isinstance(text, str) else text


@replaces("CONVERT")
def _convert(general: Body, run: Evaluator, number: Item, *units: Item) -> Item:
    names = [re.sub(r"\^([23])$", r"\1", run.text(unit)) for unit in units]
    value = general(run, number, *names)
    if value == NA and (rare := next(filter(_RARE_UNIT.fullmatch, names), None)):
        raise Uncomputable(f'It gives CONVERT the unit "{rare[:20]}", which pumpxl does not know.')
    return value


@replaces("SEQUENCE")
def _sequence(general: Body, run: Evaluator, rows: Item, *items: Item) -> Item:
    return general(run, 1.0 if rows is EMPTY else rows, *items)


@replaces("WRAPROWS", "WRAPCOLS")
def _wrap(general: Body, run: Evaluator, cells: Item, length: Item, *padding: Item) -> Item:
    """A single line is not padded."""
    vector = run.array_of(cells)
    return general(run, cells, min(run.number(length), float(vector.height * vector.width)), *padding)


@replaces("GCD", "LCM", "MULTINOMIAL")
def _of_whole_numbers(general: Body, run: Evaluator, *items: Item) -> Item:
    """Excel does not pass over text and blanks here, as the library does."""
    cells = [cell for item in items for cell in run.array_of(item).items()]
    if any(type(cell) is not float and not isinstance(cell, Error) for cell in cells):
        raise Uncomputable("It gives GCD, LCM or MULTINOMIAL a cell that is not a number.")
    return general(run, *items)


@replaces("PMT")
def _payment(general: Body, run: Evaluator, rate: Item, *items: Item) -> Item:
    return NUM if run.number(rate) <= -1 else general(run, rate, *items)


def _whole_periods(name: str, places: slice, general: Body, run: Evaluator, *items: Item) -> Item:
    if any(type(item) is float and not item.is_integer() for item in items[places]):
        raise Uncomputable(f"It gives {name} a fraction of a period, which pumpxl does not treat as Excel does.")
    return general(run, *items)


for _name in ("CUMIPMT", "CUMPRINC", "DB", "DDB"):
    replaces(_name)(partial(_whole_periods, _name, slice(3, 4 if _name == "DDB" else 5)))
