"""The loss in each run: worked out in full at the required flow, then again at each operating point.

Only the friction of a Darcy run needs a new call at another flow. Hazen-Williams goes as flow to the power
1.852, and fittings, valves and fixed losses as its square.
"""

from pumpxl.templates.layout import look
from pumpxl.templates.layout.book import Area
from pumpxl.templates.layout.page import Page
from pumpxl.templates.layout.table import Column, note_range_calls, table
from pumpxl.templates.sheets.system_curve.operating_points import CASES
from pumpxl.templates.sheets.system_curve.pipe_runs import FITTINGS, RUNS
from pumpxl.units import kinds

_LEFT = look.VALUE.but(align="left")
_USUAL_CLASS = (
    'IF(OR(@run_material="DI",@run_material="ductile iron"),350,'
    'IF(OR(@run_material="",RIGHT(@run_material,5)="steel",RIGHT(@run_material,3)="PVC",@run_material="CS",'
    '@run_material="SS",@run_material="stainless",LEFT(@run_material,7)="galvani"),40,""))'
)
_CLASS_ASSUMED = (
    'SUMPRODUCT((run_material<>"")*(RIGHT(run_material,5)<>"steel")*(run_schedule="")*(pipe<>run_material))>0'
)


def loss(flow: str, row: str = "@{}") -> str:
    """Of one run, at a flow through it. `row` makes a column's key into that of the run's cell."""
    keys = ("method", "bore", "full_length", "roughness", "run_flow", "pipe_loss", "square_loss")
    method, bore, length, roughness, required, pipe, square = (row.format(key) for key in keys)
    darcy = f"PUMP_FRICTION({flow},{bore},{length},{roughness},0,used_viscosity,units)"
    return f'IF({method}="Darcy",{darcy},{pipe}*({flow}/{required})^1.852)+{square}*({flow}/{required})^2'


def _used(formula: str) -> str:
    return f'=IF(@run_label="","",{formula})'


def at_required_flow(page: Page) -> None:
    page.section("11  Each run as it is calculated, and its losses at the required flow")
    top = page.row
    note_range_calls(page)
    first = table(page, _pipe_columns(), RUNS).columns + 1
    page.row = top
    _coefficients(page, first)
    page.row = top
    method = 'IF(OR(@run_method="Darcy",COUNTA(@run_method,@run_c)=0),"Darcy","Hazen-Williams")'
    columns = (
        Column("k_total", "Total K", None, _used("SUMPRODUCT(@run_fittings,@fitting_k)+@run_k"), span=4),
        Column("method", "Method", None, _used(method), look.GENERAL, span=2),
        Column("", "C", None, _used('IF(@method="Darcy","n/a",@run_c)'), look.GENERAL),
    )
    table(page, columns, RUNS, first + len(FITTINGS))
    page.next(6)
    table(page, _loss_columns(), RUNS)
    page.estimate("bore", "an assumed class of pipe (schedule 40, or class 350)", when=_CLASS_ASSUMED)
    page.note(
        "Darcy: f·(L/d)·V²/2g, with f by Colebrook, or 64/Re in laminar flow. Hazen-Williams: "
        "10.667·L·Q^1.852/(C^1.852·d^4.871) in m and m³/s, and f is then the Darcy factor that gives the same loss. "
        "Fittings: K·V²/2g, with K by Crane's method for wide-open valves. A valve loses (Q/Cv)² psi of water."
    )


def _pipe_columns() -> tuple[Column, ...]:
    labels = [f'=IF(COUNTA(@pipe_runs)=0,"",IF(ISBLANK(@run_name),"Run {row + 1}",@run_name))' for row in range(RUNS)]
    material = 'IF(AND(ISBLANK(@run_material),NOT(ISTEXT(@run_schedule))),"steel",@run_material)'
    grade = f"IF(COUNTA(@run_schedule,@run_bore)=0,{_USUAL_CLASS},@run_schedule)"
    bore = "IF(ISBLANK(@run_bore),PUMP_PIPE_ID(@run_size,@pipe,units),@run_bore)"
    # Steel has PUMP_FRICTION's default, of which PUMP_ROUGHNESS gives the rounded metric figure.
    new = 'IF(LEFT(@pipe,5)="steel",0.0018*IF(units="SI",25.4,1),PUMP_ROUGHNESS(@pipe,units))'
    roughness = f'IF(@method="Darcy",IF(ISBLANK(@run_roughness),{new},@run_roughness),"n/a")'
    return (
        Column("run_label", "Run", None, labels, style=_LEFT),
        Column("pipe", "Pipe", None, _used(f'TRIM({material}&" "&{grade})'), look.GENERAL, style=_LEFT, span=3),
        Column("bore", "Bore", kinds.DIAMETER, _used(bore), "[>=100]0.0;0.000", span=2),
        Column("full_length", "Length in all", kinds.HEAD, _used("@run_length+@run_equivalent"), look.ONE),
        Column("roughness", "Roughness", kinds.DIAMETER, _used(roughness), "0.000##", style=look.CENTRED, span=2),
    )


def _loss_columns() -> tuple[Column, ...]:
    velocity_head = "PUMP_VELOCITY_HEAD(@velocity,units)"
    # The loss in a length of one bore is f velocity heads. The bore is in inches or millimetres.
    like_darcy = f'PUMP_FRICTION_HW(@run_flow,@bore,@bore/IF(units="SI",1000,12),@run_c,units)/{velocity_head}'
    factor = f'IF(@method="Darcy",PUMP_FRICTION_FACTOR(@run_flow,@bore,@roughness,used_viscosity,units),{like_darcy})'
    pipe = (
        'IF(@method="Darcy",PUMP_FRICTION(@run_flow,@bore,@full_length,@roughness,0,used_viscosity,units),'
        "PUMP_FRICTION_HW(@run_flow,@bore,@full_length,@run_c,units))"
    )
    valve = "IF(ISBLANK(@run_valve),0,PUMP_VALVE_LOSS(@run_flow,@run_valve,units))"
    fixed = "@run_fixed+IF(ISBLANK(@run_drop),0,PUMP_HEAD(@run_drop,used_specific_gravity,units))"
    reynolds = "PUMP_REYNOLDS(@run_flow,@bore,used_viscosity,units)"
    whole = _used("@pipe_loss+@square_loss")
    return (
        Column("", "Run", None, "=@run_label", style=_LEFT),
        Column("run_flow", "Flow", kinds.FLOW, _used(_flow("required")), span=2),
        Column("velocity", "Velocity", kinds.VELOCITY, _used("PUMP_VELOCITY(@run_flow,@bore,units)"), span=2),
        Column("reynolds", "Reynolds number", None, _used(reynolds), "#,##0", span=2),
        Column("friction_factor", "Friction factor", None, _used(factor), look.FOUR, span=2),
        Column("pipe_loss", "Loss in pipe", kinds.HEAD, _used(pipe), span=6),
        Column("fitting_loss", "Loss in fittings", kinds.HEAD, _used(f"@k_total*{velocity_head}"), span=6),
        Column("valve_loss", "Loss in valve", kinds.HEAD, _used(valve), span=6),
        Column("fixed_loss", "Fixed losses", kinds.HEAD, _used(fixed), span=4),
        Column("loss_required", "Whole loss", kinds.HEAD, whole, style=look.KEY_VALUE, span=3),
    )


def _coefficients(page: Page, first: int) -> None:
    """Under the numbers of fittings, column for column."""
    book, width = page.book, len(FITTINGS)
    for column in (first, page.margin):
        heading = look.HEADING.but(vertical="bottom", wrap=False)
        page.put(column, "K of one fitting, under its number in section 10", heading, column + width - 1)
    page.put(page.margin + width, "Losses that go as flow squared", look.NOTE.but(wrap=False, vertical="bottom"))
    page.row += 1
    page.put(first, "", look.HEADING_UNIT, first + width - 1)
    page.row += 1
    area, style = Area(page.name, page.row, page.margin, RUNS, width), look.CENTRED.but(size=8)
    book.define("fitting_k", area)
    book.define("square_loss", Area(page.name, page.row, page.margin + width, RUNS))
    for index in range(RUNS):
        for place in range(width):
            source = page.put(page.margin + place, None, style, number=look.TWO)
            shown = f'=IF(ISBLANK(@count_{place}),"",{source.address()})'
            page.put(first + place, shown, style, number=look.TWO, index=index)
        book.write_formula(area.at(index), _used("PUMP_FITTING_K(fitting_names,@bore,units)"), index, array=True)
        square = _used("@fitting_loss+@valve_loss+@fixed_loss")
        page.put(page.margin + width, square, look.VALUE, number=look.TWO, index=index)
        page.row += 1


def at_operating_points(page: Page) -> None:
    page.next(5.25)
    page.put(1, "12  Each run at the operating points", look.SECTION, 2)
    columns = [Column("", "Run", None, "=@run_label", style=_LEFT, span=2)]
    for place, (case, name) in enumerate(CASES.items(), 1):
        page.put(3 * place, name, look.HEADING, 3 * place + 2)
        share = f"@run_flow_{case}/@run_flow"
        columns += [
            Column(f"run_flow_{case}", "Flow", kinds.FLOW, _used(_flow(case))),
            Column(f"velocity_{case}", "Velocity", kinds.VELOCITY, _used(f"@velocity*{share}")),
            Column(f"loss_{case}", "Loss", kinds.HEAD, _used(loss(f"@run_flow_{case}"))),
        ]
    page.next(15.75)
    table(page, columns, RUNS)


def _flow(case: str) -> str:
    return f'IF(@run_carries="one pump",pump_flow_{case},flow_{case})'
