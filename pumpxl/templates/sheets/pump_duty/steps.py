"""From the duty to the motor and the suction margin."""

from pumpxl.templates.layout import frame, look
from pumpxl.templates.layout.page import Page
from pumpxl.templates.sheets import common
from pumpxl.templates.sheets.common import HANDBOOK, RATINGS, entered_or
from pumpxl.units import kinds


def write(page: Page) -> None:
    _head_and_power(page)
    _suction(page)
    _estimates(page)
    _checks(page)


def _head_and_power(page: Page) -> None:
    page.section("2  Head and power")
    common.property_step(page, "specific_gravity")
    common.property_step(page, "vapor_pressure", unless="ISNUMBER(known_npsha)")
    common.pressure_steps(page)
    built_up = (
        "PUMP_TDH(discharge_level-suction_level,suction_friction+discharge_friction,"
        "discharge_pressure-suction_pressure,used_specific_gravity,0,units)"
    )
    page.step(
        "total_head",
        "Total head",
        "H",
        f"IF(ISBLANK(head),{built_up},head)",
        kinds.HEAD,
        "Entered, or zd − zs + Hp + hs + hd",
        entered_or("head", f"{HANDBOOK} A-1"),
        result=True,
    )
    page.step(
        "used_efficiency",
        "Efficiency used",
        "η",
        "IF(ISBLANK(efficiency),PUMP_EFFICIENCY_ESTIMATE(flow,total_head/stages,speed,units),efficiency)",
        None,
        "Entered, or from Q, H/k and N",
        entered_or("efficiency", "Estimate: Gülich"),
        look.PERCENT,
        result=True,
    )
    page.step(
        "shaft_power",
        "Shaft power",
        "P",
        "PUMP_BHP(flow,total_head,used_efficiency,used_specific_gravity,units)",
        kinds.POWER,
        "ρ·g·Q·H / η",
        f"{HANDBOOK} A-3",
        result=True,
    )
    page.step(
        "motor_size",
        "Motor, for this duty point",
        "Pm",
        "PUMP_MOTOR_SIZE(shaft_power,motor_margin,units)",
        kinds.POWER,
        "Next rating from P·(1 + m)",
        RATINGS,
        look.GENERAL,
        result=True,
    )
    page.step(
        "specific_speed",
        "Specific speed",
        "Ns",
        "PUMP_NS(speed,flow,total_head,stages,1,units)",
        kinds.SPECIFIC_SPEED,
        "N·√Q / (H/k)^0.75, on the whole flow",
        f"{HANDBOOK} A-4",
        result=True,
    )


def _suction(page: Page) -> None:
    npsh, energy = f"{HANDBOOK} A-5", f"{HANDBOOK} A-6"
    page.section("3  Suction")
    page.step(
        "npsha",
        "NPSH available",
        "NPSHA",
        f"IF(ISBLANK(known_npsha),{common.npsha('suction_level', 'suction_friction')},known_npsha)",
        kinds.HEAD,
        "Entered, or (p0 − pv) / (ρ·g) + zs − hs",
        entered_or("known_npsha", npsh),
        result=True,
    )
    page.step(
        "used_npshr",
        "NPSH required, as used",
        "NPSHR",
        "IF(ISBLANK(npshr),PUMP_NPSHR(speed,flow,,eyes,units),npshr)",
        kinds.HEAD,
        "Entered, or (N·√(Q/e) / S)^(4/3)",
        entered_or("npshr", f"Estimate: {energy}"),
        result=True,
    )
    page.step(
        "npsh_margin",
        "NPSH to spare",
        "M",
        "PUMP_NPSH_MARGIN(npsha,used_npshr,min_npsh_ratio,min_npsh_margin,units)",
        kinds.HEAD,
        "NPSHA − max(r·NPSHR, NPSHR + Δ)",
        npsh,
        result=True,
    )
    page.step(
        "suction_specific_speed",
        "Suction specific speed",
        "S",
        "PUMP_NSS(speed,flow,used_npshr,eyes,units)",
        kinds.SPECIFIC_SPEED,
        "N·√(Q/e) / NPSHR^0.75, Q as at BEP",
        energy,
        result=True,
    )
    page.step(
        "eye_diameter",
        "Eye diameter, estimated",
        "De",
        "PUMP_EYE_DIAMETER(suction_nozzle,pump_type,units)",
        kinds.DIAMETER,
        "0.9·Dn; split case 0.75·Dn",
        energy,
    )
    page.step(
        "suction_energy",
        "Suction energy (US index)",
        "SE",
        "PUMP_SUCTION_ENERGY(eye_diameter,speed,suction_specific_speed,used_specific_gravity,units)",
        None,
        "De·N·S·SG, in inches and US S",
        energy,
        look.MILLIONS,
        result=True,
    )
    page.step(
        "suction_energy_class",
        "Suction energy class",
        "–",
        "PUMP_SUCTION_ENERGY_CLASS(suction_energy,pump_type)",
        None,
        "High from 160·10⁶; split case 120·10⁶",
        energy,
        look.GENERAL,
        result=True,
    )


def _estimates(page: Page) -> None:
    page.estimate("used_efficiency", "an estimate of the efficiency", when="ISBLANK(efficiency)")
    page.estimate("used_npshr", "an estimate of NPSHR", when="ISBLANK(npshr)")
    page.estimate("shaft_power", "a power not corrected for viscosity", when=f"viscosity>{common.WATER_VISCOSITY}")


def _checks(page: Page) -> None:
    page.section("4  Checks and warnings")
    frame.input_check(page)
    page.check(
        "motor",
        "Motor",
        "motor_size-shaft_power>=0",
        "a standard motor covers the duty and the margin.",
        "no standard motor covers the duty.",
        "the power could not be computed, or is past the largest standard motor.",
    )
    page.check(
        "npsh",
        "NPSH margin",
        "npsh_margin+0>=0",
        "NPSHA covers NPSHR and the margin.",
        "NPSHA is short. Raise the suction level, cut the suction friction or choose a slower pump.",
    )
    page.check(
        "suction_energy",
        "Suction energy",
        'OR(suction_energy_class="low",npsha/used_npshr>=1.2)',
        "suction energy is low, or NPSHA is at least 1.2 times NPSHR.",
        "suction energy is high, and NPSHA is under 1.2 times NPSHR.",
    )
    page.warning(
        "estimate",
        "Estimates",
        "OR(ISBLANK(efficiency),ISBLANK(npshr))",
        "efficiency or NPSHR is an estimate for water. Enter the vendor's figures before ordering.",
    )
    page.warning(
        "viscosity",
        "Viscosity",
        f"viscosity>{common.WATER_VISCOSITY}",
        "nothing here is corrected for viscosity. Enter the efficiency on this liquid, not on water.",
    )
    common.liquid_warning(page, "OR(ISBLANK(specific_gravity),COUNT(vapor_pressure,known_npsha)=0)")
    frame.finish_checks(page)
