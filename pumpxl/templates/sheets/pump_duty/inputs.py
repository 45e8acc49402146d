"""The liquid, the duty and the pump. The sample is no real pump."""

from pumpxl.templates.layout import frame
from pumpxl.templates.layout.page import Page
from pumpxl.templates.layout.rules import ANY_NUMBER, NOT_NEGATIVE, POSITIVE, count, one_of, share
from pumpxl.templates.sheets import common
from pumpxl.units import kinds

_HEAD_KNOWN, _BOTH_KNOWN = "ISNUMBER(head)", "COUNT(head,known_npsha)=2"


def write(page: Page) -> None:
    page.section("1  Inputs")
    frame.units_input(page, "US")
    common.liquid_inputs(page, viscosity_hint="For the record, and for a warning. Nothing is corrected for it.")
    _duty(page)
    _pump(page)
    common.margin_inputs(page)


def _duty(page: Page) -> None:
    page.input("flow", "Flow", "Q", 300, kinds.FLOW, POSITIVE)
    page.input(
        "suction_level",
        "Suction level",
        "zs",
        5,
        kinds.HEAD,
        ANY_NUMBER,
        "The lowest, above the pump's centerline; negative for a lift.",
    )
    page.input(
        "discharge_level",
        "Discharge level",
        "zd",
        125,
        kinds.HEAD,
        ANY_NUMBER,
        "The highest, above the pump's centerline.",
    )
    page.input(
        "suction_friction", "Suction friction", "hs", 3, kinds.HEAD, NOT_NEGATIVE, "At flow Q, with the entrance loss."
    )
    page.input(
        "discharge_friction",
        "Discharge friction",
        "hd",
        37,
        kinds.HEAD,
        NOT_NEGATIVE,
        "At flow Q, with valves, equipment and the exit loss.",
    )
    common.tank_pressure_inputs(page)
    blank = "Blank: worked out from the rows above. Rows that it overrides are struck out."
    page.input("head", "Total head, if already known", "H", None, kinds.HEAD, POSITIVE.or_blank, blank)
    page.input(
        "known_npsha", "NPSH available, if already known", "NPSHA", None, kinds.HEAD, NOT_NEGATIVE.or_blank, blank
    )
    page.strike_out(_HEAD_KNOWN, "discharge_level", "discharge_friction", "discharge_pressure", "pressure_head")
    page.strike_out(_BOTH_KNOWN, "suction_level", "suction_friction", "suction_pressure", "surface_pressure")


def _pump(page: Page) -> None:
    page.input("speed", "Speed", "N", 3550, kinds.SPEED, POSITIVE)
    page.input(
        "efficiency",
        "Pump efficiency",
        "η",
        0.7,
        None,
        share(0.05, 1).or_blank,
        "The vendor's, on this liquid. Blank: an estimate of the best attainable.",
    )
    page.input(
        "npshr",
        "NPSH required",
        "NPSHR",
        14,
        kinds.HEAD,
        POSITIVE.or_blank,
        "The vendor's. Blank: an estimate at suction specific speed 9000 (US).",
    )
    page.input("pump_type", "Pump type", "", "end suction", None, one_of("end suction", "split case"))
    page.input("stages", "Stages", "k", 1, None, count(1, 100))
    page.input("eyes", "Impeller eyes", "e", 1, None, count(1, 2), "2 for a double-suction impeller.")
    page.input("suction_nozzle", "Suction nozzle diameter", "Dn", 3, kinds.DIAMETER, POSITIVE)
    page.defaults("pump_type", "stages", "eyes", "suction_pressure", "discharge_pressure", "altitude")
    page.defaults("motor_margin", "min_npsh_ratio", "min_npsh_margin")
    page.defaults("liquid", unless="OR(AND(ISNUMBER(specific_gravity),ABS(specific_gravity-1)>0.05),viscosity>1.8)")
