"""The habits of a pump curve's columns: values at flows of their own, heads as pressures, the motor's efficiency."""

import re
from collections.abc import Sequence
from dataclasses import replace

from pumpxl.errors import InputError
from pumpxl.labels.headings import Heading, Vocabulary, ideas_of, spelling
from pumpxl.labels.words import ideas_in
from pumpxl.tables.columns import shares, with_bare_unit
from pumpxl.tables.model import Column, Wanted
from pumpxl.units.wording import quoted

FLOW, HEAD, EFFICIENCY, POWER = "Flow", "Head", "Efficiency", "Power"
VALUES = (HEAD, EFFICIENCY, "NPSHR", POWER)

_LABEL = re.compile(
    r'(?i)[(\[]?(?:\bat |@ ?|ø ?|[dn] ?= ?)?(?<![a-z0-9.])([0-9][0-9.]*)[ _]?(rpm|hz|mm|inch|in|")(?![a-z])'
    r"(?: dia\w*| imp\w*)?(?:[)\]](?!\S))?"
)
_WORD = re.compile(r"[0-9]+(?:\.[0-9]+)?|[^\W\d_]+")
_MOST_NAMED = 8
_OWN_FLOWS = Vocabulary(f"{name} flow" for name in VALUES)


def own_flow(name: str) -> str:
    return f"{name} flow"


def adapt_curve(columns: list[Column], wanted: Wanted, remarks: list[str], chosen: str | None = None) -> list[Column]:
    names = wanted.vocabulary.names
    columns = _of_one_curve(columns, wanted, remarks, chosen)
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


def choose(names: Sequence[str], chosen: str | None) -> str:
    """The curve that --curve names, whole or by some of its words. Raises `InputError`."""
    words = set(_WORD.findall((chosen or "").casefold()))
    found = [name for name in names if name.casefold() == (chosen or "").strip().casefold()]
    found = found or [name for name in names if words and words <= set(_WORD.findall(name.casefold()))]
    if len(found) == 1:
        return found[0]
    listed = ", ".join(map(quoted, (found or names)[:_MOST_NAMED])) + " and more" * (len(found or names) > _MOST_NAMED)
    raise InputError(f"It holds {len(names)} curves. Choose one with --curve: {listed}.")


def _of_one_curve(columns: list[Column], wanted: Wanted, remarks: list[str], chosen: str | None) -> list[Column]:
    """Side by side, curves are told apart by a speed or a diameter in their headings: "Head at 1450 rpm (m)"."""
    labelled: dict[Column, tuple[str, Heading]] = {}
    for column in columns:
        text = column.heading.text
        under = column.heading.unit if not wanted.vocabulary.read(text).unit else None  # from a row of units
        if (found := _LABEL.search(text)) and (rest := wanted.vocabulary.read(_LABEL.sub(" ", text))).name:
            labelled[column] = f"{found[1]} {found[2]}", replace(rest, text=text, unit=rest.unit or under)
    labels = [*dict.fromkeys(label for label, _ in labelled.values())]
    if not labels:
        return columns
    one = labels[0] if len(labels) == 1 else choose(labels, chosen)
    remarks.append(f"the curve at {one} was read; the sheet's speed and diameter are given apart from it.")
    return [
        replace(each, heading=labelled[each][1]) if each in labelled else each
        for each in columns
        if each not in labelled or labelled[each][0] == one
    ]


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
