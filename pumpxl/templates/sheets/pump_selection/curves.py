"""One pump's tested curves, and how far they reach for the impeller in hand."""

from pumpxl.templates.layout import look
from pumpxl.templates.layout.book import Area
from pumpxl.templates.layout.page import Page
from pumpxl.templates.layout.rules import NOT_NEGATIVE, POSITIVE, share
from pumpxl.templates.layout.table import Column, entry, table
from pumpxl.templates.sheets.pump_selection.formulas import HAIR, known
from pumpxl.templates.sheets.pump_selection.sample import Imaginary
from pumpxl.units import kinds

ROWS, MOST_TRIMS, MOST_POINTS = 144, 8, 24
QUANTITIES = ("head", "efficiency", "npshr")


def family(quantity: str) -> str:
    return f"test_diameter~,test_flow~,test_{quantity}~,units"


def read(quantity: str, flow: str) -> str:
    """Of the impeller in hand, on water at the curves' speed."""
    first, last = (f"reach_{end}~[{QUANTITIES.index(quantity)}]" for end in ("first", "last"))
    within = f"AND(COUNT({flow},{first})=2,{flow}>={first},{flow}<={last})"
    return f'IF({within},PUMP_FAMILY_CURVE({flow},diameter~,{family(quantity)}),"n/a")'


def reach_columns() -> list[Column]:
    """A row for each quantity, since an impeller may have heads and no NPSHR."""

    def each(formula: str, *keys: str) -> list[str]:
        return ["=" + known(formula.replace("#", f"ISNUMBER(test_{name}~)"), *keys) for name in QUANTITIES]

    def found(formula: str) -> str:
        return f'IF(SUMPRODUCT({formula})=0,"n/a",SUMPRODUCT(MAX({formula}*^)))'

    def first(row: str, diameter: str) -> str:
        return f"INDEX(test_flow~,{row}+1-SUMPRODUCT(#*(test_diameter~={diameter})))"

    lower = found(f"#*(test_diameter~<=diameter~*{HAIR})").replace("^", "test_diameter~")
    upper_row = found(f"#*(test_diameter~*{HAIR}>=diameter~)").replace("^", "test_row~")
    lower_row = "SUMPRODUCT(MAX(#*(test_diameter~=@reach_lower~)*test_row~))"
    way = "IF(@reach_upper~=@reach_lower~,0,(diameter~-@reach_lower~)/(@reach_upper~-@reach_lower~))"
    between = "((1-@reach_way~)*{}+@reach_way~*{})".format
    firsts = between(first("@reach_lower_row~", "@reach_lower~"), first("@reach_upper_row~", "@reach_upper~"))
    lasts = between("INDEX(test_flow~,@reach_lower_row~)", "INDEX(test_flow~,@reach_upper_row~)")
    upper = each("INDEX(test_diameter~,@reach_upper_row~)", "@reach_upper_row~")
    return [
        Column("", "Curve", None, ("Head", "Efficiency", "NPSHR")),
        Column("reach_lower~", "Smaller tested", kinds.DIAMETER, each(lower, "diameter~")),
        Column("reach_lower_row~", "Its last row", None, each(lower_row, "@reach_lower~"), look.WHOLE),
        Column("reach_upper~", "Larger tested", kinds.DIAMETER, upper),
        Column("reach_upper_row~", "Its last row", None, each(upper_row, "diameter~"), look.WHOLE),
        Column("reach_way~", "Share of the way", None, each(way, "@reach_lower~", "@reach_upper~"), look.THREE),
        Column("reach_first~", "First flow", kinds.FLOW, each(f"{firsts}/{HAIR}", "@reach_way~")),
        Column("reach_last~", "Last flow", kinds.FLOW, each(f"{lasts}*{HAIR}", "@reach_way~")),
    ]


def write(page: Page, number: int, sample: Imaginary | None) -> None:
    """One formula watches the whole table, where a note for each row would be too many to gather."""
    book, tail = page.book, f"_{number}"
    page.section("The tested curves, on water: the largest impeller first, each by rising flow. Not printed")
    held = list(zip(*sample.rows(), strict=True)) if sample else [()] * 5
    columns = [
        entry(f"test_diameter{tail}", "Diameter", kinds.DIAMETER, held[0], POSITIVE),
        entry(f"test_flow{tail}", "Flow", kinds.FLOW, held[1], NOT_NEGATIVE),
        entry(f"test_head{tail}", "Head", kinds.HEAD, held[2], NOT_NEGATIVE),
        entry(f"test_efficiency{tail}", "Efficiency", None, held[3], share(0, 1).or_blank),
        entry(f"test_npshr{tail}", "NPSHR", kinds.HEAD, held[4], POSITIVE.or_blank),
    ]
    rows = Column(f"test_row{tail}", "Row", None, range(1, ROWS + 1), look.WHOLE, style=look.VALUE.but(color=look.GREY))
    body = table(page, [rows, *columns], ROWS, first=2)
    area = Area(page.name, body.row, 3, ROWS, len(columns))
    book.define(f"curves{tail}", area, f"Curves of pump {number}")
    for name, column in (("diameter", 3), ("flow", 4)):
        book.define(f"earlier_{name}{tail}", Area(page.name, body.row, column, ROWS - 1))
        book.define(f"later_{name}{tail}", Area(page.name, body.row + 1, column, ROWS - 1))
    same = "(later_diameter~=earlier_diameter~)*(later_diameter~>0)"
    faults = {
        "OR(COUNTA(curves~)>COUNT(curves~),MIN(curves~)<0,MAX(test_efficiency~)>1,COUNTIF(test_npshr~,0)>0)": (
            "a value is text or negative, or an efficiency is over 100%, or an NPSHR is 0"
        ),
        "COUNT(test_diameter~,test_flow~,test_head~)<>3*COUNT(test_diameter~)": (
            "each row needs a diameter, a flow and a head"
        ),
        f"SUMPRODUCT((later_diameter~>earlier_diameter~)+{same}*(later_flow~<=earlier_flow~))>0": (
            "put the largest impeller first, each by rising flow, with no blank rows"
        ),
        "AND(COUNT(curves~)>0,ISBLANK(speed~))": "their speed must be filled in",
    }
    title = f"Curves of pump {number}"
    formula = "&".join(f'IFERROR(IF({test},"{title}: {text}. ",""),"")' for test, text in faults.items())
    end, page.row = page.row, body.row
    page.problem("=" + formula.replace("~", tail), area)
    page.row = end
