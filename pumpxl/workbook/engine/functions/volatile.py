"""Functions whose result depends on more than their arguments: the clock, the program, regional settings."""

import re

from pumpxl.workbook.engine.evaluator import REGIONAL, Evaluator
from pumpxl.workbook.engine.functions.table import FUNCTIONS, Body, replaces
from pumpxl.workbook.engine.interruptions import Uncomputable
from pumpxl.workbook.engine.library import VALUE, Item, format_value

_LITERAL = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].')
_FITS_AND_SOLVERS = ("LINEST", "LOGEST", "TREND", "GROWTH", "MDETERM", "IRR", "XIRR", "RATE", "YIELD", "CONVERT")
_DAYS_FROM_1900_TO_1904 = 1462


@replaces("NOW", "TODAY", "RAND", "RANDBETWEEN", "RANDARRAY")
def _volatile(general: Body, run: Evaluator, *items: Item) -> Item:
    run.volatile = True
    return general(run, *items)


@replaces(
    *_FITS_AND_SOLVERS, *(name for name in FUNCTIONS if re.search("INV|DIST|BESSEL|GAMMA|GAUSS|CONFIDENCE", name))
)
def _approximate(general: Body, run: Evaluator, *items: Item) -> Item:
    run.approximate = True
    return general(run, *items)


@replaces("CELL")
def _cell(general: Body, run: Evaluator, kind: Item, *place: Item) -> Item:
    if isinstance(kind, str) and kind.lower() == "filename":
        raise Uncomputable('It uses CELL("filename"), which depends on where Excel opens the file.')
    return general(run, kind, *place)


@replaces("TEXT")
def _text(general: Body, run: Evaluator, value: Item, code: Item) -> Item:
    bare = _LITERAL.sub("", run.text(code)).lower()
    if re.search(r"[a-df-z]|0,0{1,2}(?!0)|#\.#", bare):
        run.unsure = REGIONAL
    sections = re.sub(r"s\.0+|general", "", bare).split(";")
    if type(value) is float and any(re.search("[dmyhs]", each) and re.search("[0#?]", each) for each in sections):
        return VALUE  # as for "0.0 m", where m is a month
    if run.epoch_1904 and type(value) is float:
        is_date = re.search("[dy]|mmm", bare) and "general" not in bare
        return format_value(value + _DAYS_FROM_1900_TO_1904 * bool(is_date), run.text(code))
    return general(run, value, code)


@replaces("DATEVALUE", "DOLLAR", "FORMULATEXT")
def _regional(general: Body, run: Evaluator, *items: Item) -> Item:
    run.unsure = REGIONAL
    return general(run, *items)
