"""The pump chosen: its figures, its family of curves with the duty marked, and its energy."""

from pumpxl.templates.layout import frame, look
from pumpxl.templates.layout.book import Book, Measure
from pumpxl.templates.layout.page import Page
from pumpxl.templates.layout.table import Column, table
from pumpxl.templates.sheets.pump_selection import chart
from pumpxl.templates.sheets.pump_selection.candidate import KWH
from pumpxl.templates.sheets.pump_selection.formulas import known, of_chosen
from pumpxl.templates.sheets.pump_selection.service import LOADS, on_load
from pumpxl.units import kinds

_RESULTS: tuple[tuple[str, str, str, Measure, str], ...] = (
    ("impeller_diameter", "Impeller diameter", "diameter~", kinds.DIAMETER, ""),
    ("running_speed", "Speed at the duty", "shown_speed~", kinds.SPEED, look.WHOLE),
    ("efficiency", "Efficiency", "run_efficiency~[0]", None, look.PERCENT),
    ("shaft_power", "Shaft power of one pump", "run_shaft~[0]", kinds.POWER, ""),
    ("motor_size", "Motor", "motor~", kinds.POWER, look.GENERAL),
    ("bep_share", "Share of BEP flow", "share~", None, look.PERCENT),
    ("npshr", "NPSHR", "npshr~", kinds.HEAD, ""),
    ("npsh_margin", "NPSH to spare", "spare~", kinds.HEAD, ""),
    ("head_rise", "Head rise toward shut-off", "rise~", None, look.PERCENT),
    ("head_room", "Room for more head", "room~", None, look.PERCENT),
    ("yearly_energy", "Yearly energy", "energy~", KWH, "#,##0"),
    ("life_cycle_cost", "Life-cycle cost", "life_cost~", None, "#,##0"),
)


def write(book: Book) -> None:
    page = frame.later_page(book, "Chosen", "the pump chosen")
    page.fit_on_one_page(row_height=13.5)
    page.section("11  The pump and its family of curves")
    page.put(1, "Model", look.LABEL, to=2)
    name = page.put(3, f'={of_chosen("model~")}&""', look.KEY_VALUE.but(align="left"), to=page.last)
    book.define("model", name, "Model chosen")
    page.next()
    half = len(_RESULTS) // 2
    for pair in zip(_RESULTS[:half], _RESULTS[half:], strict=True):
        for (key, label, source, unit, number), (start, column) in zip(pair, ((1, 3), (6, 10)), strict=True):
            page.put(start, label, look.LABEL, to=column - 1)
            area = page.put(column, f"={of_chosen(source)}", look.KEY_VALUE, number=number or look.figures(unit))
            page.put(column + 1, book.unit_label(unit), look.UNIT)
            book.define(key, area, label)
        page.next()
    chart.place(page)
    _energy(page)
    keys = [key for key, *_ in _RESULTS]
    frame.headlines(book, "model", *keys[:1], *keys[2:8], *keys[10:])
    page.close()


def _energy(page: Page) -> None:
    page.section("12  Energy in a year")

    def own(key: str) -> str:
        return on_load(of_chosen(f"@run_{key}~"))

    names = ["Duty", *(on_load(f'"Profile, row {row}"') for row in range(1, LOADS))]
    columns = (
        Column("", "Load", None, names, style=look.VALUE.but(align="left")),
        Column("", "Pumps", None, "=@load_pumps", look.WHOLE),
        Column("", "Flow", kinds.FLOW, "=@load_flow"),
        Column("year_hours", "Hours", kinds.TIME, "=@load_hours", look.WHOLE),
        Column("", "Speed", None, own("speed"), look.PERCENT),
        Column("year_head", "Pump head", kinds.HEAD, own("head")),
        Column("", "Efficiency", None, own("efficiency"), look.PERCENT),
        Column("", "Shaft power, each", kinds.POWER, own("shaft")),
        Column("", "Electric input, all", kinds.POWER, own("input")),
        Column("year_energy", "Energy", KWH, own("energy"), "#,##0"),
        Column("", "Cost", None, on_load(known("@year_energy*energy_price", "@year_energy", "energy_price")), "#,##0"),
    )
    table(page, columns, LOADS)
    total = look.KEY_VALUE.but(fill=look.BAND)
    page.put(1, "Year", look.SECTION, to=3)
    page.put(4, "=SUM(year_hours)", total, number=look.WHOLE)
    page.put(5, "", total, to=9)
    page.put(10, "=yearly_energy", total, number="#,##0")
    cost = page.put(11, f"={of_chosen('cost~')}", total, number="#,##0")
    page.book.define("yearly_cost", cost, "Yearly cost of energy")
    page.next()
    page.note(
        "The input includes an estimate of the losses of the motor and any drive at part load. The working is on the "
        "pump's own sheet. Confirm the impeller and its curve with the maker before ordering."
    )
