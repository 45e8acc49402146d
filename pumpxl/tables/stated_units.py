"""Units that a table states in a column of their own, and those that it leaves out."""

import math
import re
from collections.abc import Mapping, Sequence

from pumpxl.errors import FileError
from pumpxl.labels.headings import unit_or_none
from pumpxl.tables.columns import Columns, entry_at
from pumpxl.tables.grids import Entry
from pumpxl.tables.model import Table, Wanted
from pumpxl.units import Unit
from pumpxl.units.constants import GRAVITY
from pumpxl.units.wording import quoted

_OF_UNITS = re.compile(r"(?i)(.*?)[\s_(]*(?:units?|uom)\)?")
_BARE_NUMBER = re.compile(r"[-+\d.,' ]*\d[.,]?")
_BY_SYSTEM = frozenset({"flow", "length", "pressure", "temperature", "power", "velocity"})


def unit_columns(
    columns: Columns, used: Mapping[str, int], rows: Sequence[Sequence[Entry]], wanted: Wanted
) -> dict[str, int]:
    """For an input, the place of its "Flow unit", or of a "Unit" after it that is not a part of the plant."""
    found, names = {}, {place: name for name, place in used.items()}
    for place, heading in columns.items():
        if place in names or not (words := _OF_UNITS.fullmatch(heading.text)):
            continue
        name = wanted.vocabulary.find(words[1]) if words[1] else names.get(place - 1, "")
        units = filter(None, (unit_or_none(entry_at(cells, place)) for cells in rows))
        fits = words[1] or any(unit.dimension == wanted.numeric.get(name) for unit in units)
        if fits and name in used and name in wanted.numeric:
            found[name] = place
    return found


def refuse_bare_columns(table: Table, units: Mapping[str, Unit | None]) -> None:
    """Beside "Head (m)", a bare "NPSHR" is hardly in the feet of a US sheet."""
    stated = [
        (heading, unit)
        for name, heading in table.headings.items()
        for unit in {table.unit(row, name) for row in table.rows}
        if unit and unit.dimension in _BY_SYSTEM
    ]
    for name, heading in table.headings.items():
        taken = units.get(name)
        if not (stated and taken and taken.dimension in _BY_SYSTEM):
            continue
        bare = any(_is_bare(row.cells.get(name, "")) and not table.unit(row, name) for row in table.rows)
        if bare and all(_is_metric(unit) != _is_metric(taken) for _, unit in stated):
            other = f"{quoted(stated[0][0].text)} is in {stated[0][1].label}"
            cause = f"Column {quoted(heading.text)} has no unit and would be read in {taken.label}, though {other}."
            raise FileError(table.path, f"{cause} Put its unit in its heading, or say which with --units.")


def _is_bare(entry: Entry) -> bool:
    """Zero is the same in any unit but of temperature, where nobody means it."""
    return entry not in (0, "0") and (isinstance(entry, float) or bool(_BARE_NUMBER.fullmatch(str(entry))))


def _is_metric(unit: Unit) -> bool:
    """A power of ten, perhaps per minute, hour or day, or times a weight."""
    powers = (math.log10(abs(unit.scale) * factor) for factor in (1, 60, 3600, 86400, 1 / GRAVITY))
    return any(abs(power - round(power)) < 1e-6 for power in powers)
