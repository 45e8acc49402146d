"""One pump's sheet: its impeller for the duty, that impeller's curve, its motor and its energy.

In keys and formulas, ~ stands for the pump's number. `pumpxl.selection` does the same arithmetic for a whole catalog.
"""

from collections.abc import Sequence
from dataclasses import replace

from pumpxl.templates.layout import frame, look
from pumpxl.templates.layout.book import Book, Measure
from pumpxl.templates.layout.page import Page
from pumpxl.templates.layout.rules import NOT_NEGATIVE, POSITIVE, WORDS, count
from pumpxl.templates.layout.table import Column, table
from pumpxl.templates.sheets.pump_selection import curves
from pumpxl.templates.sheets.pump_selection.curves import family, read
from pumpxl.templates.sheets.pump_selection.formulas import HAIR, SKIPPED, known, tried
from pumpxl.templates.sheets.pump_selection.motors import FEWER_POLES_ABOVE, NEAR_ENOUGH
from pumpxl.templates.sheets.pump_selection.sample import PUMPS
from pumpxl.templates.sheets.pump_selection.service import LOADS, on_load
from pumpxl.units import kinds

PASSES = 3  # each leaves about a twentieth of the last one's error in the viscous factors
POINTS = 21
LEAST_EFFICIENCY = 0.1  # below it, power worked out from efficiency is mostly rounding
SLOWING_EXPONENT = -0.1
KWH = ("kWh", "kWh")

_CQ, _CH, _CE = 1, 2, 3  # the places of PUMP_VISC_FACTORS' results
_TRIMS, _VISCOUS = "The tested trims", "ANSI/HI 9.6.7 equations"


class _Sheet:
    def __init__(self, page: Page, number: int) -> None:
        self.page, self.tail = page, f"_{number}"

    def own(self, text: str) -> str:
        return text.replace("~", self.tail)

    def step(self, key: str, label: str, formula: str, unit: Measure, how: str, source: str, number: str = "") -> None:
        self.page.step(key + self.tail, label, "", self.own(formula), unit, how, source, number)

    def table(self, columns: Sequence[Column], rows: int, title: str, text: str) -> None:
        def own(column: Column) -> Column:
            cells = [column.content] if isinstance(column.content, str) else column.content
            content = [self.own(cell) if isinstance(cell, str) else cell for cell in cells]
            return replace(column, key=self.own(column.key), content=content)

        top = self.page.row
        table(self.page, list(map(own, columns)), rows, first=2)
        self.page.caption(top, title, text, to=1)


def write(book: Book, number: int) -> None:
    page = frame.later_page(book, f"Pump {number}", f"pump {number}")
    sheet, sample = _Sheet(page, number), PUMPS[number - 1] if number <= len(PUMPS) else None
    page.row_height = 13.5
    page.section("A  The model. Its tested curves are at the foot of this sheet")
    page.put(1, "Model", look.LABEL)
    area = page.put(2, sample and sample.model, look.TEXT_INPUT, page.last, look.TEXT)
    book.define(f"model_{number}", area, f"Model of pump {number}")
    page.validate(area, WORDS.or_blank, f"Model of pump {number}")
    page.defaults(f"model_{number}")  # a name decides nothing
    page.next()
    for key, label, start, unit, rule, hint in (
        ("speed", "Speed", sample and sample.speed, kinds.SPEED, POSITIVE, "That of the curves."),
        ("stages", "Stages", None, None, count(1, 100), "The curves' head is that of all the stages. Blank: one."),
        ("price", "Price", None, None, NOT_NEGATIVE, "Of one pump, with all that differs between the models."),
    ):
        page.input(f"{key}_{number}", f"{label} of pump {number}", "", start, unit, rule.or_blank, hint)
    _impeller(sheet)
    _curve(sheet)
    page.new_page()
    _motor(sheet)
    _running(sheet)
    _results(sheet)
    page.close()
    curves.write(page, number, sample)


def _factor(place: int, bep: str, bep_head: str, flow: str = "", ratio: str = "") -> str:
    """`ratio` is the share of the curves' speed at which the pump runs."""
    once, twice = (f"*{ratio}", f"*{ratio}^2") if ratio else ("", "")
    point = f"{bep}{once},{bep_head}{twice}/MAX(1,stages~),speed~{once}"
    factor = tried(f"INDEX(PUMP_VISC_FACTORS({point},used_viscosity,{flow or SKIPPED},units),1,{place})")
    return f'IF(viscous="yes",{known(factor, bep_head, *filter(None, [flow]))},1)'


def _impeller(sheet: _Sheet) -> None:
    sheet.page.section("B  The impeller for the duty")
    for key, label, formula, unit in (
        ("largest", "Largest tested impeller", "MAX(test_diameter~)", kinds.DIAMETER),
        ("largest_end", "Its last flow", "INDEX(test_flow~,SUMPRODUCT(--(test_diameter~=largest~)))", kinds.FLOW),
        ("smallest", "Smallest tested impeller", "MIN(test_diameter~)", kinds.DIAMETER),
        ("smallest_start", "Its first flow", "INDEX(test_flow~,MATCH(smallest~,test_diameter~,0))", kinds.FLOW),
        ("smallest_end", "Its last flow", "INDEX(test_flow~,COUNT(test_diameter~))", kinds.FLOW),
    ):
        sheet.step(key, label, known(formula, "test_diameter~[0]", "rated_flow"), unit, "", _TRIMS)
    point = "@trial_bep~", "@trial_bep_head~"
    bep = known(tried(f"PUMP_FAMILY_BEP(@trial~,{family('efficiency')})"), "@trial~")
    bep_head = known(tried(f"PUMP_FAMILY_CURVE(@trial_bep~,@trial~,{family('head')})"), "@trial_bep~")
    flow, head = "@trial_flow~", "@trial_head~"
    least = f"PUMP_FAMILY_CURVE(MAX({flow},smallest_start~),smallest~,{family('head')})"
    least = f'IF({flow}<=smallest_end~*{HAIR},{least},"n/a")'
    most = f"PUMP_FAMILY_CURVE({flow},largest~,{family('head')})"
    most = f'IF(AND({flow}*{HAIR}>=test_flow~[0],{flow}<=largest_end~*{HAIR}),{most},"n/a")'
    between = tried(f"PUMP_FAMILY_DIAMETER({flow},{head},{family('head')})")
    found = f"IF({head}<N(@trial_least~),smallest~,{between})"
    found = f'IF(AND(ISNUMBER(@trial_most~),{head}>N(@trial_most~)*{HAIR}),"n/a",{found})'
    water_head = known("head/@trial_ch~", "@trial_ch~", flow)
    columns = (
        Column("trial~", "Trial", kinds.DIAMETER, ["=largest~", "=@@trial_found~"]),
        Column("trial_bep~", "BEP flow", kinds.FLOW, f'=IF(viscous="yes",{bep},"n/a")'),
        Column("trial_bep_head~", "BEP head", kinds.HEAD, f"={bep_head}"),
        Column("trial_cq~", "CQ", None, "=" + _factor(_CQ, *point), look.THREE),
        Column("trial_flow~", "Water flow", kinds.FLOW, "=" + known("rated_flow/@trial_cq~", "@trial_cq~", "@trial~")),
        Column("trial_ch~", "CH", None, "=" + _factor(_CH, *point, flow), look.THREE),
        Column("trial_head~", "Water head", kinds.HEAD, f"={water_head}"),
        Column("trial_least~", "Head of smallest", kinds.HEAD, "=" + known(least, head)),
        Column("trial_most~", "Head of largest", kinds.HEAD, "=" + known(most, head)),
        Column("trial_found~", "Impeller", kinds.DIAMETER, "=" + known(found, head)),
    )
    sheet.table(columns, PASSES, "Three passes", "The viscous factors depend on the impeller, and it on them.")
    sheet.step("diameter", "Impeller diameter", "trial_found~[-1]", kinds.DIAMETER, "The last pass", _TRIMS)
    oversized = known(f'IF(trial_head~[-1]*{HAIR}<N(trial_least~[-1]),"yes","no")', "diameter~")
    sheet.step("oversized", "Even the smallest is too large", oversized, None, "", _TRIMS, look.GENERAL)


def _curve(sheet: _Sheet) -> None:
    sheet.page.section("C  That impeller's curve, at full speed")
    text = "Between the ends of the two tested impellers that have such a curve."
    sheet.table(curves.reach_columns(), len(curves.QUANTITIES), "How far the data reach", text)
    bep = known(tried(f"PUMP_FAMILY_BEP(diameter~,{family('efficiency')})"), "reach_first~[1]")
    sheet.step("bep", "Best efficiency flow on water", bep, kinds.FLOW, "Between the tested peaks", _TRIMS)
    sheet.step("bep_head", "Its head", read("head", "bep~"), kinds.HEAD, "", _TRIMS)
    point = "bep~", "bep_head~"
    for key, label, place in (("cq", "flow", _CQ), ("ce", "efficiency", _CE)):
        sheet.step(key, f"Viscous factor on {label}", _factor(place, *point), None, key.upper(), _VISCOUS, look.THREE)
    water = f"reach_first~[0]+(reach_last~[0]-reach_first~[0])*(@point~-1)/{POINTS - 1}"
    water = known(f"MIN({water},reach_last~[0])", "reach_first~[0]", "cq~")
    head = known("@point_water_head~*@point_ch~", "@point_water_head~", "@point_ch~")
    efficiency = known("@point_water_efficiency~*ce~", "@point_water_efficiency~")
    power = "PUMP_BHP(@point_flow~,@point_head~,@point_efficiency~,used_specific_gravity,units)"
    power = f'IF(@point_water_efficiency~>={LEAST_EFFICIENCY},{power},"n/a")'
    columns = (
        Column("point~", "Point", None, range(1, POINTS + 1), look.WHOLE),
        Column("point_water~", "Water flow", kinds.FLOW, f"={water}"),
        Column("point_water_head~", "Water head", kinds.HEAD, "=" + read("head", "@point_water~")),
        Column("point_water_efficiency~", "Water η", None, "=" + read("efficiency", "@point_water~"), look.PERCENT),
        Column("point_ch~", "CH", None, "=" + _factor(_CH, *point, "@point_water~"), look.THREE),
        Column("point_flow~", "Flow", kinds.FLOW, "=" + known("@point_water~*cq~", "@point_water~")),
        Column("point_head~", "Head", kinds.HEAD, f"={head}"),
        Column("point_efficiency~", "η", None, f"={efficiency}", look.PERCENT),
        Column("point_power~", "Shaft power", kinds.POWER, "=" + known(power, "@point_efficiency~", "@point_head~")),
    )
    text = (
        "From the first flow of the data to the last: on water, then on the liquid. Power is not worked out from "
        f"an efficiency under {LEAST_EFFICIENCY:.0%}, where rounding would swamp it."
    )
    sheet.table(columns, POINTS, "One pump", text)


def _motor(sheet: _Sheet) -> None:
    sheet.page.section("D  The motor that the curve cannot overload")
    last = 'IF(COUNT(point_power~)<2,"n/a",SUMPRODUCT(MAX(ISNUMBER(point_power~)*point~)))'
    sheet.step("power_last", "Last point with a power", last, None, "", "Section C", look.WHOLE)
    first = known("power_last~-COUNT(point_power~)+1", "power_last~")
    sheet.step("power_first", "First point with a power", first, None, "", "Section C", look.WHOLE)
    for end, word, inward, beyond in (
        ("first", "start", "+", "power_first~-1"),
        ("last", "end", "-", f"{POINTS}-power_last~"),
    ):
        at, beside = (f"INDEX(point_power~,power_{end}~{step})" for step in ("", f"{inward}1"))
        formula = known(tried(f"{at}+MAX(0,{at}-{beside})*({beyond})"), "power_last~")
        how = "Carried on straight, if it is rising"
        sheet.step(f"power_at_{end}", f"Power at the {word} of the curve", formula, kinds.POWER, how, "Estimate")
    ends = "power_at_first~", "power_at_last~"
    peak = known(f"MAX(point_power~,{','.join(ends)},run_shaft~)", *ends)
    sheet.step("peak_power", "Most shaft power", peak, kinds.POWER, "Anywhere on the curve", "Sections C to E")
    extended = known('IF(peak_power~>MAX(point_power~,run_shaft~)*1.01,"yes","no")', "peak_power~")
    sheet.step("extended", "It rests on that estimate", extended, None, "By more than 1%", "", look.GENERAL)
    motor = known(tried("PUMP_MOTOR_SIZE(peak_power~,motor_margin,units)"), "peak_power~")
    sheet.step("motor", "Motor", motor, kinds.POWER, "Next size, with the margin", "NEMA hp or IEC kW ratings")
    in_hp = 'IF(units="SI",PUMP_CONVERT(motor~,"kW","hp"),motor~)'
    row = f"MAX(1,SUMPRODUCT(--(premium_hp<={NEAR_ENOUGH}*motor_hp~)))"
    column = "1+" + "+".join(f"(speed~<={speed})" for speed in FEWER_POLES_ABOVE)
    efficiency = f"IF(ISBLANK(motor_efficiency),INDEX(premium_efficiencies,{row},{column}),motor_efficiency)"
    sheet.step("motor_hp", "The same in hp", known(in_hp, "motor~"), ("hp", "hp"), "", "")
    how = "Entered, or a premium motor's"
    sheet.step("full_load", "Its efficiency", known(efficiency, "motor~"), None, how, "Service sheet", look.PERCENT)


def _speed_columns() -> list[Column]:
    """Straight between two points of the curve, which is within 0.03% of PUMP_SPEED_FOR_DUTY.

    An export would write that function out as a solver of hundreds of cells, for each load of each pump.
    """
    above = "SUMPRODUCT(--(point_head~*@load_each^2>=@load_head*point_flow~^2))"
    above = on_load(known(f'IF(drive="vfd",{above},"n/a")', "point_head~[0]", "point_head~[-1]"))
    flows, roots = ([f"INDEX(point_{name}~,@run_point~{step})" for step in ("", "+1")] for name in ("flow", "head"))
    gaps = [f"(SQRT({root}/@load_head)-{flow}/@load_each)" for flow, root in zip(flows, roots, strict=True)]
    crossing = f"({flows[1]}*{gaps[0]}-{flows[0]}*{gaps[1]})/({gaps[0]}-{gaps[1]})"
    slowed = f'IF(AND(@run_point~>0,@run_point~<{POINTS}),MIN(1,@load_each/({crossing})),"n/a")'
    speeds = [
        on_load(known(f"IF({needed},{slowed},1)", "point_head~[0]", "point_head~[-1]"))
        for needed in ('AND(drive="vfd",oversized~="yes")', 'drive="vfd"')
    ]
    return [
        Column("run_point~", "After point", None, above, look.WHOLE),
        Column("run_speed~", "Speed", None, speeds, look.PERCENT),
    ]


def _running(sheet: _Sheet) -> None:
    sheet.page.section("E  Running: the duty, then the profile")
    point, water, speed = ("bep~", "bep_head~"), "@run_water~", "@run_speed~"
    throttled = known(f"@run_water_head~*{_factor(_CH, *point, water)}", "@run_water_head~")
    efficiency = f"(1-(1-@run_water_efficiency~)*{speed}^{SLOWING_EXPONENT})*{_factor(_CE, *point, ratio=speed)}"
    shaft = "PUMP_BHP(@load_each,@run_head~,@run_efficiency~,used_specific_gravity,units)"
    shaft = known(f'IF(@run_efficiency~>0,{shaft},"n/a")', "@run_efficiency~", "@run_head~")
    electric = known("@load_pumps*PUMP_INPUT_POWER(@run_shaft~,motor~,full_load~,drive,units)", "@run_shaft~", "motor~")
    energy = known("PUMP_ENERGY_COST(@run_input~,@load_hours,1,1,1,units)", "@run_input~")
    columns = (
        *_speed_columns(),
        Column("run_water~", "Flow on curve", kinds.FLOW, on_load(known(f"@load_each/{speed}/cq~", speed))),
        Column("run_water_head~", "Head on curve", kinds.HEAD, on_load(read("head", water))),
        Column("run_water_efficiency~", "η on curve", None, on_load(read("efficiency", water)), look.PERCENT),
        Column("run_head~", "Head", kinds.HEAD, on_load(f'IF(drive="vfd",{known("@load_head", speed)},{throttled})')),
        Column("run_efficiency~", "η", None, on_load(known(efficiency, "@run_water_efficiency~")), look.PERCENT),
        Column("run_shaft~", "Shaft, each", kinds.POWER, on_load(shaft)),
        Column("run_input~", "Input, all", kinds.POWER, on_load(electric)),
        Column("run_energy~", "Energy", KWH, on_load(energy), look.WHOLE),
    )
    text = (
        "The loads are on the Service sheet. A drive's speed is that at which the load's affinity parabola meets the "
        "curve of section C. At a share s of full speed, "
        "η = 1 − (1 − η on curve)·s^−0.1, as in EPANET. The input is with the part-load losses of the motor and any "
        "drive, by the defaults of the US Department of Energy's pump rating."
    )
    sheet.table(columns, LOADS, "Each load", text)


def _results(sheet: _Sheet) -> None:
    sheet.page.section("F  At the duty, and in a year")
    speed, head = "run_speed~[0]", "run_head~[0]"
    slowed = known(f'IF({speed}<1,1/{speed}^2-1,"n/a")', speed)
    room = f"IF(ISNUMBER(trial_most~[-1]),trial_most~[-1]/trial_head~[-1]-1,{slowed})"
    least = known("MIN(run_water~)/bep~", "bep~", "run_water~[0]")
    excess = known(f'IF(oversized~="yes",{head}/head-1,0)', head)
    for key, label, formula, how in (
        (
            "share",
            "Share of BEP flow",
            known("run_water~[0]/bep~", "run_water~[0]", "bep~"),
            "Flow on curve ÷ BEP flow",
        ),
        ("least_share", "Least share in the profile", least, ""),
        ("excess", "Excess head", excess, "Head ÷ duty head − 1"),
        ("rise", "Head rise", known(f"point_head~[0]*{speed}^2/{head}-1", head), "To the curve's first point"),
        ("room", "Room for more head", room, "Largest impeller, at full speed"),
    ):
        sheet.step(key, label, formula, None, how, "Sections B to E", look.PERCENT)
    flow = known(f"rated_flow/{speed}", speed)
    sheet.step("npshr_flow", "Flow on the NPSHR curve", flow, kinds.FLOW, "Not corrected for viscosity", "")
    sheet.step("npshr_tested", "NPSHR there", read("npshr", "npshr_flow~"), kinds.HEAD, "", _TRIMS)
    sheet.step("npshr", "NPSHR", known(f"npshr_tested~*{speed}^2", "npshr_tested~"), kinds.HEAD, "Times s²", "")
    spare = known("PUMP_NPSH_MARGIN(npsha,npshr~,min_npsh_ratio,min_npsh_margin,units)", "npsha", "npshr~")
    sheet.step("spare", "NPSH to spare", spare, kinds.HEAD, "NPSHA − max(r·NPSHR, NPSHR + Δ)", "Section 3")
    energy = 'IF(COUNT(run_energy~)=MAX(1,COUNT(load_flow)),SUM(run_energy~),"n/a")'
    sheet.step("energy", "Yearly energy", energy, KWH, "Known only if every load is", "Section E", look.WHOLE)
    cost = known("energy~*energy_price", "energy~", "energy_price")
    sheet.step("cost", "Yearly cost of energy", cost, None, "", "Section 4", look.WHOLE)
    life = known("PUMP_LIFE_COST(pumps*price~,cost~,years,discount_rate,escalation)", "cost~", "price~")
    sheet.step("life_cost", "Life-cycle cost", life, None, "Price + present value of energy", "Section 4", look.WHOLE)
    # Euler's head, u²/g, is twice the tip head.
    limit = "2*PUMP_TIP_HEAD(speed~,largest~,units)*MAX(1,stages~)"
    staged = known(f'IF(MAX(test_head~)>{limit},"yes","no")', "largest~", "speed~")
    how = "Above u² / g for each stage"
    sheet.step("too_high", "Head too high for the stages", staged, None, how, "Euler's equation", look.GENERAL)
