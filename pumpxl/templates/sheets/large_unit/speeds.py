"""What one step in synchronous speed, either way, would do to the size and the depth."""

from pumpxl.templates.layout import look
from pumpxl.templates.layout.page import Page
from pumpxl.templates.sheets.common import unneeded
from pumpxl.templates.sheets.large_unit.readings import HAS_NO_MASS
from pumpxl.units import kinds

_SPEEDS = {"slower": "Next slower", "chosen": "Chosen", "faster": "Next faster"}


def write(page: Page) -> None:
    page.section("9  Neighboring synchronous speeds", _SPEEDS)
    poles = ("poles+pole_multiple", "poles", "MAX(poles-pole_multiple,pole_multiple)")
    page.step("poles_#", "Poles", "p", poles, None, "One multiple either way", "section 2", look.WHOLE)
    page.step("speed_#", "Speed", "n", "120*frequency/poles_#", kinds.SPEED, "120·f / p", "section 7")
    specific = "USBR_NS(speed_#,design_flow,stage_head,eyes,units)"
    page.step("ns_#", "Specific speed", "ns", specific, kinds.SPECIFIC_SPEED, "n·√(Q/e) / h1^0.75", "section 7")
    page.step("sigma_#", "Minimum sigma", "σ", "USBR_SIGMA(ns_#,units)", None, "From ns", "section 7", look.FOUR)
    depths = ("MAX(case_depth_slower)", "impeller_setting", "MAX(case_depth_faster)")
    page.step("depth_#", "Depth needed below normal level", "Z", depths, kinds.HEAD, "The governing case", "section 8")
    for symbol, label in (("D1", "Impeller discharge diameter"), ("D3", "Impeller inlet diameter")):
        diameter = f"USBR_{symbol}(ns_#,stage_head,speed_#,units)"
        page.step(f"{symbol.lower()}_#", label, symbol, diameter, kinds.DIAMETER, "From ns, h1 and n", "section 10")
    mass = unneeded(HAS_NO_MASS["pump"], "USBR_MASS(d1_#,reference_d1,reference_pump_mass,3,units)")
    page.step("mass_#", "Pump mass, estimated", "Mp", mass, kinds.MASS, "Mpr·(D1/D1r)³", "section 11")
