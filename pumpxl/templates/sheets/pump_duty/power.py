"""The shaft power, the motor, and the heat that the losses put into the liquid."""

from pumpxl.templates.layout import look
from pumpxl.templates.layout.page import Page
from pumpxl.templates.sheets import common
from pumpxl.templates.sheets.common import HANDBOOK, WATER_VISCOSITY, entered_or, unneeded
from pumpxl.templates.sheets.pump_duty.inputs import NO_SPEED
from pumpxl.units import Kind, kinds

AS_ON_WATER = 'OR(ISBLANK(efficiency),viscosity_allowed_for<>"yes")'
VISCOUS = f"AND(ISNUMBER(used_viscosity),used_viscosity>{WATER_VISCOSITY})"
_OTHER_GRAVITY = "ABS(specific_gravity-PUMP_SG(temperature,liquid,units))>0.05"


def write(page: Page) -> None:
    page.section("3  Power and motor")
    _if_known(page, "viscosity", "Kinematic viscosity", "ν", kinds.VISCOSITY, _OTHER_GRAVITY)
    page.step(
        "used_efficiency",
        "Efficiency used",
        "η",
        "IF(ISBLANK(efficiency),PUMP_EFFICIENCY_ESTIMATE(used_flow,total_head/stages,speed,units),efficiency)",
        None,
        "Entered, or from Q, H/k and N",
        entered_or("efficiency", "Estimate: Gülich"),
        look.PERCENT,
        result=True,
    )
    page.estimate("used_efficiency", "an estimate of the efficiency", when="ISBLANK(efficiency)")
    power = "PUMP_BHP(used_flow,total_head,used_efficiency,used_specific_gravity,units)"
    page.step("shaft_power", "Shaft power", "P", power, kinds.POWER, "ρ·g·Q·H / η", f"{HANDBOOK} A-3", result=True)
    page.estimate("shaft_power", "a power not corrected for viscosity", when=f"AND({VISCOUS},{AS_ON_WATER})")
    common.motor_steps(page, "shaft_power", "P")
    # Looking up any name but water loads CoolProp, which a list that gives its own properties should not wait for.
    is_another = f'IF(liquid="water",{_OTHER_GRAVITY},TRUE)'
    _if_known(page, "specific_heat", "Specific heat", "cp", kinds.SPECIFIC_HEAT, is_another)
    rise = "PUMP_TEMPERATURE_RISE(total_head,used_efficiency,used_specific_heat,units)"
    page.step(
        "temperature_rise",
        "Temperature rise at this flow",
        "ΔT",
        unneeded("ISTEXT(used_specific_heat)", rise),
        kinds.TEMPERATURE_DIFFERENCE,
        "g·H·(1/η − 1) / cp",
        "All losses heat the liquid",
        look.SMALL_FIGURES,
        result=True,
    )
    page.step(
        "specific_speed",
        "Specific speed",
        "Ns",
        unneeded(NO_SPEED, "PUMP_NS(speed,used_flow,total_head,stages,1,units)"),
        kinds.SPECIFIC_SPEED,
        "N·√Q / (H/k)^0.75, on the whole flow",
        f"{HANDBOOK} A-4",
        result=True,
    )


def _if_known(page: Page, key: str, label: str, symbol: str, unit: Kind, is_another: str) -> None:
    """An optional property. `is_another` tells from an entered gravity that it is not the liquid named."""
    named = unneeded(
        f"IF(ISBLANK(specific_gravity),FALSE,{is_another})", f"PUMP_{key.upper()}(temperature,liquid,units)"
    )
    source = f'=IF(ISTEXT(used_{key}),"Not known: enter it",{entered_or(key, "IAPWS for water, else CoolProp")[1:]})'
    formula = f'IF(ISBLANK({key}),IFERROR({named},"n/a"),{key})'
    page.step(f"used_{key}", f"{label} used", symbol, formula, unit, "Entered, or of the liquid at T", source)
