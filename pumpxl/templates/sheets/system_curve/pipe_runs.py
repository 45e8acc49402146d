"""The table of pipe runs. Its columns keep their places from one format to the next, so new ones go last."""

from typing import Any

from pumpxl.templates.layout import look
from pumpxl.templates.layout.book import Area, Measure
from pumpxl.templates.layout.page import Page
from pumpxl.templates.layout.rules import NOT_NEGATIVE, POSITIVE, WORDS, Rule, count, one_of
from pumpxl.templates.layout.table import Column, entry, input_table
from pumpxl.units import kinds

RUNS = 10

# Each heading is also the name that PUMP_FITTING_K is given. The numbers are those in the two sample runs.
FITTINGS = {
    "Elbow 90": (1, 4),
    "Elbow 45": (),
    "Tee run": (),
    "Tee branch": (),
    "Gate valve": (1, 1),
    "Globe valve": (),
    "Ball valve": (),
    "Butterfly valve": (),
    "Check valve": (None, 1),
    "Foot valve": (),
    "Entrance": (1,),
    "Exit": (None, 1),
    "Long elbow 90": (),
    "Plug valve": (),
    "Angle valve": (),
    "Lift check valve": (),
    "Projecting entrance": (),
    "Rounded entrance": (),
}
WIDTHS = (18, 9, 8.5, 7.5, 8, 7, 7, 7, 6, *[3.7] * len(FITTINGS), 6.5, 6.5, 6.5, 6.5, 11, 13, 7)
_CENTRED = look.INPUT.but(align="center")

_NO_BORE = (
    "no bore is known for this size, material and class. Give the material with its class, as C900 and DR18 "
    "or HDPE and SDR11, and a metric size as DN150 or 110 mm; or enter the bore."
)
_NO_ROUGHNESS = "no roughness is known for this pipe. Give its material, or a roughness, or a C factor."
# NPS 20 in place of DN20 has some 500 times the area, so the liquid all but stands still.
_BARE_DN = (
    'IF(ISNUMBER(@run_size),AND(@run_size>=15,ISBLANK(@run_bore),IF(ISERROR(@bore),units="SI",'
    'IFERROR(AND(@velocity>0,@velocity<IF(units="SI",0.05,0.16)),FALSE))),FALSE)'
)
_NOT_MILLIMETRES = (
    'the size is read as NPS "&@run_size&", in inches. For millimetres write DN"&@run_size&", or "&@run_size&" mm '
    'for metric plastics; to confirm it, write NPS "&@run_size&".'
)
_MISTAKES = (
    ("AND(ISBLANK(@run_size),ISBLANK(@run_bore))", "give a nominal size or a bore."),
    (_BARE_DN, _NOT_MILLIMETRES),
    ("AND(NOT(ISBLANK(@run_size)),ISERROR(@bore))", _NO_BORE),
    ("AND(ISNUMBER(@bore),ISERROR(@roughness))", _NO_ROUGHNESS),
    ('AND(ISBLANK(@run_carries),pumps>1,arrangement="parallel")', "say which flow it carries."),
    (
        "OR(COUNT(@run_fittings)<COUNTA(@run_fittings),MIN(@run_fittings)<0,MOD(SUM(@run_fittings),1)>0)",
        "the number of a fitting must be a whole number, 0 or more.",
    ),
    ('AND(@run_method="Hazen-Williams",ISBLANK(@run_c))', "Hazen-Williams needs a C factor."),
    (
        'AND(@method="Hazen-Williams",used_viscosity>2)',
        "Hazen-Williams is for water, and this liquid is over 2 cSt. Clear the C factor, or choose Darcy.",
    ),
    (
        "AND(COUNT(@bore,@roughness,@full_length,@run_flow,used_viscosity)=5,@run_flow>0,ISERROR(@pipe_loss))",
        "its loss cannot be worked out. Check the units of its bore and roughness.",
    ),
)


def write(page: Page) -> None:
    page.section("10  Pipe runs, and the number of each fitting")
    page.note(
        "A run carries the total flow, or that of one pump: enter the branch of pumps in parallel once. Suction is "
        "before the first pump; in a closed loop, from the expansion tank's connection to the pump. Nominal size is "
        "NPS in either unit system, or text such as DN150, or 110 mm for metric plastics; a bore overrides it. "
        "Schedule is also the class: SDR11, DR18, 350, L. Blank material: steel. Blank schedule: 40, or class 350 of "
        "ductile iron. Blank roughness: the material's, when new. Blank method: Hazen-Williams if there is a C factor, "
        "else Darcy. Equivalent length adds to the length. Fixed losses are at the required flow, "
        "and vary as its square."
    )
    page.height(90)
    counts = count(0, 999).or_blank
    columns = (
        entry("run_name", "Run", None, ("Tank to pump", "Pump to upper tank"), WORDS.or_blank, style=look.TEXT_INPUT),
        _words("run_side", "Side", one_of("suction", "discharge"), "suction", "discharge"),
        _words("run_carries", "Carries", one_of("total", "one pump").or_blank, "one pump", "total"),
        entry("run_size", "Nominal size", ("NPS", "NPS"), (8, 6), WORDS.or_blank),
        entry("run_schedule", "Schedule", None, (40, 40), WORDS.or_blank),
        entry("run_bore", "Bore", kinds.DIAMETER, (), POSITIVE.or_blank),
        entry("run_length", "Length", kinds.HEAD, (20, 900), NOT_NEGATIVE),
        _optional("run_roughness", "Roughness", kinds.DIAMETER),
        _optional("run_k", "Other K", None),
        *(
            entry(f"count_{place}", name, None, numbers, counts, style=_CENTRED, turned=True, checked=False)
            for place, (name, numbers) in enumerate(FITTINGS.items())
        ),
        _optional("run_equivalent", "Equivalent length", kinds.HEAD),
        _optional("run_valve", "Valve coefficient", kinds.VALVE_COEFFICIENT, POSITIVE),
        _optional("run_fixed", "Fixed loss", kinds.HEAD),
        _optional("run_drop", "Fixed pressure drop", kinds.PRESSURE),
        _words("run_material", "Material", WORDS.or_blank),
        _words("run_method", "Method", one_of("Darcy", "Hazen-Williams").or_blank),
        entry("run_c", "C factor", None, (), Rule(40, 160).or_blank),
    )
    body = input_table(page, "pipe_runs", "Pipe runs", columns, RUNS, mistakes=_MISTAKES)
    first = page.book.areas["count_0"].column
    page.book.define("run_fittings", Area(page.name, body.row, first, RUNS, len(FITTINGS)))
    page.book.define("fitting_names", Area(page.name, body.row - 2, first, 1, len(FITTINGS)))
    end, page.row = page.row, body.row - 1
    nothing = "AND(COUNTA(pipe_runs)=0,SUM(equipment_loss,equipment_pressure_drop)=0)"
    page.problem(f'=IFERROR(IF({nothing},"No pipe run or loss is entered. ",""),"")', body.at(0))
    page.row = end


def _words(key: str, heading: str, rule: Rule, *samples: Any) -> Column:
    return entry(key, heading, None, samples, rule, style=_CENTRED)


def _optional(key: str, heading: str, unit: Measure, rule: Rule = NOT_NEGATIVE) -> Column:
    return entry(key, heading, unit, (), rule.or_blank, turned=True, style=look.NUMBER_INPUT.but(align="center"))
