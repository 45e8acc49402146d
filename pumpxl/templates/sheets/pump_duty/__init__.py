"""pump-duty: the everyday job on one page."""

from pumpxl.templates.layout import frame
from pumpxl.templates.layout.book import Book
from pumpxl.templates.sheets import common
from pumpxl.templates.sheets.pump_duty import chart_data, inputs, steps

_HEADLINES = (
    "total_head", "used_efficiency", "shaft_power", "motor_size", "npsha", "used_npshr", "npsh_margin",
    "specific_speed", "suction_specific_speed", "suction_energy_class",
)  # fmt: skip


def write(book: Book) -> None:
    subtitle = f"Head, power, motor, NPSH margin, specific speed and suction energy. {common.REFERENCE}"
    page = frame.front_page(book, "Duty", subtitle, "Sample: transfer pump", "P-101")
    page.fit_on_one_page(row_height=12.75)
    inputs.write(page)
    steps.write(page)
    chart_data.draw(page)
    page.close()
    chart_data.write(page)
    frame.headlines(book, *_HEADLINES)
