"""The pump chosen on a pump-selection sheet, as the inputs of a system-curve sheet."""

import tempfile
from pathlib import Path

import numpy as np

from pumpxl.calls.cells import Cell
from pumpxl.core.curve_fits import Floats
from pumpxl.errors import FileError
from pumpxl.fill.form import Filled, Form, Settings
from pumpxl.fill.values import Given
from pumpxl.selection.catalog import family_curves
from pumpxl.selection.sheet import CURVE_COLUMNS, TEMPLATE
from pumpxl.tables.model import Reading
from pumpxl.templates.catalog import named_cell, recognise
from pumpxl.templates.sheets.pump_selection.curves import QUANTITIES
from pumpxl.units import UnitSystem, kinds, parse_units
from pumpxl.workbook import open_workbook

_CURVE = "pump_curve_points"
_SAME_NAME = (
    *("project", "tag", "liquid", "temperature", "specific_gravity", "viscosity", "pumps"),
    *("min_npsh_ratio", "min_npsh_margin", "motor_margin", "motor_efficiency", "energy_price"),
)


def fill_system_curve(path: Path, form: Form, settings: Settings, reading: Reading) -> Filled:
    """The user's `settings` go before what the selection says."""
    if (recognise(open_workbook(path)) or ("",))[0] != TEMPLATE:
        raise FileError(path, "It is not a pump-selection workbook. Give the one that `pumpxl select -o` wrote.")
    selection = Form(str(path))
    done = selection.as_saved

    def value(name: str) -> Cell:
        at = named_cell(selection.book, name)
        return done.value(at) if at else None

    verdict, diameter, number = str(value("verdict")), value("impeller_diameter"), value("chosen")
    if not verdict.startswith(("PASS", "PROVISIONAL")) or not isinstance(diameter, float):
        raise FileError(path, f"It has chosen no pump: its verdict reads {verdict}. Make a selection that fits.")
    slot, system = f"_{number:.0f}", parse_units(str(value("units")))
    names = {name: name for name in _SAME_NAME}
    names |= {"required_flow": "flow", "curve_diameter": "impeller_diameter", "chosen_motor": "motor_size"}
    names |= {"curve_speed": f"speed{slot}", "stages": f"stages{slot}"}
    if value("running_speed") != value(f"speed{slot}"):
        names["speed"] = "running_speed"
    carried = {"units": Given(system.name)}
    for name, source in names.items():
        if isinstance(entry := value(source), float | str) and (at := named_cell(selection.book, source)):
            carried[name] = Given(entry, selection.fields.unit_beside(at) if isinstance(entry, float) else None)
    table = np.array(done.values(selection.fields.inputs[f"curves{slot}"].area), dtype=float)
    flow, pumps, running, tested = np.array(
        [value(name) for name in ("flow", "pumps", "running_speed", f"speed{slot}")], dtype=float
    )
    rows = _points(table, diameter, flow / pumps * tested / running, form.fields.inputs[_CURVE].area.height)
    note = f"The pump is {value('model')}, from {path.name}. Its curve lies between the maker's tested trims."
    with tempfile.TemporaryDirectory() as folder:
        curve = Path(folder, "selection.csv")
        curve.write_text(_as_text(rows, system), encoding="utf-8")
        return form.fill({**carried, _CURVE: Given(f"@{curve}"), **settings}, reading, notes=[note])


def _points(table: Floats, diameter: float, duty: float, count: int) -> Floats:
    """On water. The duty and the ends of each curve are among them, and the rest halve the widest gaps."""
    table = table[np.lexsort((table[:, 1], table[:, 0]))]
    points = dict(zip(CURVE_COLUMNS, table.T, strict=True))
    families = [family_curves(np.zeros(len(table), np.intp), points, name) for name in QUANTITIES]
    one = np.zeros(1, np.intp), np.array([diameter])
    ends = np.concatenate([np.concatenate(each.span(*one)) for each in families if len(each.flows)])
    flows = np.unique(np.clip([duty, *ends[~np.isnan(ends)]], *ends[:2]))
    flows = flows[np.append(True, np.diff(flows) > 1e-6 * flows[-1])]
    while len(flows) < count:
        widest = np.diff(flows).argmax()
        flows = np.insert(flows, widest + 1, flows[widest : widest + 2].mean())
    cases = np.zeros(count, np.intp), flows, np.full(count, diameter)
    return np.column_stack([flows, *(each.value(*cases) for each in families)])


def _as_text(rows: Floats, system: UnitSystem) -> str:
    """In exponent form, which reads the same whatever decimal mark the user has named for other files."""
    flow, head = (system.unit(kind).label for kind in (kinds.FLOW, kinds.HEAD))
    lines = [",".join("" if np.isnan(number) else f"{number:.5e}" for number in row) for row in rows]
    return "\n".join([f"Flow ({flow}),Head ({head}),Efficiency,NPSHR ({head})", *lines])
