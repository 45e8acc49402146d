"""Any unit that a sheet may state, as powers of the base units and a size: "$/kWh" and "U/min" as well as "gpm"."""

import re
import unicodedata
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import TypeAlias

from pumpxl.errors import InputError
from pumpxl.units import Unit, find_unit
from pumpxl.units.constants import FOOT, GRAVITY, HOUR
from pumpxl.units.text import narrow

Powers: TypeAlias = tuple[float, ...]
"""Of length, mass, time, temperature, money and current."""


def powers(*exponents: float) -> Powers:
    return (*map(float, exponents), *[0.0] * (6 - len(exponents)))


def combined(one: Powers, other: Powers, times: float = 1.0) -> Powers:
    return tuple(round(a + b * times, 6) + 0.0 for a, b in zip(one, other, strict=True))


DIMENSIONS = {
    "ratio": powers(), "length": powers(1), "area": powers(2), "volume": powers(3), "second moment": powers(4),
    "mass": powers(0, 1), "time": powers(0, 0, 1), "speed": powers(0, 0, -1), "frequency": powers(0, 0, -1),
    "velocity": powers(1, 0, -1), "acceleration": powers(1, 0, -2), "flow": powers(3, 0, -1),
    "mass flow": powers(0, 1, -1), "density": powers(-3, 1), "specific weight": powers(-2, 1, -2),
    "force": powers(1, 1, -2), "pressure": powers(-1, 1, -2), "energy": powers(2, 1, -2), "power": powers(2, 1, -3),
    "viscosity": powers(2, 0, -1), "dynamic viscosity": powers(-1, 1, -1), "temperature": powers(0, 0, 0, 1),
    "temperature difference": powers(0, 0, 0, 1), "specific heat": powers(2, 0, -2, -1),
    "money": powers(0, 0, 0, 0, 1), "price": powers(-2, -1, 2, 0, 1),
    "voltage": powers(2, 1, -3, 0, 0, -1), "current": powers(0, 0, 0, 0, 0, 1),
}  # fmt: skip
NONE = DIMENSIONS["ratio"]
DAY, YEAR = 24 * HOUR, 8760 * HOUR


@dataclass(frozen=True)
class Scale:
    """`size` is one of it in SI. `unit` is set where pumpxl's functions know it; `period` where it is "per year"."""

    label: str
    powers: Powers = NONE
    size: float = 1.0
    unit: Unit | None = field(default=None, repr=False)
    period: float = 0.0

    @classmethod
    def of(cls, unit: Unit) -> "Scale":
        """A unit outside the arithmetic of dimensions, such as an angle, is `foreign`."""
        size = unit.scale / 60 if unit.dimension == "speed" else unit.scale
        return cls(unit.label, DIMENSIONS.get(unit.dimension, NONE), size, unit)

    @property
    def foreign(self) -> bool:
        unit = self.unit
        return unit is not None and (unit.dimension not in DIMENSIONS or unit.label.upper() in ("SSU", "SUS"))

    @property
    def is_water_column(self) -> bool:
        height = self.size / (1000 * GRAVITY) if self.powers == DIMENSIONS["pressure"] else 0
        return any(abs(height / metres - 1) < 0.003 for metres in (1, FOOT))

    def for_one_period(self) -> "Scale":
        """Hours, for "h/yr"."""
        if not self.period:
            return self
        return Scale(self.label, combined(self.powers, DIMENSIONS["time"]), self.size * self.period)


PLAIN, PERCENT = Scale(""), Scale("%", NONE, 0.01)

_SPELLINGS = {
    "rpm": "u/min, upm, tr/min, tr/mn, t/min, giri/min, omw/min, dev/dak, d/dk, v/min, obr/min, об/мин, d/d",
    "mH2O": "mce, mca, mws, mcda, mcw, mwk, mss, mvp, msw, мводст",
    "m": "mfs, mfls, mcf, mlc, м, münn",
    "ft": "pies, pes, fthd",
    "in": "pulg, pol, zoll, pouces",
    "metrichp": "cv, ch, pk, bg, лс",
    "h": "std, ч, час, horas, hora, heures, stunden, uur, ore, jam, saat, godz, hod, tim",
    "day": "tag, tage, jour, jours, j, dia, día, días, dias, giorno, dag, сут",
    "yr": "a, y, annum, jahr, an, ans, année, año, ano, anno, jaar, год, år, rok, yıl, tahun, 年",
    "s": "с, seg, sek, detik, det, sn", "min": "мин, mn, menit, dak, dk", "L": "л, litro, litros, litri",
    "mm": "мм", "cm": "см", "km": "км", "cm2": "см2", "m2": "м2", "m3": "м3, cbm, mc",
    "kg": "кг", "t": "т", "kgf": "кгс", "W": "вт", "kW": "квт", "kWh": "квт·ч, квтч",
    "Pa": "па", "kPa": "кпа", "MPa": "мпа", "bar": "бар", "barg": "barü, bar(ü), bar(e)",
}  # fmt: skip
_ENGLISH = {word: unit for unit, words in _SPELLINGS.items() for word in words.split(", ")}
_ONLY_BELOW_THE_LINE = frozenset({"a", "y", "j", "an", "tag", "dia"})
_JOULE, _MONEY = DIMENSIONS["energy"], DIMENSIONS["money"]
_OTHERS = {
    word: Scale(word, dimension, size)
    for words, dimension, size in (
        ("$ € £ ¥ ₹ r$ us$ a$ usd eur gbp aud cad chf inr brl mxn zar sek", _MONEY, 1.0),
        ("pln zł ₽ руб 元 rp kr nok dkk try tl rs euro euros", _MONEY, 1.0),
        ("¢ ct cent cents", _MONEY, 0.01),
        ("k$ k€ keur kusd teur", _MONEY, 1e3),
        ("wh", _JOULE, HOUR), ("mwh", _JOULE, 1e6 * HOUR), ("gwh", _JOULE, 1e9 * HOUR), ("mj", _JOULE, 1e6),
        ("kcal", _JOULE, 4186.8), ("nm", _JOULE, 1.0), ("knm", _JOULE, 1e3),
        ("ftlb lbft ftlbf lbfft ft-lb lb-ft ft-lbf lbf-ft", _JOULE, 1.355818),
        ("v volt volts", DIMENSIONS["voltage"], 1.0), ("a amp amps", DIMENSIONS["current"], 1.0),
        ("kva", DIMENSIONS["power"], 1e3), ("kgal", DIMENSIONS["volume"], 3.785412),
        ("month mo monat mois mes", DIMENSIONS["time"], YEAR / 12),
        ("k °c degc", DIMENSIONS["temperature"], 1.0), ("°f degf f °r", DIMENSIONS["temperature"], 5 / 9),
        ("1 starts cycles", NONE, 1.0),
    )
    for word in words.split()
}  # fmt: skip
_NO_UNIT = frozenset({"-", "--", "–", "—", "fraction", "decimal", "ratio", "dimensionless", "unitless", "p.u.", "pu"})
_OF_THE_LIQUID = re.compile(r"(?i)\s+(?:of\s+)?(?:head|liquid|fluid|liq\.?|abs\.?(?<=m abs)|abs\.?(?<=ft abs))$")
_GAUGE = re.compile(r"(?i)(?<=.{3}) ?\(?\b(?:man|rel|eff|ü)\.?\)?$")
_ABOVE_A_DATUM = re.compile(
    r"(?i)(?:(?<=^m)|(?<=^ft)) ?"
    r"(?:s\.?l\.?m|s\.?n\.?m|a\.?m?\.?s\.?l|aod|ahd|msl|ngvd|navd|nap|ngf|rl|(?:ü\. ?)?nh?n)\.?$"
)
_LONGEST = 24


def in_english(text: str) -> str:
    """A unit of another language as pumpxl spells it: "m3/h" for "м³/ч". Any other text is returned as it is."""
    key = re.sub(r"[\s.]", "", unicodedata.normalize("NFKC", text)).casefold()
    if key in _ENGLISH and key not in _ONLY_BELOW_THE_LINE and text.strip() not in ("Cv", "Ch"):
        return _ENGLISH[key]
    first, *rest = key.split("/")
    if not rest or not any(part in _ENGLISH for part in (first, *rest)):
        return text
    top = text.partition("/")[0] if first in _ONLY_BELOW_THE_LINE else _ENGLISH.get(first, text.partition("/")[0])
    return "/".join([top, *(_ENGLISH.get(part, part) for part in rest)])


@lru_cache(maxsize=4096)
def read_scale(text: str) -> Scale | None:
    """None for text that is no unit. A dash says that the number has none."""
    text = _OF_THE_LIQUID.sub("", narrow(text).strip())
    if text[:1] + text[-1:] in ("()", "[]"):
        text = text[1:-1].strip()
    if text in ("n/a", "N/A", "N/a", "Mi", "kP"):  # which are words and symbols, though pint would take them
        return None
    if re.match(r"(?i)min\.? +[^\W\d]", text):
        return None  # "Min. kW" is no product of minutes
    text = _ABOVE_A_DATUM.sub("", text)
    if text.casefold() in _NO_UNIT:
        return PLAIN
    if not text or len(text) > _LONGEST or re.search(r"[^\W\d]-?\d\d|[^\W\d]{3} \d$|^[-\d.,/ ]+$", text):
        return None  # tags, numbers and "Year 2"
    spelled = re.sub(r"(?i)\s+per\s+", "/", _GAUGE.sub(" g", in_english(text)))
    found = _known(spelled) if text != "Nm" else None
    found = found or _compound(spelled)
    if found is None:
        return None
    below = _word(spelled.rpartition("/")[2]) if "/" in spelled else None
    period = below.size if below and below.powers == DIMENSIONS["time"] and below.size >= DAY else 0.0
    is_daily = found.powers == DIMENSIONS["flow"] and spelled.isalpha() and spelled[-1] in "dD"  # MGD, MLD, gpd
    return replace(found, label=text, period=DAY if is_daily else period)


def _known(text: str) -> Scale | None:
    try:
        return Scale.of(find_unit(text))
    except InputError:
        return None


def _compound(text: str) -> Scale | None:
    """All that follows the first stroke is below the line, as in kJ/kg·K."""
    total = PLAIN
    for place, part in enumerate(text.split("/")):
        part = part.strip("() ")
        pieces = [_word(part)] if _word(part) else [_word(each) for each in re.split(r"[·⋅*. -]+|(?<=kg)(?=K|°)", part)]
        for piece in pieces:
            if piece is None or piece.foreign:
                return None
            sign = -1 if place else 1
            total = Scale("", combined(total.powers, piece.powers, sign), total.size * piece.size**sign)
    is_a_phrase = " " in text and not re.search(r"[/·⋅*\d]", text) and total.powers not in DIMENSIONS.values()
    return None if is_a_phrase else total  # "kWh meter"


def _word(text: str) -> Scale | None:
    """One unit, perhaps with a number before it or a power after it: "100 ft", "s²"."""
    text = unicodedata.normalize("NFKC", text.replace("º", "°")).strip()
    if found := _OTHERS.get(text.casefold().replace(" ", "")):
        return found
    parts = re.fullmatch(r"(10+)? ?([^\d^]+)\^?([2-4])?", text)
    if not parts:
        return None
    base = _OTHERS.get(parts[2].casefold()) or _known(parts[2])
    if base is None or base.foreign or (parts[1] and base.powers == NONE):
        return None
    power = int(parts[3] or 1)
    return Scale(text, combined(NONE, base.powers, power), int(parts[1] or 1) * base.size**power)
