"""The liquid, the tanks, the vendor's curve and how the pumps are run. The sample is no real pump."""

from pumpxl.templates.layout import frame
from pumpxl.templates.layout.page import Mistake, Page
from pumpxl.templates.layout.rules import ANY_NUMBER, NOT_NEGATIVE, POSITIVE, Rule, count, one_of, share
from pumpxl.templates.layout.table import Column, entry, input_table
from pumpxl.templates.sheets import common
from pumpxl.units import kinds

POINTS = 15
WIDTHS = (32, 7, 8.8, 10.2, 9.5, 9.5, 9.5, 13.5, 12, 12)
CLOSED = 'closed_loop="yes"'
_OWN_FLOWS = {"Efficiency": "curve_efficiency", "NPSHR": "curve_npshr", "Power": "curve_shaft_power"}

# A vendor may publish heads alone. Whatever needs the rest then reads n/a, and its check fails.
NO_EFFICIENCY, NO_NPSHR = "COUNT(curve_efficiency,curve_shaft_power)=0", 'COUNTIF(curve_npshr,">0")=0'


def with_efficiency(formula: str) -> str:
    return common.unneeded(NO_EFFICIENCY, formula)


def write(page: Page) -> None:
    page.fit_on_one_page(row_height=13.5)
    page.section("4  Duty and liquid")
    frame.units_input(page, "US")
    page.input(
        "required_flow",
        "Required flow",
        "Qr",
        700,
        kinds.FLOW,
        POSITIVE,
        "Of all the pumps together, at high static head.",
    )
    common.liquid_inputs(page)
    _tanks(page)
    _running(page)
    _criteria(page)
    _vendor_curve(page)
    _points(page)
    _cost(page)
    page.close()


def _tanks(page: Page) -> None:
    page.section("5  Tanks and equipment: levels above the pump's centerline, negative below it")
    loop = "No static head. The suction level and pressure are the expansion tank's."
    page.input("closed_loop", "Closed loop", "", "no", None, one_of("yes", "no"), loop)
    for side, letter, low, high in (("suction", "s", 4, 10), ("discharge", "d", 85, 100)):
        page.input(f"{side}_level_low", f"Lowest {side} level", f"z{letter},lo", low, kinds.HEAD, ANY_NUMBER)
        page.input(
            f"{side}_level_high",
            f"Highest {side} level",
            f"z{letter},hi",
            high,
            kinds.HEAD,
            ANY_NUMBER,
            mistake=(
                f"AND(NOT({CLOSED}),{side}_level_high<{side}_level_low)",
                f"The highest {side} level is below the lowest.",
            ),
        )
    common.tank_pressure_inputs(page)
    page.input(
        "equipment_loss",
        "Loss in discharge equipment",
        "he",
        0,
        kinds.HEAD,
        NOT_NEGATIVE,
        "An exchanger or control valve, at the required flow. Varies as flow squared.",
    )
    drop = "The same, where it is known as a pressure. The two are added."
    page.input(
        "equipment_pressure_drop",
        "Pressure drop in discharge equipment",
        "Δpe",
        None,
        kinds.PRESSURE,
        NOT_NEGATIVE.or_blank,
        drop,
    )
    page.defaults("closed_loop", "equipment_loss")
    page.strike_out(CLOSED, "suction_level_high", "discharge_level_low", "discharge_level_high", "discharge_pressure")


def _running(page: Page) -> None:
    page.section("6  How the pumps are run")
    page.input("pumps", "Pumps running", "n", 1, None, count(1, 20), "Identical pumps. Leave out any on standby.")
    page.input("arrangement", "Arrangement", "", "parallel", None, one_of("parallel", "series"))
    page.input(
        "fewest_pumps",
        "Fewest that ever run",
        "",
        None,
        None,
        count(1, 20).or_blank,
        "In parallel, fewer pumps each run further out on the curve. Blank: one.",
        ("fewest_pumps>pumps", "The fewest pumps that run is more than the pumps running."),
    )
    page.input(
        "speed", "Running speed", "N", None, kinds.SPEED, POSITIVE.or_blank, "Blank: that of the vendor's curve."
    )
    page.input(
        "impeller_diameter",
        "Impeller diameter, as trimmed",
        "D",
        None,
        kinds.DIAMETER,
        POSITIVE.or_blank,
        "Blank: that of the vendor's curve.",
    )
    page.input(
        "viscosity_correction",
        "Correct for viscosity",
        "",
        "yes",
        None,
        one_of("yes", "no"),
        f"Applied above {common.WATER_VISCOSITY} cSt. No, if the vendor's curve is already for this liquid.",
    )
    page.defaults("pumps", "arrangement", "viscosity_correction")


def _criteria(page: Page) -> None:
    page.section("7  Motor and criteria")
    common.motor_input(page)
    page.input(
        "min_bep_share", "Least share of BEP flow", "", 0.7, None, share(0.1, 1), "The preferred operating region."
    )
    no_region = ("max_bep_share<=min_bep_share", "The greatest share of BEP flow must be above the least.")
    page.input("max_bep_share", "Greatest share of BEP flow", "", 1.2, None, share(1, 2), mistake=no_region)
    page.defaults("min_bep_share", "max_bep_share")
    common.margin_inputs(page)


def _vendor_curve(page: Page) -> None:
    page.section("8  The vendor's curve, for one pump on water")
    page.input("curve_speed", "Speed of the curve", "N0", 1780, kinds.SPEED, POSITIVE)
    page.input(
        "curve_diameter",
        "Impeller diameter of the curve",
        "D0",
        13,
        kinds.DIAMETER,
        POSITIVE.or_blank,
        "Needed only for a trim.",
        ("COUNT(impeller_diameter)>COUNT(curve_diameter)", "A trim needs the impeller diameter of the curve."),
    )
    page.input("stages", "Stages", "k", 1, None, count(1, 100), "The curve's head is that of all the stages.")
    page.input(
        "curve_fit",
        "Fit of the head curve",
        "",
        "auto",
        None,
        one_of("auto", "linear", "quadratic", "cubic", "power"),
        "Auto passes through every point. The curve is never extended.",
    )
    page.defaults("stages", "curve_fit")


def _points(page: Page) -> None:
    page.next(6)
    top = page.row
    flows, heads = (0, 200, 400, 600, 800, 1000, 1200), (180, 178, 172, 161, 145, 123, 95)
    columns = (
        entry("curve_flow", "Flow", kinds.FLOW, flows, NOT_NEGATIVE, checked=False),
        entry("curve_head", "Head", kinds.HEAD, heads, NOT_NEGATIVE, checked=False),
        entry("curve_efficiency", "Efficiency", None, (None, 0.40, 0.63, 0.76, 0.80, 0.77, 0.66), share(0, 1).or_blank),
        entry("curve_npshr", "NPSHR", kinds.HEAD, (None, 6, 7, 9, 12, 16, 23), NOT_NEGATIVE.or_blank),
        entry("curve_shaft_power", "Power", kinds.POWER, (), POSITIVE.or_blank),
        *map(_own_flow, _OWN_FLOWS.values(), _OWN_FLOWS),
    )
    # A defined name pump_curve would hide the function PUMP_CURVE from every formula in the workbook.
    area = input_table(page, "pump_curve_points", "Pump curve", columns, POINTS, first=3, mistakes=_mistakes())
    page.caption(
        top,
        "Pump curve",
        "Three to fifteen points, in any order, from shut-off to the end of the published curve.\n\n"
        "Give efficiency, or shaft power on water, and NPSHR, wherever the vendor does. "
        "Neither includes the motor. For a curve on another liquid, give efficiency.\n\n"
        "Each stands at its row's flow, unless one of the last three columns gives it a flow of its own.",
    )
    end, page.row = page.row, top
    problems = (
        ("COUNT(curve_head)<3", "The pump curve needs three points or more."),
        ("AND(COUNT(curve_efficiency)>0,MAX(curve_efficiency)<0.05)", "The best efficiency is under 5%."),
        (
            "AND(COUNT(curve_head)>2,ISNUMBER(SUM(moved_flow,moved_head)),ISERROR(chart_one_head[0]))",
            "The pump curve has two heads at one flow, or does not suit the fit chosen.",
        ),
        ("chart_one_head[-1]>=MAX(chart_one_head)", "The pump curve's head never falls: check its columns."),
        (
            f'AND({NO_EFFICIENCY},viscous="yes")',
            "Correcting for viscosity needs the curve's efficiencies, to find its best point.",
        ),
    )
    page.problem("=" + "&".join(f'IFERROR(IF({test},"{text} ",""),"")' for test, text in problems), area)
    page.row = end


def _own_flow(key: str, heading: str) -> Column:
    return entry(f"{key}_flow", f"{heading} flow", kinds.FLOW, (), NOT_NEGATIVE.or_blank)


def _mistakes() -> list[Mistake]:
    """A row may hold no head, where another list is the longer."""
    number = NOT_NEGATIVE.or_blank
    mistakes = [
        (f"NOT({number.holds('@curve_' + each.lower())})", f"{each} must be {number.wording()}.")
        for each in ("Flow", "Head")
    ]
    mistakes.append(("COUNT(@curve_head)>COUNT(@curve_flow)", "the head has no flow."))
    mistakes.append(("AND(COUNTA(@pump_curve_points)=1,ISNUMBER(@curve_flow))", "the flow has no head."))
    mistakes += [
        (f"COUNT(@{key})>COUNT(@curve_flow,@{key}_flow)", f"{heading} has no flow.")
        for heading, key in _OWN_FLOWS.items()
    ]
    impossible = (
        "Power is less than the power given to the water. Check its unit, and that it is for one pump on water."
    )
    return [*mistakes, ("AND(ISNUMBER(@power_efficiency),@power_efficiency>1)", impossible)]


def _cost(page: Page) -> None:
    page.section("9  Running cost")
    page.input(
        "hours_per_year",
        "Running time in a year",
        "t",
        6000,
        kinds.TIME,
        Rule(0, 8784).or_blank,
        "At the required flow.",
    )
    page.input(
        "energy_price",
        "Price of one kWh",
        "c",
        0.12,
        None,
        NOT_NEGATIVE.or_blank,
        "In any currency; costs come out in the same.",
    )
    page.input("motor_efficiency", "Motor efficiency", "ηm", 0.94, None, share(0.05, 1).or_blank)
    page.input(
        "drive_efficiency",
        "Variable-speed drive efficiency",
        "ηv",
        0.97,
        None,
        share(0.05, 1).or_blank,
        "Counted only for changing speed.",
    )
