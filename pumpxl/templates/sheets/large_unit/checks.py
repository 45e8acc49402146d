"""The checks, and the warnings about readings that belong to another machine."""

from collections.abc import Sequence

from pumpxl.templates.layout import frame
from pumpxl.templates.layout.page import Page
from pumpxl.templates.sheets.large_unit import readings

_OTHER_FLOW = f"OR(design_flow_si>2*{readings.FLOW_CUMECS:g},design_flow_si<{readings.FLOW_CUMECS:g}/2)"
# The monograph's highest is 155. Its own minimum sigma comes to between 155 and 156.
_WITHIN_LIMIT = "specific_speed_si*(stage_head/{})^0.75<=156".format


def write(page: Page) -> None:
    page.section("14  Checks")
    frame.input_check(page)
    page.check(
        "flow_range",
        "Range of flow",
        "AND(design_flow_si+0>=3,design_flow_si+0<=280)",
        "the design flow is within the monograph's 3 to 280 m³/s.",
        "the design flow is outside the monograph's 3 to 280 m³/s (106 to 9888 ft³/s).",
    )
    page.check(
        "head_range",
        "Range of head",
        "AND(stage_head_si+0>=3,stage_head_si+0<=300)",
        "the design head of a stage is within the monograph's 3 to 300 m.",
        "the design head of a stage is outside the monograph's 3 to 300 m (10 to 984 ft). Change the stages.",
    )
    page.check(
        "cavitation",
        "Cavitation",
        "AND(adopted_setting-impeller_setting>=0,MIN(case_npsh)>0)",
        "the depth adopted gives the NPSH required in every case.",
        "the depth chosen is less than is needed.",
    )
    page.check(
        "suction_specific_speed",
        "Suction specific speed",
        _WITHIN_LIMIT("adopted_npsh"),
        "at this speed and depth it is within the monograph's 155 (8000 US).",
        "it is above the monograph's 155 (8000 US). Choose more poles, a greater depth or double suction.",
    )
    page.check(
        "priming",
        "Priming",
        "adopted_setting-level_variation>=0",
        "the impeller's inlet edge is under water at low level.",
        "the impeller's inlet edge is above low water level, so the pump would need priming.",
    )
    page.section("15  Warnings")
    _warnings(page)
    frame.finish_checks(page)


def _unchanged(column: str, values: Sequence[float]) -> str:
    return ",".join(f"ABS({column}[{row}]-{value:g})<0.00001" for row, value in enumerate(values))


def _warnings(page: Page) -> None:
    again = "the sample's, but this machine is quite another. Read the figure again."
    last_power = "INDEX(reading_head,COUNT(reading_power))"
    page.warning(
        "speed",
        "Speed chosen",
        f"AND(ISNUMBER(chosen_poles),ISBLANK(chosen_setting),NOT({_WITHIN_LIMIT('trial_npsh')}))",
        "at the trial suction head this speed has a suction specific speed above 155 (8000 US). "
        "It needs the greater depth of section 8.",
    )
    page.warning(
        "head_range",
        "Heads beyond figures 7 and 8",
        f"OR(min_share<MIN(reading_head)-0.02,max_share>MAX(reading_head)+0.02,power_share>{last_power}+0.02)",
        "a head lies more than two points beyond the readings, so flow, sigma or power is extrapolated. Add a row.",
    )
    page.warning(
        "figure_2",
        "Figure 2, wear",
        f"AND(ABS(wear-{readings.WEAR:g})<0.00001,ABS(wear_index/{readings.WEAR_INDEX:g}-1)>0.25)",
        f"the reading is {again}",
    )
    page.warning(
        "figure_3",
        "Figure 3, efficiency",
        f"AND(ABS(efficiency_reading-{readings.EFFICIENCY:g})<0.00001,OR({readings.OTHER_MACHINE},{_OTHER_FLOW}))",
        f"the reading is {again}",
    )
    heads = _unchanged("reading_head", readings.OFF_DESIGN_HEADS)
    flows, sigmas = (_unchanged(f"reading_{name}", readings.OFF_DESIGN[name]) for name in ("flow", "sigma"))
    page.warning(
        "figures_7_and_8",
        "Figures 7 and 8, off design",
        f"AND({heads},OR(AND({flows}),AND({sigmas})),{readings.OTHER_MACHINE})",
        f"the readings are {again}",
    )
    page.warning(
        "figure_14",
        "Figure 14, spiral case",
        f"AND({_unchanged('reading_outer', readings.CASE_OUTER_RADII)},{readings.OTHER_CASE})",
        f"the readings are {again}",
    )
    page.warning(
        "figure_15",
        "Figure 15, masses",
        f"AND(ABS(reference_pump_mass_si-{readings.PUMP_TONNES})<0.01,eyes=1,{readings.OTHER_SIZE})",
        f"the readings are {again}",
    )
    page.warning(
        "pump_type",
        "Pump type",
        'OR(pump_type<>"radial",specific_speed_si>87)',
        "the head or specific speed suits a mixed or axial pump, which may have no spiral case.",
    )
