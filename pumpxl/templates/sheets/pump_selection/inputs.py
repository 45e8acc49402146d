"""The duty, the liquid, the rules and the prices. They are the settings of `pumpxl select` too."""

from dataclasses import dataclass

from pumpxl.templates.layout import frame
from pumpxl.templates.layout.book import Book
from pumpxl.templates.layout.page import Mistake
from pumpxl.templates.layout.rules import ANY_NUMBER, NOT_NEGATIVE, POSITIVE, WORDS, Rule, count, one_of, share
from pumpxl.templates.layout.table import entry, input_table
from pumpxl.units import Kind, kinds

SLOTS = range(1, 6)
PROFILE_ROWS = 12
LEAP_YEAR = 8784


@dataclass(frozen=True)
class Setting:
    """`default` is in US units. A `sample` stands in the sheet as shipped, and is no default."""

    key: str
    label: str
    symbol: str
    kind: Kind | None
    rule: Rule
    hint: str = ""
    default: float | str | None = None
    sample: float | None = None
    mistake: Mistake | None = None


_API = "API 610, as others quote it"
_OF_LIQUID = "Blank: that of the liquid named, at its temperature."
_NEEDS_TEMPERATURE = 'AND(ISBLANK(temperature),liquid<>"water",COUNT(specific_gravity,viscosity)<2)'

# fmt: off
SECTIONS = {
    "1  Duty and liquid": (
        Setting("flow", "Duty flow", "Q", kinds.FLOW, POSITIVE, "Of all the pumps together.", sample=500),
        Setting("head", "Duty head", "H", kinds.HEAD, POSITIVE, "Total head at that flow.", sample=120),
        Setting("npsha", "NPSH available", "NPSHA", kinds.HEAD, NOT_NEGATIVE.or_blank,
                "At the duty. Blank: NPSH is not checked.", sample=25),
        Setting("liquid", "Liquid", "", None, WORDS, "A name that PUMP_SG knows. For others, enter the properties.",
                "water"),
        Setting("temperature", "Temperature", "T", kinds.TEMPERATURE, ANY_NUMBER.or_blank,
                "Blank: cold water, as in the maker's test.",
                mistake=(_NEEDS_TEMPERATURE, "The liquid needs a temperature, or its gravity and viscosity.")),
        Setting("specific_gravity", "Specific gravity", "SG", None, Rule(0.05, 15).or_blank, _OF_LIQUID),
        Setting("viscosity", "Kinematic viscosity", "ν", kinds.VISCOSITY, POSITIVE.or_blank, _OF_LIQUID),
    ),
    "2  How the pumps are run": (
        Setting("pumps", "Pumps in parallel", "n", None, count(1, 6),
                "Identical pumps that share the duty. Leave out any on standby.", 1),
        Setting("drive", "Drive", "", None, one_of("none", "vfd"),
                "None: a valve throttles the lower flows. vfd: a drive slows the pumps.", "none"),
        Setting("static_head", "Static head", "Hs", kinds.HEAD, NOT_NEGATIVE.or_blank,
                "The part of the head that stays at no flow. Blank: all, so a drive saves least.",
                mistake=("static_head>head", "The static head is more than the duty head.")),
    ),
    "3  Rules": (
        Setting("min_bep_share", "Least share of BEP flow", "", None, share(0.1, 1), f"At the duty. {_API}.", 0.8),
        Setting("max_bep_share", "Greatest share of BEP flow", "", None, share(1, 2), f"At the duty. {_API}.", 1.1),
        Setting("min_profile_share", "Least share in the profile", "", None, share(0, 1),
                f"A warning only. The preferred region of {_API}.", 0.7),
        Setting("min_npsh_ratio", "Least NPSHA ÷ NPSHR", "r", None, Rule(1, 5),
                "As on the other sheets. Pumps of high suction energy need 1.2 to 2.5.", 1.1),
        Setting("min_npsh_margin", "Least NPSHA − NPSHR", "Δ", kinds.HEAD, NOT_NEGATIVE,
                "Pump Data catalogue pages. The stricter rule applies.", 2),
        Setting("min_head_rise", "Least head rise to shut-off", "", None, share(0, 1).or_blank,
                f"Blank: 10% in parallel ({_API}), else 0."),
        Setting("min_head_room", "Least room for more head", "", None, share(0, 1),
                f"With the largest impeller. {_API}.", 0.05),
        Setting("max_excess_head", "Most excess head", "", None, share(0, 1),
                "To be throttled away, where even the smallest impeller is too large.", 0),
        Setting("min_speed", "Least speed at the duty", "", None, share(0.1, 1),
                "Where a drive slows the smallest impeller. Assumed; ask the makers.", 0.5),
        Setting("motor_margin", "Margin on motor power", "m", None, share(0, 1),
                "Over the most that the curve takes. As PUMP_MOTOR_SIZE has it.", 0.1),
    ),
    "4  Energy and cost": (
        Setting("hours_per_year", "Running time in a year", "t", kinds.TIME, Rule(1, LEAP_YEAR),
                "At the duty, when there is no profile. The default is all year.", 8760),
        Setting("motor_efficiency", "Motor efficiency at full load", "ηm", None, share(0.3, 1).or_blank,
                "Blank: that of an enclosed premium motor, from 10 CFR 431.25."),
        Setting("energy_price", "Price of one kWh", "c", None, POSITIVE.or_blank,
                "In the currency of the pumps' prices. With both, life-cycle cost ranks."),
        Setting("years", "Years of service", "", None, count(1, 100), "Assumed; use the firm's own figure.", 15),
        Setting("discount_rate", "Discount rate", "i", None, share(0, 0.5), "Assumed; use the firm's own figure.",
                0.03),
        Setting("escalation", "Yearly rise in the price of energy", "e", None, share(0, 0.5), "", 0),
        Setting("choice", "Pump to take", "", None, count(1, len(SLOTS)).or_blank,
                "Its number in the comparison. Blank: the first in rank."),
    ),
}
# fmt: on
SETTINGS = {setting.key: setting for section in SECTIONS.values() for setting in section}
PROFILE = (
    Setting("profile_flow", "Flow", "", kinds.FLOW, NOT_NEGATIVE),
    Setting("profile_hours", "Hours", "", kinds.TIME, Rule(0, LEAP_YEAR)),
)


def write(book: Book) -> None:
    subtitle = "Inputs. Each pump's curves are on its own sheet; the answers are on Comparison and Chosen."
    page = frame.front_page(book, "Inputs", subtitle, "Sample: imaginary pumps and duty", "P-101")
    page.fit_on_one_page(row_height=13.5)
    for place, (title, settings) in enumerate(SECTIONS.items()):
        page.section(title)
        if not place:
            frame.units_input(page, "US")
        for each in settings:
            start = each.sample if each.default is None else each.default
            page.input(each.key, each.label, each.symbol, start, each.kind, each.rule, each.hint, each.mistake)
    page.defaults(*(key for key, each in SETTINGS.items() if each.default is not None))
    page.section("5  Profile of flows")
    top = page.row
    columns = [entry(each.key, each.label, each.kind, (), each.rule) for each in PROFILE]
    too_high = "@profile_flow>flow*1.000000001", "the flow is above the duty's."
    area = input_table(page, "profile", "Profile", columns, PROFILE_ROWS, first=3, mistakes=[too_high])
    page.caption(
        top,
        "Profile",
        "The hours of a year at each flow of all the pumps together. Leave it blank to run at the duty alone.",
    )
    end, page.row = page.row, top
    page.problem(f'=IF(SUM(profile_hours)>{LEAP_YEAR},"The profile has more hours than a year. ","")', area)
    page.row = end
    page.close()
