"""What is asked of a user's table, and what comes back."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from pumpxl.labels.headings import Heading, Vocabulary
from pumpxl.tables.grids import Entry
from pumpxl.units import Unit


@dataclass(frozen=True)
class Reading:
    """What the user may say to settle a file that could be read two ways."""

    encoding: str | None = None
    decimal: str = ""
    ignore: Sequence[str] = ()
    sheet: str | None = None
    system_is_given: bool = False
    curve: str | None = None


@dataclass(frozen=True)
class Wanted:
    """`numeric` gives the dimension of each name that takes a number, or "" where it has none.

    With `in_order`, a table with no headings of ours is taken column by column; without `named`, every
    table is. `results` are names that a column may have though they cannot be set. The table makes no sense
    without one name of each group in `needs`. `settled` names have their values from elsewhere.
    """

    vocabulary: Vocabulary
    numeric: dict[str, str]
    in_order: bool = False
    named: bool = True
    results: Collection[str] = ()
    needs: Sequence[Sequence[str]] = ()
    settled: Collection[str] = ()


@dataclass(frozen=True)
class Row:
    """`fault` says why its cells cannot be matched with the headings. `units` are from columns of units."""

    number: int
    place: str
    cells: dict[str, Entry]
    fault: str = ""
    units: dict[str, Unit] = field(default_factory=dict)


@dataclass(frozen=True)
class Table:
    """`headings` and each row's cells are keyed by our names. `decimal` is as `marks.decimal_mark` gives it."""

    path: Path
    headings: dict[str, Heading]
    rows: list[Row]
    decimal: str
    notes: list[str]
    unread: list[str] = field(default_factory=list)

    def unit(self, row: Row, name: str) -> Unit | None:
        return row.units.get(name) or self.headings[name].unit
