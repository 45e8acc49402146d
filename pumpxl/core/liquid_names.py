"""A liquid from its name, as people write it."""

import re
import unicodedata
from dataclasses import replace
from functools import cache

from pumpxl.core import solutions
from pumpxl.core.saturation import WATER, Liquid, coolprop
from pumpxl.core.solutions import OCEAN_SALINITY, SEA_SALT, solution
from pumpxl.errors import InputError
from pumpxl.units.wording import quoted

_WATER = re.compile(
    "(raw|fresh|clean|clear|cold|hot|warm|pure|potable|drinking|tap|city|town|mains|domestic|treated|filtered|soft|"
    "softened|chilled|cooling|tower|condenser|heating|boiler|feed|makeup|service|utility|plant|process|fire|river|lake|"
    "well|ground|surface|rain|storm|irrigation|reclaimed|recycled|grey|gray|waste|municipal|distilled|deioni[sz]ed|"
    "deminerali[sz]ed|demin|deaerated|di|dm|ro)*water"
    "|(raw|treated|domestic|municipal)?sewage|(treated|final|secondary)effluent|steamcondensate|boilerfeed|bfw|chw|h2o"
    "|ropermeate"
)
_SOLUTES = {
    "(mono)?ethyleneglycol|m?egw?": solutions.ETHYLENE_GLYCOL,
    "(mono)?propyleneglycol|m?pgw?": solutions.PROPYLENE_GLYCOL,
    "sodiumchloride|nacl|salt": solutions.SODIUM_CHLORIDE,
    "calciumchloride|cacl2?": solutions.CALCIUM_CHLORIDE,
    "sea(water)?|ocean": SEA_SALT,
}
_STRENGTH = re.compile(
    r"(?<![a-z0-9.,])(?:[a-z]+?(?<!cacl))??(?P<number>[0-9]+(?:[.,][0-9]+)?) ?"
    r"(?:(?:wt|weight|mass|vol|volume|v|w)\.?[ -]?)?(?P<unit>%|percent|pct|g/kg|ppt|psu)"
)
_BY_VOLUME = re.compile(r"(?<![a-z])(vol(ume)?|v/v|v)(?![a-z])")
_FILLER = re.compile(
    r"(?<![a-z])(by|in|of|and|with|water|aq|aqueous|solution|mix|mixture|brine|salinity|wt|weight|mass|w/w|m/m|w)(?![a-z])"
)
_EVERYDAY_NAMES = {"ethylalcohol": "ethanol", "methylalcohol": "methanol"}
_SOLD_AS_SOLUTIONS = {
    "HydrogenChloride": "for hydrochloric acid, use its data sheet's values",
    "Ammonia": 'write "anhydrous ammonia" to confirm, or for aqua ammonia use its data sheet\'s values',
    "PropyleneGlycol": 'for a mixture with water, write its strength: "30% propylene glycol"',
}
_UNCLEAR = {
    "condensate": 'may be water or oil; write "water" for steam condensate, or use its data sheet\'s values',
    "glycol|antifreeze": 'does not say which glycol; write "30% ethylene glycol" or "30% propylene glycol"',
    "brine|": 'does not say which salt; write "20% NaCl", "25% CaCl2" or "seawater"',
    ".*(oil|diesel|crude|gasoline|petrol|kerosene|fuel).*": (
        "varies from one supply to the next; use PUMP_OIL_SG and PUMP_OIL_VISCOSITY with its data sheet"
    ),
}


def _key(name: str) -> str:
    return re.sub(r"[\s_-]", "", name.lower()).removeprefix("liquid")


@cache
def _fluids() -> dict[str, str]:
    """Only listed names reach CoolProp, whose own syntax can load libraries and build mixtures."""
    library = coolprop()
    names = library.get_global_param_string("FluidsList").split(",")
    found = {_key(name.removeprefix("n-")): name for name in names}
    found |= {_key(alias): name for name in names for alias in library.get_aliases(name)}
    return found | {_key(name): name for name in names}


def pure_liquid(text: str) -> Liquid | None:
    key = _key(text)
    plain = re.sub("^(anhydrous|pure|100%)", "", key)
    name = _fluids().get(_EVERYDAY_NAMES.get(plain, plain))
    if not name or name == "Water":
        return WATER if name else None
    doubt = ""
    if name in _SOLD_AS_SOLUTIONS and key in _fluids() and not key.startswith("r7"):
        doubt = f"{quoted(text)} is taken as the pure substance, with no water in it; {_SOLD_AS_SOLUTIONS[name]}."
    return Liquid(name, coolprop().PropsSI("Tmin", name), coolprop().PropsSI("Tcrit", name), doubt=doubt)


def find_liquid(text: str) -> Liquid:
    if _key(text) == "water":
        return WATER
    if _WATER.fullmatch(_key(text)):
        return replace(WATER, basis=f"{quoted(text)} is taken as pure water.")
    return pure_liquid(text) or _find_solution(text)


def _find_solution(text: str) -> Liquid:
    words = unicodedata.normalize("NFKC", text[:200]).lower().replace("seawater", "sea").replace("saltwater", "salt")
    words = re.sub(r"\b50 ?[/:] ?50\b ?%?", "50%", words)
    words = re.sub(r"^(m?[ep]g[ -]?[1-9][0-9])$", r"\1%", words.strip())  # as on a drum: EG30
    by_volume = bool(_BY_VOLUME.search(words))
    if strength := _STRENGTH.search(words):
        words = f"{words[: strength.start('number')]} {words[strength.end() :]}"
    key = re.sub(r"[\s_,.()/+-]", "", _FILLER.sub("", _BY_VOLUME.sub("", words)))
    solute = next((solute for names, solute in _SOLUTES.items() if re.fullmatch(names, key)), None)
    if solute and strength:
        parts = 1000 if strength["unit"] in ("g/kg", "ppt", "psu") else 100
        share = float(strength["number"].replace(",", ".")) / parts
        found = solution(solute, share, by_volume)
        doubt = "The liquid's strength is under 1%; write thirty percent as 30%, not 0.3%."
        return replace(found, doubt=doubt) if 0 < share < 0.01 and solute.by_volume else found
    if solute is SEA_SALT:
        return solution(solute, OCEAN_SALINITY, by_volume)
    # No nearest name is offered: propanol is one letter from propane.
    problem = "is not a liquid that pumpxl has data for; check its name, or use its data sheet's values"
    if any(re.fullmatch(f"[0-9]*({names})[0-9]*", key) for names in _SOLUTES):
        problem = (
            'needs its strength in water, in percent: "30% ethylene glycol", "20% NaCl"; or use its '
            "data sheet's values"
        )
    elif key or "brine" in words:
        problem = next((why for names, why in _UNCLEAR.items() if re.fullmatch(names, key)), problem)
    raise InputError(f"{quoted(text)} {problem}.")
