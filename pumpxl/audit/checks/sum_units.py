"""The units of a sum. Adding an atmosphere or 273 is a conversion, after which the datum is not the one it was."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from pumpxl.units import Unit
from pumpxl.workbook import Address

_BAROMETER = (50e3, 110e3)
_LEAST_SCALE_SHIFT = 32


class Carried(NamedTuple):
    """`by` is the function that gave a value its unit. It is empty where only a label at `origin` says so."""

    unit: Unit
    origin: Address
    by: str = ""


Units = tuple[Carried, ...]


class Term(NamedTuple):
    """`number` is None where it is not plain to see."""

    units: Units
    number: float | None
    subtracted: bool = False


def distinct(units: Iterable[Carried]) -> Units:
    first: dict[tuple[Unit, bool], Carried] = {}
    for each in units:
        first.setdefault((each.unit, bool(each.by)), each)
    return tuple(first.values())


def added(terms: Sequence[Term]) -> Units:
    found = []
    for term in terms:
        for each in term.units:
            others = (other for other in terms if other is not term)
            if each.unit.dimension == "temperature":
                if all(other.number is not None and abs(other.number) < _LEAST_SCALE_SHIFT for other in others):
                    found.append(each)
            elif each.unit.datum and _loses_datum(each.unit, term, others):
                found.append(each._replace(unit=replace(each.unit, datum="")))
            else:
                found.append(each)
    return distinct(found)


def _loses_datum(unit: Unit, term: Term, others: Iterable[Term]) -> bool:
    if term.subtracted:
        return True
    for other in others:
        datums = _datums(other)
        barometric = other.number is None or _BAROMETER[0] <= abs(other.number * unit.scale) <= _BAROMETER[1]
        if other.subtracted and (barometric or datums):
            return True
        if unit.datum == "gauge" and ("absolute" in datums or (barometric and not datums)):
            return True
        if unit.datum == "absolute" and barometric and (other.number or 0) < 0:
            return True
    return False


def _datums(term: Term) -> set[str]:
    return {each.unit.datum for each in term.units if each.unit.datum}
