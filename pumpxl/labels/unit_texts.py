"""The unit in a piece of a sheet's text: alone in a cell, or at the end of a label."""

import re
from collections.abc import Iterable
from functools import lru_cache

from pumpxl.labels.quantities import QUANTITIES, meaning_of
from pumpxl.labels.scales import Scale, read_scale
from pumpxl.units import Unit

_LONGEST = 80
_END = r"[\s:=*]*$"
_IN_BRACKETS = re.compile(r"(?<!/)[(\[]((?:[^()\[\]]|\([^()]*\))+)[)\]]")
_ENDS_IN_UNIT = re.compile(rf"(?:, *| in | en | em )([^,]{{1,12}}?){_END}|(\w+ per \w+){_END}|\S (\S{{1,8}}?){_END}")
_PER = re.compile(r"(?i)(?:\bper|\bpro|\bpar|\bpor|\bje) ((?:10+ ?)?[^\W\d]+[23²³]?)")
# "D / mm" is a symbol and its unit, where "L / s" is a unit.
_SYMBOL_OVER_UNIT = re.compile(r"(?![lLtT] / (?:s|min|h|d)\b|Pa )(?:[^\W\dm]|[A-ZΔ]\w{0,5}) / (.+)")
_METRIC_PIPE_SIZE = Scale.of(Unit("DN", "length", 1e-3))
# As often a symbol or a word as a unit: N, h, t, D, STD. They count only beside a quantity that they suit.
_DOUBTFUL = re.compile(
    r"(?i:[^\Wmм\d]\d?|jam|det|sn|dk|tim|try|tl|rp|kr|of|oc|std|ch|cv|pk|pol|pes|ore|mc|mn|mad|rs|mo|mes|ct|sek|ratio|starts|cycles|w/o)"
    r"|M|Kp|Ps|Pas|St|Cp|Hs|Ks|Ls|Nm|Dm|Lt|[A-Z]/[A-Zd]"
)
_NOT_AS_LAST_WORD = frozenset({"in", "min", "us", "si", "ps", "hp", "year", "day", "days", "month", "-", "--", "–"})
_NOT_AS_LAST_WORD |= {"meter"}  # the instrument
UNIT_HEADINGS = frozenset(
    {"unit", "units", "uom", "einheit", "unité", "unités", "unidad", "unidades", "unidade", "unità", "eenheid", "ud"}
)


@lru_cache(maxsize=4096)
def bare_unit(text: str) -> Scale | None:
    letters = text.strip("()[] ")
    if letters in ("DN", "oC", "oF"):
        return _METRIC_PIPE_SIZE if letters == "DN" else read_scale(letters)
    return None if _DOUBTFUL.fullmatch(letters) or _SYMBOL_OVER_UNIT.fullmatch(text) else read_scale(text)


def unit_beside(text: str, words: Iterable[str]) -> Scale | None:
    """`words` are the labels that go with it. A remark may follow the unit, as in "m3/h (rated)"."""
    first, _, remark = text.partition(" (")
    if found := bare_unit(text) or (None if bare_unit(f"({remark}") else bare_unit(first)):
        return found
    letters = text.strip("()[] ")
    found = read_scale(letters) if _DOUBTFUL.fullmatch(letters) else None
    named = (meaning_of(each).quantity for each in words if each != text and len(each.strip()) > 1)
    return found if found and any(found.powers in QUANTITIES.get(each, ()) for each in named) else None


@lru_cache(maxsize=4096)
def trailing_unit(text: str) -> Scale | None:
    """As in "Flow (m3/h)", "Head, ft" and "Flow gpm". In "Pressure in", the last word is a direction."""
    text = text[-_LONGEST:]
    if over := _SYMBOL_OVER_UNIT.fullmatch(text):
        return bare_unit(over[1])
    for inside in reversed(_IN_BRACKETS.findall(text)):
        if found := unit_beside(inside, [text]) or unit_beside(inside.rpartition(",")[2].strip(), [text]):
            return found
    last = _ENDS_IN_UNIT.search(text)
    if not last or (last[3] or "").lower() in _NOT_AS_LAST_WORD or (last[1] or "").lower() in ("min", "us", "si"):
        return None
    if last[3] and re.search(r"(?:\d|\b(?:per|pro|par|por))$", text[: last.start(3)].rstrip()):
        return None  # "Head at 1450 rpm"
    if last[3] == "m" and not meaning_of(text[: last.start(3)]).quantity:
        return None
    return unit_beside(last[1] or last[2] or last[3], [text[: last.start()] if not last[3] else text[: last.start(3)]])


def per_what_the_label_says(scale: Scale, label: str) -> Scale:
    """A "Loss per 100 ft" in ft is in ft/100 ft."""
    found = _PER.search(label) if "/" not in scale.label and " per " not in scale.label else None
    return (read_scale(f"{scale.label}/{found[1]}") if found and scale.label else None) or scale
