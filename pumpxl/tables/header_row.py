"""Finding the table in a file: which sheet or separator, and which row holds the headings."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

from pumpxl.errors import FileError
from pumpxl.labels.heading_units import heading_unit
from pumpxl.labels.headings import Heading, spelling, unit_or_none
from pumpxl.tables.decimal_marks import is_blank, is_numeral
from pumpxl.tables.grids import Entry, Grid, read_grids
from pumpxl.tables.model import Reading, Wanted
from pumpxl.units.wording import quoted

_HEADER_WITHIN = 60
_MOST_TRANSPOSED = 200
_WORDY = re.compile(r"(?i)elbow|bend|ell|[a-z]{7}")  # "90 bend" is a heading, and "90 gpm" is not
_AXES = re.compile(r"(?i)x(.values?)? (y(.values?)?|curve ?1)")  # as digitizers head a curve


@dataclass(frozen=True)
class Found:
    """The data are the rows of `grid` after `header`. `columns` are keyed by their place in a row."""

    grid: Grid
    header: int
    columns: dict[int, Heading]
    notes: list[str] = field(default_factory=list)


def find_table(path: Path, wanted: Wanted, reading: Reading) -> Found:
    grids = _on_sheet(path, read_grids(path, reading.encoding), reading.sheet, wanted)
    scored = [(*_header(grid, wanted), grid) for grid in grids] if wanted.named else []
    # Vendors print a curve along the rows as often as down the columns. A data sheet has a column for each pump,
    # but so it may seem has the title block of a list.
    if wanted.named and (wanted.in_order or all(score < 1 for score, _, _ in scored)):
        turned = (grid.transposed() for grid in grids if len(grid.rows) <= _MOST_TRANSPOSED)
        scored += [(*_header(grid, wanted), grid) for grid in turned]
    score, number, grid = max(scored, key=lambda each: each[0], default=(0, 0, Grid({})))
    if not score:
        return _by_position(path, grids, wanted)
    columns = {place: wanted.vocabulary.read(str(cell)) for place, cell in _entries(grid.rows[number])}
    if _is_lower_tier(grid, number + 1, wanted):
        return Found(grid, number + 1, columns | _lower_tier(grid, number + 1, wanted))
    joined = _lower_tier(grid, number, wanted)
    columns = {
        place: joined[place] if joined[place].name and not each.name else each for place, each in columns.items()
    }
    return Found(grid, number, _upper_tier(grid, number, columns, wanted) | columns)


def _is_lower_tier(grid: Grid, number: int, wanted: Wanted) -> bool:
    """Words only, of which one makes a number's heading under a blank: the second that a merged cell spans."""
    cells, above = grid.rows.get(number, []), grid.rows[number - 1]
    spanned = (
        each for place, each in _lower_tier(grid, number, wanted).items() if above[place : place + 1] in ([], [""])
    )
    return not any(map(is_numeral, cells)) and any(each.name in wanted.numeric for each in spanned)


def _lower_tier(grid: Grid, number: int, wanted: Wanted) -> dict[int, Heading]:
    """Each word with the one that spans it, if together they are a name: "NPSH" over "Available" and "Required"."""
    groups, found = _entries(grid.rows.get(number - 1, [])), {}
    for place, cell in _entries(grid.rows.get(number, [])):
        group = next((text for start, text in reversed(groups) if start <= place), "")
        alone, joined = wanted.vocabulary.read(str(cell)), wanted.vocabulary.read(f"{group} {cell}")
        found[place] = joined if joined.name and spelling(joined.stem) != spelling(str(group)) else alone
    return found


def _upper_tier(grid: Grid, header: int, columns: dict[int, Heading], wanted: Wanted) -> dict[int, Heading]:
    """Where "Duty" spans "Flow" and "Head", the "Tag" beside them stands a row higher."""
    above = grid.rows.get(header - 1, [])
    if not above or any(map(is_numeral, above)):
        return {}
    filled = {place for number, cells in grid.rows.items() if number > header for place, _ in _entries(cells)}
    upper = {place: wanted.vocabulary.read(str(cell)) for place, cell in _entries(above) if place in filled}
    taken = {heading.name for heading in columns.values()}
    return {place: heading for place, heading in upper.items() if heading.name and heading.name not in taken}


def _entries(cells: Sequence[Entry]) -> list[tuple[int, Entry]]:
    return [(place, cell) for place, cell in enumerate(cells) if cell != ""]


def _on_sheet(path: Path, grids: list[Grid], sheet: str | None, wanted: Wanted) -> list[Grid]:
    """Two sheets that both look like the table may be two revisions of it."""
    if chosen := [grid for grid in grids if sheet and grid.sheet.casefold() == sheet.casefold()]:
        return chosen
    scores = {grid.sheet: _header(grid, wanted)[0] for grid in grids if grid.sheet and grid.rows}
    if sheet and len(scores) > 1:
        raise FileError(path, f"It has no sheet {quoted(sheet)}; it has {', '.join(map(quoted, scores))}.")
    rivals = [name for name, score in scores.items() if score >= 0.7 * max(scores.values())]
    if len(rivals) > 1 and (wanted.in_order or any(scores.values())):
        listed = " and ".join(map(quoted, rivals))
        raise FileError(path, f"Sheets {listed} could each be the table. Choose one with --sheet.")
    return grids


def _header(grid: Grid, wanted: Wanted) -> tuple[float, int]:
    """The row that most looks like our headings. A title block above it has words of ours too, but only for text."""
    best = (0.0, 0)
    for number, cells in islice(grid.rows.items(), _HEADER_WITHIN):
        words = [str(cell) for cell in cells if cell != "" and (not is_numeral(cell) or _WORDY.search(str(cell)))]
        numerals = _width(cells) - len(words)
        headings = list(map(wanted.vocabulary.read, words)) if len(words) > numerals else []
        names = {heading.name for heading in headings if heading.name}
        score = sum(1.0 if name in wanted.numeric else 0.4 for name in names) - numerals
        if not names and not numerals and any(_is_bare_flow(each) for each in headings):
            score = 0.3
        # Splitting at spaces finds our words in any sentence, so there the columns must line up too.
        if grid.separator == " ":
            score = score - 0.1 if _lines_up(grid, number) else 0
        if score > 0:
            best = max(best, (score + len(headings) / 1000, number), key=lambda each: each[0])
    return best


def _is_bare_flow(heading: Heading) -> bool:
    unit = heading_unit(heading.text)
    return bool(unit and unit.dimension == "flow")


def _lines_up(grid: Grid, header: int) -> bool:
    below = islice((cells for number, cells in grid.rows.items() if number > header), 3)
    return any(len(cells) == len(grid.rows[header]) > 1 and any(map(is_numeral, cells)) for cells in below)


def _by_position(path: Path, grids: Sequence[Grid], wanted: Wanted) -> Found:
    """For a file with no headings, or a range in a workbook that has none to match them with."""
    names = wanted.vocabulary.names[: wanted.most_unheaded]
    grid = max(grids, key=lambda grid: _tidiness(grid, len(names)), default=Grid({}))
    data = {number: cells for number, cells in grid.rows.items() if any(map(is_numeral, cells))}
    first = min(data, default=0)
    above = [cells for number, cells in grid.rows.items() if number < first and _width(cells) > (len(names) > 1)]
    is_plotted = bool(above) and _AXES.fullmatch(" ".join(str(cell) for _, cell in _entries(above[-1])))
    if not wanted.in_order or not first or (wanted.named and above and not is_plotted):
        raise FileError(path, _no_headings(grids, wanted))
    filled = [place for cells in data.values() for place, _ in _entries(cells)]
    places = range(min(filled), max(filled) + 1)
    if len(places) > len(names):
        remedy = f"Head them {', '.join(names)}, or remove" if wanted.named else "Remove"
        raise FileError(path, f"It has {len(places)} columns for a table of {len(names)}. {remedy} the others.")
    texts = dict(enumerate(map(str, above[-1]))) if above else {}
    columns = {place: _heading(texts.get(place, ""), name, wanted) for place, name in zip(places, names, strict=False)}
    taken = ", ".join(heading.name for heading in columns.values())
    return Found(grid, first - 1, columns, [f"The columns of {path.name} were taken in order, as {taken}."])


def _heading(text: str, name: str, wanted: Wanted) -> Heading:
    read = wanted.vocabulary.read(text)
    return Heading(text or name, name, name, read.unit or (unit_or_none(text) if len(text) > 1 else None), read.fault)


def _width(cells: Sequence[Entry]) -> int:
    return len(_entries(cells))


def _tidiness(grid: Grid, columns: int) -> tuple[int, bool]:
    """Decimal commas split at the comma look like numbers too, so any other separator that works comes first."""
    rows = [cells for cells in grid.rows.values() if any(map(is_numeral, cells))]
    plain = [cells for cells in rows if all(is_numeral(cell) or is_blank(cell) for cell in cells)]
    clean = sum((_width(cells) > 1) == (columns > 1) for cells in plain)
    return clean or -(not rows), grid.separator in ";\t|"


def _no_headings(grids: Sequence[Grid], wanted: Wanted) -> str:
    vocabulary = wanted.vocabulary
    rows = [cells for grid in grids if grid.separator != " " for cells in islice(grid.rows.values(), 5)]
    words = [cell for cell in max(rows, key=_width, default=[]) if isinstance(cell, str) and not is_numeral(cell)]
    guesses = [(word, vocabulary.likely(vocabulary.read(word).stem)) for word in words if word]
    hints = [f"For {quoted(word)}, did you mean {name}?" for word, name in guesses if name]
    examples = ", ".join([*dict.fromkeys([*wanted.numeric, *vocabulary.names])][:4])
    return " ".join([f"No row of headings was found. Head the columns with names such as {examples}.", *hints[:3]])
