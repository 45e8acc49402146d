"""A column's heading read as a name and a unit: "Flow (m3/h)", "flow_gpm", "Eff %"."""

import difflib
import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from pumpxl.errors import InputError
from pumpxl.units import Unit, find_unit
from pumpxl.units.text import narrow

# The trade's other words for a name. They count only where no input has that word as its own name.
_ALSO_CALLED = {
    "flow": "q, capacity, flow rate, volume flow, design flow, design capacity, required flow",
    "required_flow": "flow, q, capacity, flow rate",
    "head": "h, tdh, total head, design head, differential head, diff head, total dynamic head",
    "static_lift": "static head",
    "efficiency": "eff, effy, eta, η",
    "npshr": "npsh, npsh3, npsh required, npsh req, required npsh",
    "pump_curve_points": "pump curve, curve",
    "known_npsha": "npsha, npsh available, npsh avail, available npsh",
    "specific_gravity": "sg, sp gr, relative density, density",
    "temperature": "temp",
    "water_temperature": "temperature, temp",
    "speed": "rpm",
    "liquid": "fluid",
    "tag": "tag no, tag number, pump tag, equipment tag, equipment no, equipment, pump, pump no, item no, item, "
    "name, id",
    "revision": "rev",
    "by": "prepared by",
    "checked": "checked by",
    "run": "name, description",
    "nominal_size": "size, nps",
    "schedule": "sch",
    "bore": "inside diameter, internal diameter",
    "other_k": "k",
    "elbow_90": "elbow, elbows, 90 elbow",
    "elbow_45": "45 elbow",
}
# Words that leave a quantity the same. "Design" is not one: a design pressure or temperature is the casing's limit.
_QUALIFIER = re.compile(r"^(?:rated|duty|operating|pumping|pump|process|liquid|fluid)+|(?:rated|duty|operating)$")
_LABELS = ("tag", "run")
_BRACKETED = re.compile(r"(.*?)[\s,/]*[(\[{]((?:[^()\[\]{}]|\([^()]*\))*)[)\]}][\s:*]*", re.DOTALL)
_NO_UNIT = frozenset({"", "-", "–", "—", "1", "fraction", "ratio", "none", "no", "no.", "qty", "nps"})
_LONGEST = 120


def spelling(text: str) -> str:
    """Names are the same whatever their letter case, spaces and punctuation."""
    plain = unicodedata.normalize("NFKC", text).casefold().replace("vapour", "vapor")
    return "".join(letter for letter in plain if letter.isalnum())


@dataclass(frozen=True)
class Heading:
    """`name` is empty if it is none of ours. `fault` says why the unit that it gives cannot be read."""

    text: str
    stem: str
    name: str = ""
    unit: Unit | None = None
    fault: str = ""


class Vocabulary:
    """The names that headings may have, and what else each is called."""

    def __init__(self, names: Iterable[str], descriptions: Mapping[str, str] | None = None) -> None:
        self.names = list(names)
        own = _unique((spelling(name), name) for name in self.names)
        local = _unique((spelling(name.rpartition("!")[2]), name) for name in self.names)
        described = _unique((spelling(text), name) for name, text in (descriptions or {}).items())
        trade = {
            spelling(word): own[spelling(name)]
            for name, words in reversed(_ALSO_CALLED.items())
            if spelling(name) in own
            for word in words.split(",")
        }
        self._own = local | own
        self._words = trade | described | self._own
        self._words.pop("", None)

    def find(self, text: str, strictly: bool = False) -> str:
        """Empty if it is none of the names. `strictly` leaves out their descriptions and the trade's other words."""
        exact = [name for name in self.names if name.casefold() == text.strip().casefold()]
        if exact or strictly:
            return exact[0] if exact else self._own.get(spelling(text), "")
        plain = _QUALIFIER.sub("", spelling(text))
        unqualified = self._words.get(plain) or (self._words.get(plain.removesuffix("s"), "") if len(plain) > 4 else "")
        return self._words.get(spelling(text), "" if unqualified.casefold() in _LABELS else unqualified)

    def rank(self, text: str) -> int:
        """Lower for a likelier word: a list may have both "Item" and "Tag No."."""
        words = ["", *map(spelling, _ALSO_CALLED.get(self.find(text), "").split(","))]
        return words.index(spelling(text)) if spelling(text) in words else 0

    def nearest(self, text: str, cutoff: float = 0.0) -> str:
        word = spelling(text)
        words = [known for known in self._words if len(known) > 2] or list(self._words)
        close = difflib.get_close_matches(word, words, 1, max(cutoff, 0.7))
        within = [known for known in words if len(word) > 2 and (known in word or word in known)]
        loose = difflib.get_close_matches(word, within or words, 1, 0.0 if within else cutoff)
        return self._words[(close or loose)[0]] if close or loose else ""

    def misspelt(self, text: str) -> str:
        """The name that it is a slip of the keys away from, and not a whole word away, as "Max temperature" is."""
        word = spelling(text)
        for known, name in self._words.items():
            if len(known) > 3 and abs(len(known) - len(word)) < 3:
                ratio = difflib.SequenceMatcher(None, word, known).ratio()
                odd_letters = round((1 - ratio) * (len(word) + len(known)))
                if (ratio >= 0.8 and odd_letters < 5) or sorted(word) == sorted(known):
                    return name
        return ""

    def read(self, text: str) -> Heading:
        text = " ".join(narrow(text).split())
        if len(text) > _LONGEST:
            return Heading(text, "")
        if text.upper() == "DN" and (name := self.find("nominal size")):
            return Heading(text, text, name, find_unit("mm"))
        # "NPSH (R)" and "Efficiency %" both look like a bare name once their punctuation is dropped.
        if (name := self.find(text)) and "%" not in text and not text.endswith(('"', "'")):
            return Heading(text, text, name)
        if found := _BRACKETED.fullmatch(text):
            try:
                return Heading(text, found[1], self.find(found[1]), read_unit(found[2]))
            except InputError as error:
                return Heading(text, found[1], self.find(found[1]), fault=str(error))
        return self._with_trailing_unit(text)

    def _with_trailing_unit(self, text: str) -> Heading:
        best = Heading(text, text)
        for gap in re.finditer(r"(?i) in |[\s,_/:]+|(?=%)", text):
            stem, rest = text[: gap.start()], text[gap.end() :]
            unit = unit_or_none(rest) or unit_or_none(rest.replace("_", "/"))
            if stem and unit and (name := self.find(stem)):
                return Heading(text, stem, name, unit)
            if stem and unit and not best.unit:
                best = Heading(text, stem, unit=unit)
        return best


def _unique(pairs: Iterable[tuple[str, str]]) -> dict[str, str]:
    """A word that could mean two names means neither."""
    meanings: dict[str, set[str]] = {}
    for word, name in pairs:
        meanings.setdefault(word, set()).add(name)
    return {word: next(iter(names)) for word, names in meanings.items() if len(names) == 1}


def read_unit(text: str) -> Unit | None:
    """None for a dash and the like. Raises `InputError` for any other text that is not a unit."""
    text = narrow(text).strip()
    if text[:1] + text[-1:] in ("()", "[]"):
        text = text[1:-1].strip()
    return None if text.casefold() in _NO_UNIT else find_unit(text)


def is_unit_text(text: str) -> bool:
    """Whether it could stand in a row of units."""
    return text.casefold() in _NO_UNIT or unit_or_none(text) is not None


def unit_or_none(text: object) -> Unit | None:
    try:
        return read_unit(text) if isinstance(text, str) else None
    except InputError:
        return None
