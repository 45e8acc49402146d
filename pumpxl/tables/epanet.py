"""Pump curves as EPANET saves them: a .crv file, or the [CURVES] of a network, whole or cut out."""

import re
from pathlib import Path

from pumpxl.errors import FileError
from pumpxl.tables.sheets import Entry

Rows = dict[int, list[Entry]]

_IS_EPANET = re.compile(r"(?im)\A\s*EPANET\sCurve\sData|^\s*(\[CURVES\]|;\s*ID\s+X-Value\s+Y-Value|;PUMP:)")
_NUMBER = r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_POINT = re.compile(rf"(?:(\S+)\s+)?({_NUMBER})\s+({_NUMBER})")
_KIND = re.compile(r"(?i);?\s*(PUMP|EFFICIENCY|VOLUME|HEADLOSS|GENERAL|VALVE)(:.*)?")
_US = {"CFS": "cfs", "GPM": "gpm", "MGD": "mgd", "IMGD": "imgd", "AFD": "acre-ft/d"}
_SI = {"LPS": "L/s", "LPM": "L/min", "MLD": "mld", "CMH": "m³/h", "CMD": "m³/d", "CMS": "m³/s"}


def epanet_curves(path: Path, text: str) -> tuple[Rows, str] | None:
    """A table of each pump curve's name, flows and heads, and a note. None if the text is not EPANET's."""
    if not _IS_EPANET.search(text):
        return None
    sections = _sections(text)
    pumps = " ".join(line.partition(";")[0] for _, line in sections.get("PUMPS", []))
    in_use = re.findall(r"(?i)\bHEAD\s+(\S+)", pumps)
    points = _points(path, sections.get("CURVES") or sections[""])
    rows: Rows = {
        number: [f"curve {name}", flow, head]
        for number, (kind, name, flow, head) in points.items()
        if (name in in_use if in_use else kind in ("", "PUMP"))
    }
    if not rows:
        raise FileError(path, "It is an EPANET file with no pump curve in it. Give the curve of head against flow.")
    named = (re.match(r"(?i)units\s+(\w+)", line) for _, line in sections.get("OPTIONS", []))
    word = next((found[1].upper() for found in named if found), "")
    flow, head = (_US[word], "ft") if word in _US else (_SI[word], "m") if word in _SI else ("", "")
    note = f"{path.name} was read as EPANET's flows and heads."
    if len(rows) < len(points):
        note += " Its curves of other things, efficiency among them, were left out."
    rows = {0: ["Curve", f"Flow ({flow})" if flow else "Flow", f"Head ({head})" if head else "Head"], **rows}
    is_one = len({cells[0] for cells in rows.values()}) == 2
    return {number: cells[is_one:] for number, cells in rows.items()}, note


def _sections(text: str) -> dict[str, list[tuple[int, str]]]:
    sections: dict[str, list[tuple[int, str]]] = {"": []}
    name = ""
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if heading := re.match(r"\[(\w+)\]", line):
            name = heading[1].upper()
        elif line:
            sections.setdefault(name, []).append((number, line))
    return sections


def _points(path: Path, lines: list[tuple[int, str]]) -> dict[int, tuple[str, str, float, float]]:
    """A curve's kind is in the comment before its first point, or from EPANET 2.3 at that point's end."""
    is_crv = bool(lines) and lines[0][1].upper().startswith("EPANET")
    kinds: dict[str, str] = {}
    points, coming = {}, ""
    for number, line in lines:
        if is_crv and number - lines[0][0] in (0, 2):
            continue  # the title and the description
        values = line.partition(";")[0].strip()
        if last := _KIND.fullmatch(values.rpartition(" ")[2].rpartition("\t")[2] or line):
            coming, values = last[1].upper(), values.removesuffix(last[0]).strip()
        if not values:
            continue
        point = _POINT.fullmatch(values)
        if not point:
            remedy = "Copy the pump's points under the headings Flow and Head."
            raise FileError(path, f"Row {number} is not a point of an EPANET curve. {remedy}")
        name = point[1] or "1"
        points[number] = (kinds.setdefault(name, coming), name, float(point[2]), float(point[3]))
        coming = ""
    return points
