"""The pumps side by side, their ranks, the checks on the one chosen, and the models that did not make the list."""

from pumpxl.templates.layout import frame, look
from pumpxl.templates.layout.book import Area, Book, Measure
from pumpxl.templates.layout.page import Page
from pumpxl.templates.layout.rules import WORDS
from pumpxl.templates.layout.table import entry, table
from pumpxl.templates.sheets.pump_selection.candidate import KWH
from pumpxl.templates.sheets.pump_selection.formulas import FAILS, HAIR, MEETS, THOUSANDS, UNKNOWN, known, of_chosen
from pumpxl.templates.sheets.pump_selection.inputs import SLOTS
from pumpxl.units import kinds

OTHERS = 40
NEAR_SHUT_OFF = 0.1  # of the best efficiency flow

_FIRST, _LIMIT = 3, 3 + len(SLOTS)
_WIDTHS = (33, 6.5, *[14.5] * len(SLOTS), 14)


def write(book: Book) -> None:
    page = frame.later_page(book, "Comparison", "comparison", _WIDTHS)
    page.fit_on_one_page()
    _figures(page)
    _rules(page)
    _ranks(page)
    _checks(page)
    page.close()


def _row(
    page: Page, key: str, label: str, formula: str, unit: Measure = None, number: str = "", limit: str = ""
) -> Area:
    """A row whose cells are `key_1` and so on, and all together `key_all`. A pump with no curves stays blank."""
    page.put(1, label, look.LABEL)
    page.put(2, page.book.unit_label(unit), look.UNIT)
    style = look.CENTRED.but(size=8, bold=True, wrap=True, shrink=False) if key == "name" else look.CENTRED
    for column, slot in enumerate(SLOTS, _FIRST):
        text = f'=IF(ISBLANK(test_diameter~[0]),"",{formula})'.replace("~", f"_{slot}")
        page.book.define(f"{key}_{slot}", page.put(column, text, style, number=number or look.figures(unit)))
    page.put(_LIMIT, limit, look.UNIT)
    area = Area(page.name, page.row, _FIRST, 1, len(SLOTS))
    page.book.define(f"{key}_all", area)
    page.next()
    return area


def _percent(key: str) -> str:
    return f'ROUND(100*{key},1)&"%"'


def _figures(page: Page) -> None:
    page.next(5.25)
    page.put(1, "6  The pumps at the duty", look.SECTION, to=2)
    for column, slot in enumerate(SLOTS, _FIRST):
        page.put(column, f'="Pump {slot}"&IF(chosen={slot},", chosen","")', look.HEADING.but(wrap=False))
    page.put(_LIMIT, "Rule", look.HEADING.but(align="left", indent=1))
    page.next(15.75)
    page.height(33)
    _row(page, "name", "Model", 'model~&""')
    band = f'={_percent("min_bep_share")}&" to "&{_percent("max_bep_share")}'
    rows: tuple[tuple[str, str, str, Measure, str, str], ...] = (
        ("speed", "Speed", known("speed~*run_speed~[0]", "run_speed~[0]"), kinds.SPEED, look.WHOLE, ""),
        ("diameter", "Impeller diameter", "diameter~", kinds.DIAMETER, "", ""),
        ("efficiency", "Efficiency", "run_efficiency~[0]", None, look.PERCENT, ""),
        ("shaft", "Shaft power of one pump", "run_shaft~[0]", kinds.POWER, "", ""),
        ("share", "Share of BEP flow", "share~", None, look.PERCENT, band),
        ("npshr", "NPSHR", "npshr~", kinds.HEAD, "", ""),
        ("spare", "NPSH to spare, after the margin", "spare~", kinds.HEAD, "", "0 or more"),
        ("rise", "Head rise toward shut-off", "rise~", None, look.PERCENT, f'={_percent("used_head_rise")}&" or more"'),
        ("room", "Room for more head", "room~", None, look.PERCENT, f'={_percent("min_head_room")}&" or more"'),
        ("excess", "Excess head", "excess~", None, look.PERCENT, f'={_percent("max_excess_head")}&" or less"'),
        ("peak", "Most shaft power on the curve", "peak_power~", kinds.POWER, "", ""),
        ("motor", "Motor", "motor~", kinds.POWER, look.GENERAL, ""),
        ("energy", "Yearly energy", "energy~", KWH, THOUSANDS, ""),
        ("cost", "Yearly cost of energy", "cost~", None, THOUSANDS, ""),
        ("life_cost", "Life-cycle cost", "life_cost~", None, THOUSANDS, ""),
    )
    for key, label, formula, unit, number, limit in rows:
        _row(page, f"shown_{key}", label, formula, unit, number, limit)


def _judged(test: str, *keys: str) -> str:
    return f'IF(COUNT({",".join(keys)})={len(keys)},IF({test},"{MEETS}","{FAILS}"),"{UNKNOWN}")'


def _rules(page: Page) -> None:
    page.section("7  Rules")
    met = _judged(f"AND(1+excess~<=(1+max_excess_head)*{HAIR},run_speed~[0]>=min_speed)", "excess~")
    # A curve that stops short of shut-off may yet rise enough.
    short = f"AND(N(rise~)<used_head_rise,N(point_water~[0])>{NEAR_SHUT_OFF}*N(bep~))"
    for key, label, formula in (
        ("duty", "An impeller gives the duty", f'IF(ISNUMBER(diameter~),{met},"{FAILS}")'),
        ("region", "Share of BEP flow", _judged("AND(share~>=min_bep_share,share~<=max_bep_share)", "share~")),
        ("npsh", "NPSH margin", _judged("spare~>=0", "spare~")),
        ("rise", "Head rise", f'IF({short},"{UNKNOWN}",{_judged("rise~>=used_head_rise", "rise~")})'),
        ("room", "Room for more head", _judged(f"(1+room~)*{HAIR}>=1+min_head_room", "room~")),
        ("motor", "A standard motor covers the curve", _judged("motor~>=peak_power~", "motor~")),
        ("energy", "Efficiency at every load", _judged("energy~>=0", "energy~")),
    ):
        area = _row(page, f"rule_{key}", label, formula, number=look.GENERAL)
        first = area.address().partition(":")[0]
        look.colour_when(page.sheet, area.address(), f'{first}="{FAILS}"', look.RED, "FBE3E1")
        look.colour_when(page.sheet, area.address(), f'{first}="{UNKNOWN}"', look.BROWN, look.AMBER)
    top = page.book.areas["rule_duty_1"].row
    for column, slot in enumerate(SLOTS, _FIRST):
        page.book.define(f"rules_{slot}", Area(page.name, top, column, page.row - top))


def _ranks(page: Page) -> None:
    page.section("8  Ranking")
    fits = f'IF(COUNTIF(rules~,"{MEETS}")+ISBLANK(npsha)=COUNTA(rules~),"yes","no")'
    _row(page, "fits", "In the running", fits, number=look.GENERAL)
    priced = "+".join(f'(fits_{slot}="yes")*ISNUMBER(life_cost_{slot})' for slot in SLOTS)
    by_cost = 'AND(ranked_by="life-cycle cost",ISNUMBER(life_cost~))'
    group = f'IF(fits~="yes",1+2*NOT(ISNUMBER(npshr~))+NOT({by_cost})*(ranked_by="life-cycle cost"),"")'
    _row(page, "group", "Tier (no price or no NPSHR goes later)", group, number=look.WHOLE)
    _row(page, "measure", "Ranked on", f'IF(fits~="yes",IF({by_cost},life_cost~,energy~),"")', number=THOUSANDS)
    ahead = 'SUMPRODUCT((fits_all="yes")*((group_all<group~)+(group_all=group~)*(measure_all<measure~)))'
    area = _row(page, "rank", "Rank", f'IF(fits~="yes",1+{ahead},"–")', number=look.WHOLE)
    look.colour_when(page.sheet, area.address(), f"{area.address().partition(':')[0]}=1", look.GREEN, "E3F2E6")
    for key, label, formula in (
        ("ranked_by", "Ranked by", f'IF({priced}>0,"life-cycle cost","yearly energy")'),
        ("chosen", "Pump chosen", "IF(ISNUMBER(choice),choice,IF(COUNT(rank_all)=0,1,MATCH(1,rank_all,0)))"),
    ):
        page.put(1, label, look.LABEL, to=2)
        page.book.define(key, page.put(_FIRST, f"={formula}", look.CENTRED), label)
        page.put(_FIRST + 1, "", look.VALUE, to=page.last)
        page.next()


def _outcome(page: Page, key: str) -> str:
    """A cell of its own beside the check, so that an estimate can be laid to this check alone."""
    page.book.define(f"outcome_{key}", page.put(page.margin, f"={of_chosen(f'rule_{key}~')}", look.NOTE))
    return f"outcome_{key}"


def _check(page: Page, key: str, label: str, passed: str, failed: str, unknown: str) -> None:
    outcome = _outcome(page, key)
    lacking = f'OR({outcome}="{UNKNOWN}",{outcome}="")', f"not checked, because {unknown}"
    page.check(key, label, f'{outcome}="{MEETS}"', passed, failed, lacking=lacking)


def _checks(page: Page) -> None:
    page.section("9  Checks on the pump chosen")
    frame.input_check(page)
    within = "an impeller within the tested trims gives the duty."
    outside = "no impeller within the tested trims gives the duty, at a speed and with an excess head that are allowed."
    _check(page, "duty", "Duty", within, outside, "there are no curves that reach the duty.")
    near, far = "the duty is near enough to best efficiency.", "the duty is too far from best efficiency."
    _check(page, "region", "Operating region", near, far, "the curves give no best efficiency point.")
    _npsh_check(page)
    steep, flat = "the head rises enough toward shut-off.", "the head rises too little toward shut-off."
    _check(page, "rise", "Head rise", steep, flat, "the curve stops too far short of shut-off.")
    roomy, tight = "the largest impeller leaves room for more head.", "there is too little room for more head."
    _check(page, "room", "Room for more head", roomy, tight, "the largest impeller has no curve at this flow.")
    covered, large = "a standard motor covers the whole curve and the margin.", "no standard motor covers the curve."
    _check(page, "motor", "Motor", covered, large, "there are no efficiencies, or no standard motor is large enough.")
    every, lacks = "the curves give an efficiency at every load.", "the curves give no efficiency at some load."
    _check(page, "energy", "Energy", every, lacks, lacks)
    page.section("10  Warnings")
    low = "a flow of the profile is below the preferred region. Ask the maker for the least continuous flow."
    page.warning("profile", "Low flow", f"{of_chosen('least_share~')}<min_profile_share", low)
    constant = "no static head is entered, so the head is taken as constant and the drive saves least."
    page.warning("static_head", "Static head", 'AND(drive="vfd",ISBLANK(static_head),COUNT(profile_flow)>0)', constant)
    mixed = "one property is entered and the other is water's. For another liquid, enter both."
    page.warning("liquid", "Liquid properties", 'AND(liquid="water",COUNT(specific_gravity,viscosity)=1)', mixed)
    frame.finish_checks(page)
    _estimates(page)


def _npsh_check(page: Page) -> None:
    """With no NPSHA the pumps are still ranked, so the check can neither pass nor fail."""
    outcome = _outcome(page, "npsh")
    texts = {
        "ISBLANK(npsha)": "PROVISIONAL: not checked, because no NPSHA is entered.",
        f'{outcome}="{MEETS}"': "PASS: NPSHA covers NPSHR and the margin at the duty.",
        f'{outcome}="{FAILS}"': "FAIL: NPSHA is short at the duty.",
    }
    formula = '"FAIL: not checked, because the curves give no NPSHR at the duty."'
    for test, text in reversed(texts.items()):
        formula = f'IF({test},"{text}",{formula})'
    unsound = "FAIL: not checked until the inputs are mended."
    formula = f'=IF(input_problems="",IFERROR({formula},"{unsound}"),"{unsound}")'
    page.outcome("check_npsh", "NPSH margin", formula, list(texts.values()))


def _estimates(page: Page) -> None:
    starts_late = f"N({of_chosen('point_water~[0]')})>{NEAR_SHUT_OFF}*N({of_chosen('bep~')})"
    page.estimate("outcome_rise", "a curve that stops short of shut-off", f"AND(used_head_rise>0,{starts_late})")
    page.estimate("outcome_motor", "an estimate of the power at the curve's end", f'{of_chosen("extended~")}="yes"')
    page.estimate("outcome_duty", "more head than the stages stated can give", f'{of_chosen("too_high~")}="yes"')


def write_others(book: Book) -> None:
    page = frame.later_page(book, "Others", "the rest of the catalog", (36, 84))
    page.fit_on_one_page()
    page.section("13  A record of the selection: it does not follow the inputs")
    style = look.TEXT_INPUT.but(size=8, wrap=True, shrink=False, fill="", color=look.INK, edges="bottom")
    columns = [entry("", title, None, (), WORDS.or_blank, style=style, number=look.TEXT) for title in ("Model", "Why")]
    area = table(page, columns, OTHERS)
    book.define("others", area, "The rest of the catalog, and why each is not compared")
    book.frame.add("others")
    page.close()
