"""`--against`: the inputs and formulas changed since an earlier revision, and the results that moved."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

from pumpxl.audit.audited_book import Subject
from pumpxl.audit.call_units import unit_of_cell
from pumpxl.audit.revisions.alignment import Alignment, marks_of, match_sheets
from pumpxl.audit.wording import runs
from pumpxl.calls.cells import Cell
from pumpxl.workbook import Address, DefinedName
from pumpxl.workbook.charts import plotted_areas


@dataclass(frozen=True, slots=True)
class Change:
    """A formula is its text, with the `=`. `address` is in the new revision, unless the cell is gone from it."""

    address: Address
    label: str
    old: Cell
    new: Cell
    old_unit: str = ""
    new_unit: str = ""
    like: object = None

    @property
    def percent(self) -> float | None:
        if isinstance(self.old, float) and isinstance(self.new, float) and self.old and self.old_unit == self.new_unit:
            share = (self.new - self.old) / abs(self.old) * 100
            return share if math.isfinite(share) else None
        return None


@dataclass
class Revision:
    against: str
    sha256: str
    inputs: list[Change] = field(default_factory=list)
    formulas: list[Change] = field(default_factory=list)
    results: list[Change] = field(default_factory=list)
    # Sheets, rows and defined names that were added, removed, hidden, renamed or repointed, in words.
    structure: list[str] = field(default_factory=list)


def compare(old: Subject, new: Subject) -> Revision:
    """Results are compared as recomputed, so that neither file's saved values are trusted."""
    was, now = ({sheet.name: marks_of(side.book, sheet) for sheet in side.book.sheets} for side in (old, new))
    alignment = Alignment(old.book, new.book, (was, now), match_sheets(was, now))
    revision = Revision(
        old.book.path, old.sha256, structure=[*_sheets(alignment), *_hidden_rows(alignment), *_names(alignment)]
    )
    pairs: list[tuple[Address | None, Address | None]] = []
    for sheet, marks in was.items():
        pairs += [(cell, alignment.find(cell)) for cell in (Address(sheet, *place) for place in sorted(marks))]
    matched = {after for _, after in pairs}
    added = (Address(sheet, *place) for sheet, marks in now.items() for place in sorted(marks))
    pairs += [(None, cell) for cell in added if cell not in matched]
    differ = _Differ(old, new, alignment, revision)
    for before, after in pairs:
        differ.note(before, after)
    # Words that were only added or removed are most often labels, and must not crowd out the figures.
    revision.inputs.sort(key=lambda change: {type(change.old), type(change.new)} == {str, type(None)})
    helpers = _chart_helpers(new)
    revision.results = [change for change in revision.results if change.address not in helpers]
    revision.results.sort(key=lambda change: _rank(new, change.address))
    return revision


def _chart_helpers(subject: Subject) -> set[Address]:
    """The formulas that are there only to be plotted. A firm's sheet may well plot its results, if it labels them."""
    book, lines = subject.book, subject.lines
    plotted = plotted_areas(book, subject.done.resolve)
    helpers: set[Address] = set()
    for at in reversed(subject.done.order() if plotted else []):
        readers = [cell for run in lines.readers(at) for cell in (run.first, run.last) if cell != at]
        cells = subject.done.area(at)
        is_drawn = any(map(cells.overlap, plotted)) and (subject.is_released(at) or not subject.labels.label(at))
        if (is_drawn or (readers and not subject.labels.is_named(at))) and helpers.issuperset(readers):
            helpers.update(cells.addresses())
    return helpers


def _rank(subject: Subject, address: Address) -> int:
    """Named results first, then those of pumpxl's functions."""
    formula = subject.book.formula(address)
    return 0 if subject.labels.is_named(address) else 1 if formula and formula.calls_pumpxl else 2


class _Differ:
    def __init__(self, old: Subject, new: Subject, alignment: Alignment, revision: Revision) -> None:
        self.old, self.new, self.alignment, self.revision = old, new, alignment, revision

    def note(self, before: Address | None, after: Address | None) -> None:
        was, now = before and self.old.book.formula(before), after and self.new.book.formula(after)
        old, new = before and self.old.done.value(before), after and self.new.done.value(after)
        if not was and not now:
            if _differ(old, new):
                self.revision.inputs.append(self._change(before, after, old, new, like=(old, new)))
            return
        holds_formula = (was and was.address == before) or (now and now.address == after)
        if holds_formula and not (was and now and self.alignment.same_formula(was, now)):
            texts = f"={was.text}" if was else old, f"={now.text}" if now else new
            like = (was and was.key, now and now.key)
            self.revision.formulas.append(self._change(before, after, *texts, like=like))
        if before and after and _differ(old, new):
            self.revision.results.append(self._change(before, after, old, new, like=now and now.key))

    def _change(
        self, before: Address | None, after: Address | None, old: Cell, new: Cell, like: object = None
    ) -> Change:
        side, address = (self.new, after) if after else (self.old, before)
        assert address is not None
        sides = ((self.old, before, old), (self.new, after, new))
        units = [unit_of_cell(each, at) if at and isinstance(value, float) else "" for each, at, value in sides]
        return Change(address, side.labels.label(address), old, new, units[0], units[1], like)


def _differ(old: Cell, new: Cell) -> bool:
    if isinstance(old, float) and isinstance(new, float):
        return not math.isclose(old, new, rel_tol=1e-12)
    return (type(old), old) != (type(new), new) and {old, new} != {None, ""}


def _sheets(alignment: Alignment) -> Iterator[str]:
    for sheet in alignment.old.sheets:
        if sheet.name not in alignment.sheets:
            yield f"The sheet {sheet.name} was removed."
        elif alignment.sheets[sheet.name] != sheet.name:
            yield f"The sheet {sheet.name} is now called {alignment.sheets[sheet.name]}."
    kept = set(alignment.sheets.values())
    yield from (f"The sheet {sheet.name} was added." for sheet in alignment.new.sheets if sheet.name not in kept)


def _hidden_rows(alignment: Alignment) -> Iterator[str]:
    for old_name, new_name in alignment.sheets.items():
        old, new = alignment.old.sheet(old_name), alignment.new.sheet(new_name)
        was = {alignment.nearest(Address(old_name, row, 1)).row for row in old.hidden_rows}
        for rows, now in ((new.hidden_rows - was, "now hidden"), (was - new.hidden_rows, "no longer hidden")):
            if blocks := runs(Address(new_name, row, 1) for row in rows):
                spans = ", ".join(f"{area.top}" + f" to {area.bottom}" * (area.height > 1) for area in blocks[:12])
                spans += ", …" * (len(blocks) > 12)
                yield (
                    f"Row {spans} of {new_name} is {now}."
                    if len(rows) == 1
                    else f"Rows {spans} of {new_name} are {now}."
                )
        if old.state != new.state:
            yield f"The sheet {new_name} is {'no longer' if new.state == 'visible' else 'now'} hidden."


def _names(alignment: Alignment) -> Iterator[str]:
    kept: set[DefinedName] = set()
    for was in alignment.old.names:
        now = alignment.name_for(was)
        kept.update([now] if now else [])
        if _is_excels_own(was):
            continue
        if now is None:
            yield f"The name {was.name} (={was.text}) was removed."
        elif not alignment.same_name(was, now):
            yield f"The name {was.name} was ={was.text} and is now ={now.text}."
    for now in alignment.new.names:
        if now not in kept and not _is_excels_own(now):
            yield f"The name {now.name} (={now.text}) was added."


def _is_excels_own(name: DefinedName) -> bool:
    """Print areas, filters and the like."""
    return name.name.startswith("_xl")
