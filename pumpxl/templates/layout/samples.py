"""The inputs that start with a sample's value: whether they still hold it, and the cells that confirm it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from openpyxl.utils import get_column_letter

from pumpxl.templates.layout import look
from pumpxl.templates.layout.book import Area, Book, Input
from pumpxl.templates.layout.rules import one_of
from pumpxl.templates.sample_tables import CLOSE, SampleColumn, signs
from pumpxl.units import Kind, parse_units

_SYSTEMS = ("US", "SI")
_Test = tuple[str, tuple[Area, ...], str]  # a label, the cells, and tests that all hold while they are the sample's
_PROMPT = "Choose yes if the sample's value is right for this job too. A value that you change needs no confirming."


@dataclass(frozen=True)
class Sample:
    """An input cell, or columns of the table `name`. `unsettled` is true while it is the sample's, unconfirmed."""

    name: str
    label: str
    areas: tuple[Area, ...]
    unsettled: str


def watch(book: Book) -> list[Sample]:
    """Every input that starts filled in and is no default. Each gets its cell for confirming."""
    inputs: dict[str, list[Input]] = {}
    for entry in book.inputs:
        inputs.setdefault(book.published_around(entry.area), []).append(entry)
    samples = []
    for name, entries in inputs.items():
        if name in book.frame or book.defaults.get(name) == "":
            continue
        is_cell = book.areas[name].is_cell
        found = list(_same_cell(book, name, entries[0]) if is_cell else _same_table(book, name, entries))
        if found:
            _add_confirmation(book, entries[0], name)
        for label, areas, same in found:
            tests = [f'confirmed_{name}<>"yes"', same, *filter(None, [book.defaults.get(name)])]
            samples.append(Sample(name, label, areas, f"IFERROR(AND({','.join(tests)}),TRUE)"))
        if found and is_cell and name not in book.defaults:  # such a rule takes no array constant and no other sheet
            for area in (entries[0].area, book.areas[f"confirmed_{name}"]):
                rule = book.resolve(samples[-1].unsettled, area.sheet)
                look.colour_when(book.workbook[area.sheet], area.address(), rule, look.BROWN, look.AMBER)
    return samples


def _held(book: Book, area: Area) -> list[Any]:
    return [book.workbook[area.sheet].cell(area.row + row, area.column).value for row in range(area.rows)]


def _numbers(book: Book, area: Area, system: str) -> list[float]:
    """As they stand once the sheet is in that system, with 0 for what is no number."""
    measure, held = book.measures.get(area), _held(book, area)
    if isinstance(measure, Kind):
        old, new = (parse_units(each, book.family).unit(measure) for each in (book.system, system))
        held = [float(new.from_si(old.to_si(each))) if isinstance(each, int | float) else None for each in held]
    return [each if isinstance(each, int | float) else 0 for each in held]


def _same_cell(book: Book, name: str, entry: Input) -> Iterator[_Test]:
    """In either unit system, since changing `units` in Excel converts nothing."""
    (value,) = _held(book, entry.area)
    if isinstance(value, str):
        yield entry.label, (entry.area,), f'{name}="{value}"'
    elif value is not None:
        numbers = dict.fromkeys(f"{-_numbers(book, entry.area, system)[0]:+.12G}" for system in _SYSTEMS)
        gaps = [f"ABS({name}{number})" for number in numbers]
        gap = gaps[0] if len(gaps) == 1 else f"MIN({','.join(gaps)})"
        yield entry.label, (entry.area,), f"ISNUMBER({name}),{gap}<{CLOSE:.5f}"


def _same_table(book: Book, name: str, entries: list[Input]) -> Iterator[_Test]:
    columns = [
        SampleColumn(each.label, each.rule.is_measured, _numbers(book, each.area, book.system)) for each in entries
    ]
    for sign in signs(columns):
        chosen = [entries[place] for place in sign.places]
        tests = ",".join(_same_column(book, each, sign.share) for each in chosen)
        yield f"{book.published[name]} ({sign.label})", tuple(each.area for each in chosen), tests


def _same_column(book: Book, entry: Input, share: float) -> str:
    area = entry.area
    rows = [row for row, number in enumerate(_numbers(book, area, book.system)) if number]
    key = book.key_for(Area(area.sheet, area.row + rows[0], area.column, rows[-1] - rows[0] + 1))
    spans = (_numbers(book, area, system)[rows[0] : rows[-1] + 1] for system in _SYSTEMS)
    arrays = dict.fromkeys("{" + ";".join(f"{number:.10G}" for number in span) + "}" for span in spans)
    # A size may be text, which cannot be subtracted.
    tests = [f"(ABS({key}-{each})<{CLOSE:.5f})" if entry.rule.is_measured else f"({key}={each})" for each in arrays]
    return f"SUMPRODUCT(({key}<>0)*({'+'.join(tests)}))>={len(rows) * share:g}"


def _add_confirmation(book: Book, entry: Input, name: str) -> None:
    sheet, area = book.workbook[entry.area.sheet], entry.beside
    sheet.column_dimensions[get_column_letter(area.column)].width = 10
    look.HEADING.but(wrap=False).apply(sheet.cell(entry.heading_row, area.column, "Confirmed"))
    look.INPUT.but(align="center").apply(sheet.cell(area.row, area.column))
    validation = one_of("yes", "no").or_blank.validation("Confirmed")
    validation.promptTitle, validation.prompt, validation.showInputMessage = "Sample value", _PROMPT, True
    validation.add(area.address())
    sheet.add_data_validation(validation)
    book.define(f"confirmed_{name}", area, f"{book.published[name]}: the sample's value is confirmed")


def untouched(book: Book) -> list[str]:
    """Formulas that are all true while nothing is typed but the title block and units."""
    inputs = [entry.area for entry in book.inputs if book.published_around(entry.area) not in book.frame]
    confirmations = [area for key, area in book.areas.items() if key.startswith("confirmed_")]
    held = [each for area in inputs for each in _held(book, area) if each is not None]
    cells, blanks = (",".join(map(book.key_for, _joined(each))) for each in (inputs, confirmations))
    us, si = (sum(sum(_numbers(book, area, system)) for area in inputs) for system in _SYSTEMS)
    words = [(book.published_around(area), _held(book, area)[0]) for area in inputs if area.is_cell]
    same_words = [f'{name}="{word}"' for name, word in words if isinstance(word, str)]
    return [
        f"AND(COUNTA({cells})={len(held)},COUNTA({blanks})=0)",
        f"ABS(ABS(SUM({cells})-{(us + si) / 2:.12g})-{abs(us - si) / 2:.12g})<0.0001",  # the US total or the SI
        f"AND({','.join(same_words) or 'TRUE'})",
    ]


def _joined(areas: list[Area]) -> Iterator[Area]:
    """Neighbors as one range, to keep a formula short."""
    run = areas[0]
    for area in areas[1:]:
        if area == Area(run.sheet, run.row + run.rows, run.column, area.rows, run.columns):
            run = Area(run.sheet, run.row, run.column, run.rows + area.rows, run.columns)
        elif area == Area(run.sheet, run.row, run.column + run.columns, run.rows, area.columns):
            run = Area(run.sheet, run.row, run.column, run.rows, run.columns + area.columns)
        else:
            yield run
            run = area
    yield run
