"""The system curve, tabulated run by run so that the operating point can be solved on it."""

from collections.abc import Sequence

from pumpxl.templates.layout import look
from pumpxl.templates.layout.book import Area
from pumpxl.templates.layout.page import Page
from pumpxl.templates.layout.table import Column, unprinted
from pumpxl.templates.sheets import common
from pumpxl.templates.sheets.system_curve.losses import loss
from pumpxl.templates.sheets.system_curve.pipe_runs import RUNS
from pumpxl.units import kinds

STEPS = 25


def write(page: Page) -> None:
    page.section("H  The system with every pump running")
    _by_run(page, "sides", "Side", "run_side[{run}]")
    # Out to the required flow, for the chart, unless that would leave too few steps along the pump's curve.
    reach = "MAX(MAX(moved_flow),MIN(pump_flow_required,1.5*MAX(moved_flow)))"
    flows = [f"={reach}*({step}/{STEPS - 1})" for step in range(STEPS)]
    columns = (
        Column("each_flow", "Flow of one pump", kinds.FLOW, flows),
        *_friction_columns("all"),
        Column("all_suction", "Suction loss", kinds.HEAD, '=SUMIF(sides,"suction",@all_runs)'),
        Column("all_high", "Head, high static", kinds.HEAD, "=static_head_high+@all_friction"),
        Column("all_low", "Head, low static", kinds.HEAD, "=static_head_low+@all_friction"),
        Column("all_npsha", "NPSHA", kinds.HEAD, "=" + common.npsha("suction_level_low", "all_suction"), array=True),
    )
    _tabulate(page, "all", "abreast", columns)
    page.section("I  The system with the fewest pumps running, whose own branches then carry a larger share")
    columns = (
        Column("", "Flow of one pump", kinds.FLOW, "=@each_flow"),
        *_friction_columns("few"),
        Column("few_low", "Head, low static", kinds.HEAD, "=static_head_low+@few_friction"),
    )
    _tabulate(page, "few", "pumps_fewest/in_line", columns)


def _by_run(page: Page, key: str, label: str, formula: str) -> None:
    """A row over the runs' columns."""
    page.put(1, label, look.LABEL, 2)
    page.book.define(key, Area(page.name, page.row, 3, 1, RUNS))
    for run in range(RUNS):
        area = page.put(3 + run, f'=IF(run_label[{run}]="","",{formula.format(run=run)})', look.VALUE.but(size=9))
        page.book.define(f"{key}_{run}", area)
    page.next()


def _friction_columns(key: str) -> list[Column]:
    columns = [Column(f"{key}_flow", "Total flow", kinds.FLOW, f"=@each_flow*{key}_abreast")]
    for run in range(RUNS):
        formula = f'=IF(run_label[{run}]="","",{loss(f"each_flow*{key}_carried_{run}", f"{{}}[{run}]")})'
        columns.append(Column("", f"Loss in run {run + 1}", kinds.HEAD, formula, array=True))
    losses = f"=SUM(@{key}_runs)+equipment_head*(@{key}_flow/required_flow)^2"
    return [*columns, Column(f"{key}_friction", "All losses, with he", kinds.HEAD, losses)]


def _tabulate(page: Page, key: str, abreast: str, columns: Sequence[Column]) -> None:
    page.put(1, "Pumps side by side", look.LABEL, 2)
    page.book.define(f"{key}_abreast", page.put(3, f"={abreast}", look.VALUE.but(size=9)))
    page.next()
    _by_run(page, f"{key}_carried", "Pumps that feed the run", f'IF(run_carries[{{run}}]="one pump",1,{key}_abreast)')
    body = unprinted(page, columns, STEPS)
    page.book.define(f"{key}_runs", Area(page.name, body.row, 3, STEPS, RUNS))
