"""pump-duty: the everyday job, with the inputs and the head on one page and the power and the checks on the next."""

from pumpxl.templates.layout import frame
from pumpxl.templates.layout.book import Book
from pumpxl.templates.sheets import common
from pumpxl.templates.sheets.pump_duty import chart_data, checks, head, inputs, power, suction

_HEADLINES = (
    "total_head", "shaft_power", "motor_size", "npsha", "npsh_margin", "motor_load", "required_valve_coefficient",
    "used_flow", "used_efficiency", "used_npshr", "temperature_rise", "specific_speed", "suction_energy_class",
)  # fmt: skip


def write(book: Book) -> None:
    subtitle = f"Head, control valve, power, motor, NPSH margin and suction energy. {common.REFERENCE}"
    page = frame.front_page(book, "Duty", subtitle, "Sample: transfer pump", "P-101")
    inputs.write(page)
    head.write(page)
    page.new_page()
    power.write(page)
    suction.write(page)
    checks.write(page)
    chart_data.draw(page)
    page.close()
    chart_data.write(page)
    frame.headlines(book, *_HEADLINES)
