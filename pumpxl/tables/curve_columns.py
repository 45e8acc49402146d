"""The habits of a pump curve's columns: values at flows of their own, heads as pressures, the motor's efficiency."""

from pumpxl.errors import InputError
from pumpxl.labels.headings import Vocabulary, ideas_of, spelling
from pumpxl.labels.words import ideas_in
from pumpxl.tables.columns import shares, with_bare_unit
from pumpxl.tables.model import Column, Wanted
from pumpxl.units.wording import quoted

FLOW, HEAD, EFFICIENCY, POWER = "Flow", "Head", "Efficiency", "Power"
VALUES = (HEAD, EFFICIENCY, "NPSHR", POWER)

_OWN_FLOWS = Vocabulary(f"{name} flow" for name in VALUES)


def own_flow(name: str) -> str:
    return f"{name} flow"


def adapt_curve(columns: list[Column], wanted: Wanted, remarks: list[str]) -> list[Column]:
    names = wanted.vocabulary.names
    columns = [each for each in _without_ratings(columns) if each.entries or each.name in (FLOW, HEAD)]
    columns = [_by_its_words(each, columns) for each in columns]
    for name, dimension in ((HEAD, "length"), (HEAD, "pressure"), (EFFICIENCY, "ratio"), (POWER, "power")):
        columns = with_bare_unit(columns, name if name in names else "", dimension)
    columns = _with_own_flows(columns)
    _refuse_misleading(columns, names)
    given = {each.name: each for each in columns}
    if POWER in given and EFFICIENCY not in given:
        remarks.append(f"{quoted(given[POWER].heading.text)} was taken as the pump's shaft power, not a motor's input.")
    columns = [shares(each, remarks) if each.name == EFFICIENCY else each for each in columns]
    return [each if each.name in names else each.headed(name="") for each in columns]


def _without_ratings(columns: list[Column]) -> list[Column]:
    """A rated flow, head or power stands unchanged in every row."""
    return [
        each.headed(name="")
        if len(each.entries) > 2
        and len(set(each.entries.values())) == 1
        and (each.name == POWER or sum(other.name == each.name for other in columns) > 1)
        else each
        for each in columns
    ]


def _by_its_words(column: Column, columns: list[Column]) -> Column:
    """Some words mean so much only in a curve. Elsewhere a discharge is a nozzle, and a pressure could be any."""
    stem, ideas, name = column.heading.stem, ideas_of(column.heading.stem), ""
    if column.name or not column.entries:
        return column
    if column.dimension in ("", "flow"):
        name = FLOW if ideas in ({"discharge"}, {"flow", "head"}) else _OWN_FLOWS.find(stem)
    elif column.dimension == "pressure":
        is_rise = ideas and ideas <= {"pressure", "difference", "total", "head"}
        name = HEAD if is_rise or spelling(stem) in ("p", "deltap") else ""
    elif column.dimension == "power" and spelling(stem) in ("p", "n"):
        name = POWER
    return column.headed(name=name) if name and all(each.name != name for each in columns) else column


def _with_own_flows(columns: list[Column]) -> list[Column]:
    """In Q, H, Q, NPSHR each flow belongs to the values that follow it."""
    ours = [each for each in columns if each.name in (FLOW, *VALUES)]
    groups: list[list[Column]] = []
    for column in ours if ours and ours[0].name == FLOW else []:
        groups += [[]] * (column.name == FLOW)
        groups[-1] = [*groups[-1], column]
    if len(groups) < 2 or any(len(group) < 2 for group in groups):
        return columns
    renamed = {
        flow: [flow.headed(name=own_flow(each.name)) for each in values]
        for flow, *values in groups
        if all(each.name != HEAD for each in values)
    }
    return [each for column in columns for each in renamed.get(column, [column])]


def _refuse_misleading(columns: list[Column], names: list[str]) -> None:
    given = {each.name: each for each in columns}
    for name in VALUES:
        if (flows := given.get(own_flow(name))) and name in given and name in names and flows.name not in names:
            cause = (
                f"Its {name} stands at flows of its own, {quoted(flows.heading.text)}, which this sheet cannot take."
            )
            raise InputError(f"{cause} Use the present system-curve, or give it at the head's flows.")
    if EFFICIENCY in given or (POWER in given and POWER in names) or EFFICIENCY not in names:
        return
    for column in columns:
        text, ideas = column.heading.text, ideas_in(column.heading.stem)[0]
        is_overall = ideas & {"total", "electric"} or ("motor" in ideas and "pump" in spelling(text))
        if "efficiency" in ideas and is_overall and "flow" not in ideas:
            cause = f"Column {quoted(text)} includes the motor's losses, and the sheet needs the pump's own efficiency."
            raise InputError(f"{cause} Give that or the shaft power, or leave the column out with --ignore.")
