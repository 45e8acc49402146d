"""A pump curve's four columns, to read files into without calculating a whole sheet."""

from functools import cache

from pumpxl.fill.conversion_basis import Site
from pumpxl.fill.form import Form
from pumpxl.fill.input_tables import table_cells
from pumpxl.fill.values import Given
from pumpxl.tables.model import Reading


@cache
def _field(name):
    return Form("system-curve").prepare({"units": Given("SI")}, Reading()).fields.inputs[name]


def read_rows(path, name="pump_curve_points", **reading):
    """In m³/h, m and fractions."""
    field = _field(name)
    cells, _ = table_cells(field, path, Site(is_water=True), Reading(**reading))
    rows = [[cells.get(at) for at in row] for row in zip(*(slot.area.addresses() for slot in field.slots), strict=True)]
    return [row for row in rows if any(value is not None for value in row)]
