"""`unread-input`: a number that no formula reads, and the typed value that took its place, where there is one."""

import re
from collections.abc import Iterator
from itertools import takewhile

from pumpxl.audit.audited_book import Subject
from pumpxl.audit.findings import Finding
from pumpxl.audit.formula_runs import Line
from pumpxl.audit.wording import in_words, listed, seen_from
from pumpxl.workbook import Address, Call, Literal, walk

_LONGEST_LIST = 300
_UNSEEN_REFERENCES = frozenset({"INDIRECT", "OFFSET"})
_FEWEST_STEPS = 4
# What an engineer chooses or looks up on the way, and so rightly types among the steps.
_CHOSEN = frozenset({"efficiency", "motor efficiency", "drive efficiency", "power factor", "margin", "count", "stages"})
_CHOSEN |= {"diameter", "nominal size", "wall", "motor size", "motor power", "npshr", "c factor", "roughness", "price"}
_SAID_TO_BE_CHOSEN = re.compile(
    r"(?i)adop|adot|select|selec|cho[si]|assum|provided|\bsay\b|vendor|gewählt|reten|scelt|gekozen|elegid|принят|选"
)
# These are mostly listed for the record, and their round numbers turn up in formulas by chance.
_FOR_THE_RECORD = frozenset({"", "altitude", "temperature", "voltage", "nominal size"})


def unread_inputs(subject: Subject) -> Iterator[Finding]:
    """Most are there for the record, so that is a note. It is a warning if a typed number does the input's work."""
    lines = subject.lines
    nodes = [(run, node) for run in lines.down if run.pattern.is_readable for node in walk(run.pattern.tree)]
    if any(isinstance(node, Call) and node.name in _UNSEEN_REFERENCES for _, node in nodes):
        return
    typed: dict[object, Address] = {
        node.value: run.first for run, node in nodes if isinstance(node, Literal) and type(node.value) is float
    }
    for sheet in subject.book.sheets:
        for column, values in sheet.values.data.items():
            if len(values) <= _LONGEST_LIST:
                line = Line(sheet.name, column, False)
                numbers = (line.at(row) for row in sorted(values) if type(values[row]) is float)
                inputs = [cell for cell in numbers if subject.book.formula(cell) is None]
                read = [cell for cell in inputs if lines.is_read(cell)]
                unread = [cell for cell in inputs if cell not in read and _is_listed(subject, cell)]
                if len(read) > len(unread):
                    yield from (_unread(subject, cell, typed.get(values[cell.row])) for cell in unread)
                    yield from (found for cell in read for found in _typed_step(subject, line, cell, unread))


def _is_listed(subject: Subject, cell: Address) -> bool:
    """As an input with words of its own, and not one entry of a table."""
    beside = (subject.done.value(cell._replace(column=cell.column + step)) for step in (-1, 1))
    return float not in map(type, beside) and bool(subject.labels.label(cell))


def _unread(subject: Subject, cell: Address, typed_in: Address | None) -> Finding:
    value = subject.done.value(cell)
    if typed_in is None or not _is_telling(value, subject.labels.reading(cell).meaning.quantity):
        return Finding(cell, "unread-input", "note", "No formula reads this number.", like="note")
    message = (
        f"No formula reads this input, but {seen_from(typed_in, cell.sheet)} has {in_words(value)} typed into it, "
        f"and will not follow a change here. Refer to {cell.a1} there."
    )
    return Finding(cell, "unread-input", "warning", message)


def _is_telling(value: object, quantity: str) -> bool:
    """Small, round and customary numbers meet by chance. Nobody will change g."""
    is_round = isinstance(value, float) and value % 5 == 0
    if quantity in ("gravity", "constant") or (is_round and quantity in _FOR_THE_RECORD):
        return False
    return f"{value:g}" not in {"0", "0.5", "1", "2", "3", "4", "5", "8", "10", "12", "20", "24", "60", "100", "1000"}


def _typed_step(subject: Subject, line: Line, cell: Address, unread: list[Address]) -> Iterator[Finding]:
    """The one number among a list of steps, below inputs that nothing reads, or with the figures of a pasted result."""
    book = subject.book
    before, after = (
        list(takewhile(book.formula, (line.at(cell.row + step * far) for far in range(1, 30)))) for step in (-1, 1)
    )
    if not before or not after or len(before) + len(after) < _FEWEST_STEPS or not _is_listed(subject, cell):
        return
    inputs = [each for each in unread if each.row < cell.row]
    orphans = [*inputs, *(each for each in before if not subject.lines.is_read(each))]
    value = subject.done.value(cell)
    is_chosen = subject.labels.reading(cell).meaning.quantity in _CHOSEN
    if inputs and len(orphans) > 2 and not (is_chosen or _SAID_TO_BE_CHOSEN.search(subject.labels.label(cell))):
        evidence = f"nothing reads {listed(orphans, cell.sheet)}"
    elif float(f"{value:.7g}") != value:
        evidence = "it has the figures of a pasted result"
    else:
        return
    message = f"{in_words(value)} is typed amid formulas, and {evidence}. Was a formula typed over?"
    yield Finding(cell, "overwritten", "warning", message)
