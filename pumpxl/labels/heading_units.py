"""Units as the headings of tables spell them: flow_m3s, kg_m3, "ft of head", м³/ч."""

import re
from dataclasses import replace
from functools import lru_cache

from pumpxl.errors import InputError
from pumpxl.labels.scales import in_english
from pumpxl.units import Unit, find_unit
from pumpxl.units.text import narrow

# A name in a program cannot hold a stroke.
_SQUEEZED = re.compile(
    r"(?i)(m[3³]|ft3|l|gal|kg|lb|g|t|mm2|m2)[ _.-]?(?:p|per)?[ _]?(s|sec|min|h|hr|d|day|m3|ft3|cm3|l)"
)
_OF_THE_LIQUID = re.compile(r"(?i)(?<=\w)\.?[ _-]+(?:of[ _])?(?:head|hd|tdh|liquid|liq|fluid)\.?$")
_LONGEST = 30


@lru_cache(maxsize=4096)
def heading_unit(text: str) -> Unit | None:
    """None for any text that is not a unit."""
    text = narrow(text).strip()
    if text[:1] + text[-1:] in ("()", "[]"):
        text = text[1:-1].strip()
    if not 0 < len(text) <= _LONGEST or re.match(r"[-+.,\d](?!/min)", text):
        return None
    plain = _OF_THE_LIQUID.sub("", re.sub(r"(?i)^(in|en|em)[ _]+(?=\S)", "", text)).replace("_", " ")
    squeezed = _SQUEEZED.fullmatch(plain)
    for spelled in (text, in_english(plain), f"{squeezed[1]}/{squeezed[2]}" if squeezed else plain.replace(" ", "/")):
        try:
            unit = find_unit(spelled)
        except InputError:
            continue
        return replace(unit, label="%") if unit.dimension == "ratio" and unit.scale == 0.01 else unit
    return None
