"""An old workbook's inputs as cells of the new template: by defined name, and a table's columns by heading."""

from dataclasses import dataclass, field
from typing import NamedTuple

from pumpxl.calls.cells import Cell, CellError
from pumpxl.fill.fields import Field, Fields
from pumpxl.labels import number_formats
from pumpxl.labels.headings import spelling
from pumpxl.units.wording import clipped, quoted
from pumpxl.workbook import Address, Area, Calculation


class Loss(NamedTuple):
    """Something of the user's that is not in the new workbook. `where` is in the old one."""

    where: str
    what: str


@dataclass
class Carried:
    """`read` are the old cells that are accounted for. `unread` are numbers that the new checks would lack."""

    changes: dict[Address, Cell] = field(default_factory=dict)
    names: list[str] = field(default_factory=list)
    read: set[Address] = field(default_factory=set)
    losses: list[Loss] = field(default_factory=list)
    unread: list[str] = field(default_factory=list)


def carry(old: Calculation, released: Fields, new: Fields) -> Carried:
    """`released` are the old format's inputs, since a formula typed into one would make it look like a result."""
    carried = Carried()
    for name, was in released.inputs.items():
        defined = old.book.find_name(name)
        area = old.book.resolve(defined) if defined else None
        if area is None:
            carried.losses.append(Loss(name, "The input's name or cell was deleted. Enter it again."))
            carried.unread.append(f"{quoted(was.description)} of the old workbook")
            continue
        carried.names.append(name)
        if was.is_table:
            _table(old, area, was, new.inputs[name], carried)
        else:
            carried.changes[new.inputs[name].area.first] = _value(old, area.first, was, carried)
    return carried


def _value(old: Calculation, at: Address, entry: Field, carried: Carried) -> Cell:
    """As it stands, right or wrong: the new sheet's own check names a value that is out of bounds."""
    book, value = old.book, old.value(at)
    carried.read.add(at)
    if isinstance(value, CellError) or old.in_doubt(at):
        carried.losses.append(
            Loss(str(at), f"The input {entry.name} has no value that can be trusted. Enter it again.")
        )
        carried.unread.append(f"{quoted(entry.description)} of the old workbook")
        return None
    if formula := book.formula(at):
        what = f"The formula ={clipped(formula.text, 200)} in {entry.name}. Its value was carried."
        carried.losses.append(Loss(str(at), what))
    if isinstance(value, float) and entry.name == "date" and number_formats.is_date(book.number_format(at)):
        return number_formats.date_text(value, book.settings.date_1904)
    return None if value == "" else value


def _table(old: Calculation, area: Area, was: Field, entry: Field, carried: Carried) -> None:
    carried.changes |= dict.fromkeys(entry.area.addresses())
    rows = list(range(area.top, area.bottom + 1))
    if len(rows) > entry.area.height:  # rows were inserted
        rows = [row for row in rows if old.book.filled(area._replace(top=row, bottom=row))]
    if beyond := rows[entry.area.height :]:
        rest = area._replace(top=beyond[0], bottom=beyond[-1])
        carried.read.update(rest.addresses())
        carried.losses.append(Loss(str(rest), f"{entry.description} has room for only {entry.area.height} rows."))
        carried.unread.append(f'"{entry.description}" past its row {entry.area.height} in the old workbook')
    slots = {spelling(slot.title): slot for slot in entry.slots}
    for column, heading in enumerate(_headings(old, area, was), area.left):
        if slot := slots.pop(spelling(heading), None):
            for row, at in zip(rows, slot.area.addresses(), strict=False):
                carried.changes[at] = _value(old, Address(area.sheet, row, column), entry, carried)
    for slot in was.slots:
        if spelling(slot.title) in slots:
            what = f"No column of {entry.description} is headed {slot.title}. Enter it again."
            carried.losses.append(Loss(str(area), what))
            carried.unread.append(f"{quoted(slot.title)} of the old workbook")


def _headings(old: Calculation, area: Area, was: Field) -> list[str]:
    """The formulas go by place, so a heading that was reworded matters only once columns have been inserted."""
    if area.width == len(was.slots):
        return [slot.title for slot in was.slots]
    above = max(area.top - 2, 1)
    return [str(heading or "") for heading in old.values(area._replace(top=above, bottom=above))[0]]
