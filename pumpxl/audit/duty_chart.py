"""The duty chart of a system-curve sheet, redrawn from recomputed values as the geometry of an SVG."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from pumpxl.audit.audited_book import Subject
from pumpxl.audit.wording import shown
from pumpxl.calls.cells import Cell
from pumpxl.units.wording import amount

Point = tuple[float, float]

# Legend, the names of its flows and heads, and its class in the style sheet.
_TRACES = (
    ("Pumps running", "chart_pump_flow", "chart_pump_head", "pump"),
    ("System, high static", "chart_system_flow", "chart_system_high", "high"),
    ("System, low static", "chart_system_flow", "chart_system_low", "low"),
    ("Vendor's points, one pump", "chart_points_flow", "chart_points_head", "vendor"),
    ("Required flow", "chart_required_flow", "chart_required_head", "required"),
    ("Operating points", "chart_duty_flow", "chart_duty_head", "duty"),
)


class Frame(NamedTuple):
    left: int = 58
    top: int = 12
    right: int = 688
    bottom: int = 312


class Trace(NamedTuple):
    name: str
    style: str
    points: list[Point]


@dataclass(frozen=True)
class Chart:
    """Points and ticks are in the picture's own coordinates."""

    frame: Frame
    flow_title: str
    head_title: str
    flow_ticks: list[tuple[float, str]]
    head_ticks: list[tuple[float, str]]
    traces: list[Trace]
    duties: list[tuple[str, str]]


def duty_chart(subject: Subject) -> Chart | None:
    if not subject.template or subject.template[0] != "system-curve":
        return None
    traces = [Trace(name, style, _points(subject, flows, heads)) for name, flows, heads, style in _TRACES]
    every = [point for trace in traces for point in trace.points]
    if not every:
        return None
    frame = Frame()
    across = _Axis([flow for flow, _ in every], frame.left, frame.right)
    up = _Axis([head for _, head in every], frame.bottom, frame.top)
    drawn = [
        trace._replace(points=[(across.place(flow), up.place(head)) for flow, head in trace.points])
        for trace in traces
        if trace.points
    ]
    titles = [shown([_cells(subject, name)]) for name in ("chart_flow_title", "chart_head_title")]
    flow_unit, head_unit = (title.partition("(")[2].removesuffix(")") for title in titles)
    duties = [(amount(flow, flow_unit, 4), amount(head, head_unit, 4)) for flow, head in traces[-1].points]
    return Chart(frame, titles[0] or "Flow", titles[1] or "Head", across.ticks(), up.ticks(), drawn, duties)


def _cells(subject: Subject, name: str) -> list[Cell]:
    area = subject.book.resolve(name)
    if area is None or area.height * area.width > 1000:
        return []
    return [cell for row in subject.done.values(area) for cell in row]


def _points(subject: Subject, flows: str, heads: str) -> list[Point]:
    pairs = dict.fromkeys(zip(_cells(subject, flows), _cells(subject, heads), strict=False))
    return [(x, y) for x, y in pairs if isinstance(x, float) and isinstance(y, float) and abs(x) + abs(y) < 1e100]


class _Axis:
    """Takes in zero and every value, in round steps."""

    def __init__(self, values: list[float], start: float, end: float) -> None:
        low, high = min(0.0, *values), max(0.0, *values)
        rough = max(high - low, 1e-9) / 7
        decade = 10.0 ** math.floor(math.log10(rough))
        self.step = next(decade * factor for factor in (1, 2, 2.5, 5, 10, 20) if decade * factor >= rough)
        self.first = math.floor(low / self.step)
        self.last = max(math.ceil(high / self.step), self.first + 1)
        self.start, self.end = start, end

    def place(self, value: float) -> float:
        share = (value / self.step - self.first) / (self.last - self.first)
        return round(self.start + share * (self.end - self.start), 1)

    def ticks(self) -> list[tuple[float, str]]:
        return [(self.place(n * self.step), shown(n * self.step)) for n in range(self.first, self.last + 1)]
