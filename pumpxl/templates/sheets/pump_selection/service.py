"""What is the same for every pump: the liquid, the loads and the motors' efficiencies."""

from pumpxl.templates.layout import frame, look
from pumpxl.templates.layout.book import Area, Book
from pumpxl.templates.layout.page import Page
from pumpxl.templates.layout.table import Column, table
from pumpxl.templates.sheets.common import WATER_VISCOSITY
from pumpxl.templates.sheets.pump_selection.formulas import HAIR, known
from pumpxl.templates.sheets.pump_selection.inputs import PROFILE_ROWS
from pumpxl.templates.sheets.pump_selection.motors import PREMIUM
from pumpxl.units import kinds

LOADS = PROFILE_ROWS + 1  # the duty comes first
COLD_WATER_VISCOSITY = 1.122  # cSt at 60 °F
PARALLEL_RISE = 0.1


def write(book: Book) -> None:
    page = frame.later_page(book, "Service", "the liquid, loads and motors")
    page.fit_on_one_page(row_height=13.5)
    _liquid(page)
    _loads(page)
    _motors(page)
    page.close()


def _liquid(page: Page) -> None:
    page.section("A  Liquid and duty")
    for key, label, symbol, function, cold, unit in (
        ("specific_gravity", "Specific gravity", "SG", "PUMP_SG", 1, None),
        ("viscosity", "Kinematic viscosity", "ν", "PUMP_VISCOSITY", COLD_WATER_VISCOSITY, kinds.VISCOSITY),
    ):
        formula = f"IF(ISBLANK({key}),IF(ISBLANK(temperature),{cold},{function}(temperature,liquid,units)),{key})"
        equation = "Entered, or of the liquid at T"
        page.step(f"used_{key}", f"{label} used", symbol, formula, unit, equation, "Section 1", look.THREE)
    viscous = f'IF(used_viscosity>{WATER_VISCOSITY},"yes","no")'
    thick = f"Above {WATER_VISCOSITY} cSt, thicker than any water"
    page.step("viscous", "Curves corrected for viscosity", "–", viscous, None, thick, "ANSI/HI 9.6.7", look.GENERAL)
    page.estimate("viscous", "an estimated viscous correction", 'viscous="yes"')
    rated = known("flow/pumps", "flow", "head", "pumps")
    page.step("rated_flow", "Duty flow of one pump", "Qr", rated, kinds.FLOW, "Q / n", "Section 2")
    static = "IF(ISBLANK(static_head),N(head),static_head)"
    page.step("used_static_head", "Static head used", "Hs", static, kinds.HEAD, "Entered, or H", "Section 2")
    rise = f"IF(ISBLANK(min_head_rise),IF(pumps>1,{PARALLEL_RISE},0),min_head_rise)"
    equation = "Entered, or 10% in parallel"
    page.step("used_head_rise", "Least head rise used", "–", rise, None, equation, "Section 3", look.PERCENT)


def on_load(formula: str) -> str:
    return f'=IF(@load_flow="","",{formula})'


def _loads(page: Page) -> None:
    page.section("B  Loads: the duty, then the profile")
    rows = range(PROFILE_ROWS)
    flows = [f'=IF(AND(ISNUMBER(rated_flow),N(profile_flow[{row}])>0),profile_flow[{row}],"")' for row in rows]
    hours = [on_load(f"profile_hours[{row}]") for row in rows]
    duty_hours = on_load("IF(COUNT(profile_hours)=0,hours_per_year,0)")
    system = "PUMP_SYSTEM_HEAD(@load_flow,used_static_head,flow,head-used_static_head,2,units)"
    running = f'ROUNDUP(@load_flow/rated_flow/IF(drive="vfd",SQRT(@load_head/head),1)/{HAIR},0)'
    top = page.row
    columns = (
        Column("load_flow", "Flow", kinds.FLOW, ['=IF(ISNUMBER(rated_flow),flow,"")', *flows]),
        Column("load_hours", "Hours", kinds.TIME, [duty_hours, *hours], look.WHOLE),
        Column("load_head", "System head", kinds.HEAD, on_load(system)),
        Column("load_pumps", "Pumps running", None, on_load(running), look.WHOLE),
        Column("load_each", "Flow of each", kinds.FLOW, on_load("@load_flow/@load_pumps")),
    )
    table(page, columns, LOADS, first=3)
    page.caption(
        top,
        "Loads",
        "System head = Hs + (H − Hs)·(flow / Q)². The fewest pumps run that keep each no further out on its curve "
        "than at the duty.",
    )


def _motors(page: Page) -> None:
    page.section("C  Full-load efficiency of enclosed premium motors")
    top = page.row
    ratings, *by_poles = zip(*PREMIUM, strict=True)
    columns = [
        Column("", f"{2 * place} poles", None, [round(each / 100, 3) for each in percents], look.PERCENT)
        for place, percents in enumerate(by_poles, 1)
    ]
    body = table(page, [Column("premium_hp", "Rating", ("hp", "hp"), ratings, look.ONE), *columns], len(PREMIUM), 3)
    page.book.define("premium_efficiencies", Area(page.name, body.row, body.column + 1, body.rows, len(columns)))
    page.caption(
        top,
        "10 CFR 431.25, table 5",
        "The least that US law allows. A rating between two rows takes the lower, and one outside the table the "
        "nearest: that flatters a motor under 1 hp. The poles are taken from the pump's speed.",
    )
