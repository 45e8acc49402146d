"""Which of a table's columns are inputs. A misspelt one stops the reading; the others are left out, with a note."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from pumpxl.errors import FileError, InputError
from pumpxl.labels.headings import Heading, Vocabulary, read_unit, spelling, unit_or_none
from pumpxl.tables.decimal_marks import is_numeral
from pumpxl.tables.grids import Entry
from pumpxl.tables.model import Wanted
from pumpxl.units.wording import quoted

Columns = dict[int, Heading]

_PRESSURE_RISE = re.compile(r"diff[a-z]*press.*|pressure(diff.*|rise)|(d|δ|delta)p")


def entry_at(cells: Sequence[Entry], place: int) -> Entry:
    return cells[place] if place < len(cells) else ""


def with_unit_row(path: Path, columns: Columns, cells: Sequence[Entry], wanted: Wanted) -> Columns | None:
    """The headings with the units in the row under them, or None if that row is not one of units."""
    under = [entry_at(cells, place) for place, heading in columns.items() if heading.name in wanted.numeric]
    if any(map(is_numeral, under)) or not any(map(unit_or_none, under)):
        return None
    return {place: _with_unit(path, heading, str(entry_at(cells, place))) for place, heading in columns.items()}


def _with_unit(path: Path, heading: Heading, text: str) -> Heading:
    try:
        unit = read_unit(text)
    except InputError as error:
        return replace(heading, fault=str(error))
    if unit and heading.unit and not unit.same_size(heading.unit):
        raise FileError(path, f"Column {quoted(heading.text)} has {unit.label} under its heading. Keep one unit.")
    return replace(heading, unit=unit or heading.unit)


def with_bare_flow(columns: Columns, wanted: Wanted) -> Columns:
    """American schedules head the flow with no more than "GPM"."""
    name = wanted.vocabulary.find("flow")
    units = {place: unit_or_none(heading.text) for place, heading in columns.items() if not heading.name}
    place = next((place for place, unit in units.items() if unit and unit.dimension == "flow"), None)
    if place is None or any(heading.name == name for heading in columns.values() if heading.name):
        return columns
    return {**columns, place: replace(columns[place], name=name, unit=units[place])}


def input_columns(path: Path, columns: Columns, wanted: Wanted) -> dict[str, int]:
    """The place of each input's column."""
    used: dict[str, int] = {}
    for place in sorted(columns, key=lambda place: wanted.vocabulary.rank(columns[place].stem)):
        heading = columns[place]
        if heading.name in wanted.numeric and heading.fault:
            raise FileError(path, f"Column {quoted(heading.text)}: {heading.fault}")
        if heading.name in used and (
            heading.name in wanted.numeric or spelling(heading.stem) == spelling(columns[used[heading.name]].stem)
        ):
            both = f"{quoted(columns[used[heading.name]].text)} and {quoted(heading.text)}"
            raise FileError(path, f"Columns {both} are both {heading.name}. Remove one, or leave it out with --ignore.")
        if heading.name:
            used.setdefault(heading.name, place)
    return dict(sorted(used.items(), key=lambda pair: pair[1]))


def pass_over(
    path: Path, others: Mapping[Heading, Sequence[Entry]], wanted: Wanted, used: Collection[str]
) -> list[str]:
    """Notes of the columns that are not inputs. Raises `FileError` for any that the table cannot do without."""
    missing = [name for name in wanted.vocabulary.names if name not in used and name not in wanted.settled]
    results = Vocabulary(wanted.results)
    doubts, hints = [], []
    for heading, entries in others.items():
        if results.find(heading.stem, strictly=True):
            continue
        if "head" in missing and "discharge_level" in missing and _PRESSURE_RISE.fullmatch(spelling(heading.stem)):
            doubts.append(f"Column {quoted(heading.text)} is a pressure; the sheet needs the head, in m or ft.")
            continue
        near = _lookalike(heading, entries, wanted, missing)
        if name := _misspelt(heading, entries, wanted, missing) or _needed(heading, entries, wanted, missing, near):
            doubts.append(f"Column {quoted(heading.text)} is not an input; did you mean {name}?")
        elif near:
            hints.append(f"The input nearest in name to {quoted(heading.text)} is {near}, which was not given.")
    if doubts:
        remedy = "Rename the column, or leave it out with --ignore and its heading."
        raise FileError(path, " ".join([*doubts, remedy]))
    listed = ", ".join(heading.text for heading in others)
    return [f"Columns of {path.name} that are not inputs were left out: {listed}.", *hints] if others else []


def _misspelt(heading: Heading, entries: Sequence[Entry], wanted: Wanted, missing: Sequence[str]) -> str:
    name = wanted.vocabulary.misspelt(heading.stem)
    # "Unit" is more often the part of the plant.
    if name == "units" and not {"us", "si"} & {str(entry).casefold() for entry in entries}:
        return ""
    return name if name in missing and (name not in wanted.numeric or any(map(is_numeral, entries))) else ""


def _lookalike(heading: Heading, entries: Sequence[Entry], wanted: Wanted, missing: Sequence[str]) -> str:
    """A missing number whose name is like the column's, and whose unit could be."""
    near = wanted.vocabulary.nearest(heading.stem, 0.72)
    if near not in missing or near not in wanted.numeric or not any(map(is_numeral, entries)):
        return ""
    # An input with no dimension of its own may take a percentage or, as the specific gravity does, a density.
    dimension = heading.unit.dimension if heading.unit else ""
    return near if dimension in ("", "ratio", "density", wanted.numeric[near]) else ""


def _needed(heading: Heading, entries: Sequence[Entry], wanted: Wanted, missing: Sequence[str], near: str) -> str:
    """A number that the column may be meant for, where going on without it would make no sense."""
    if not any(map(is_numeral, entries)):
        return ""
    if all(name in missing for name in wanted.numeric):
        return near or Vocabulary(wanted.numeric).nearest(heading.stem)
    needed = [name for group in wanted.needs if set(group) <= set(missing) for name in group]
    if near and (near in needed or wanted.in_order):  # the file of a curve or of pipe runs holds little else
        return near
    return next((name for name in needed if heading.unit and wanted.numeric[name] == heading.unit.dimension), "")
