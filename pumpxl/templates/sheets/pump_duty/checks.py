"""The checks and the warnings."""

from pumpxl.templates.layout import frame
from pumpxl.templates.layout.page import Page
from pumpxl.templates.sheets import common
from pumpxl.templates.sheets.pump_duty.power import AS_ON_WATER, VISCOUS


def write(page: Page) -> None:
    page.section("5  Checks and warnings")
    frame.input_check(page)
    common.motor_check(page, "the power could not be computed, or is past the standard motors: enter the one chosen.")
    page.check(
        "npsh",
        "NPSH margin",
        "npsh_margin+0>=0",
        "NPSHA covers NPSHR and the margin.",
        "NPSHA is short. Raise the suction level, cut the suction friction or choose a slower pump.",
        "not checked. It needs NPSHR, and NPSHA or the suction level, with no error above.",
    )
    page.check(
        "suction_energy",
        "Suction energy",
        'AND(suction_energy+0>0,OR(suction_energy_class="low",npsha/used_npshr>=1.2))',
        "suction energy is low, or NPSHA is at least 1.2 times NPSHR.",
        "suction energy is high, and NPSHA is under 1.2 times NPSHR.",
        "not checked. It needs the speed, and NPSHA or the suction level, with no error above.",
    )
    _liquid_warnings(page)
    _slip_warnings(page)
    frame.finish_checks(page)


def _liquid_warnings(page: Page) -> None:
    page.warning(
        "estimate",
        "Estimates",
        "OR(ISBLANK(efficiency),AND(ISBLANK(npshr),ISNUMBER(speed)))",
        "efficiency or NPSHR is an estimate for water. Enter the vendor's figures before ordering.",
    )
    viscous = (
        "WARNING: nothing here is corrected for viscosity. Enter the efficiency on this liquid, "
        "and say yes to Viscosity is allowed for (viscosity_allowed_for)."
    )
    unknown = "WARNING: the viscosity is not known. Enter it, for a viscous liquid takes more power."
    said = f'IF({VISCOUS},"{viscous}",IF(ISTEXT(used_viscosity),"{unknown}","None"))'
    page.outcome("warning_viscosity", "Viscosity", f'=IFERROR(IF({AS_ON_WATER},{said},"None"),"Not known")', [viscous])
    common.liquid_warning(page, "OR(ISBLANK(specific_gravity),COUNT(vapor_pressure,known_npsha)=0)")


def _slip_warnings(page: Page) -> None:
    is_same = "ABS(suction_pressure-used_vapor_pressure)<MIN(used_vapor_pressure/10,atmosphere/2)"
    page.warning(
        "gauge",
        "Gauge or absolute",
        f"IF(ISTEXT(used_vapor_pressure),FALSE,{is_same})",
        "the suction pressure is gauge and the vapor pressure absolute, yet they are about the same number. "
        "If the vessel is at its boiling point, take the atmosphere off its pressure: NPSHA is too high by that.",
    )
    page.warning(
        "valve",
        "Control valve",
        "IF(COUNT(valve_pressure_drop,valve_coefficient)=2,valve_drop>1.001*valve_pressure_drop,FALSE)",
        "fully open, the valve loses more than the drop allowed, so it cannot control. Choose a larger one.",
    )
    flows = 'IF(AND(COUNT(flow,mass_flow)=2,confirmed_flow="yes"),ABS(flow/used_flow-1)>0.02,FALSE)'
    heads = "IF(COUNT(head,differential_pressure)=2,ABS(differential_pressure/pressure_rise-1)>0.02,FALSE)"
    page.warning(
        "given_twice",
        "Given twice",
        f"OR({flows},{heads})",
        "flow and mass flow, or head and differential pressure, differ by over 2%. Mass flow and head are used.",
    )
