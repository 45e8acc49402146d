"""A catalog's prices: which column holds them, what one of its numbers is worth, and in which currency."""

import re

from pumpxl.labels.headings import ideas_of
from pumpxl.labels.words import plain
from pumpxl.tables.model import Table

_SIGNS = {"$": "USD", "€": "EUR", "£": "GBP"}
_CODES = "usd|eur|gbp|cad|aud|nzd|chf|sek|nok|dkk|pln|brl|mxn|inr|jpy|cny|rmb|zar"
_CURRENCY = re.compile(f"(?i)[$€£]|(?:{_CODES})(?![a-z])")
_THOUSANDS = re.compile(rf"(?i)\b[kt] ?(?:[$€£]|{_CODES})|[$€£] ?k\b|\bk\b|(?<![0-9])(?:1[,. ]?)?000s?\b|thousands?")
_BESIDE = re.compile(r"\b(?:list|net|unit|first|purchase|budget|each|per pump|per unit|in|x|(?:19|20)[0-9]{2})\b")


def is_price(heading: str) -> bool:
    """Of one pump: "Price per kg" and "Energy cost" are not."""
    words = _BESIDE.sub(" ", plain(_CURRENCY.sub(" ", _THOUSANDS.sub(" ", heading))))
    return ideas_of(words) in ({"price"}, {"cost"})


def multiple(heading: str) -> int:
    return 1000 if _THOUSANDS.search(heading) else 1


def currencies(table: Table) -> set[str]:
    if "price" not in table.headings:
        return set()
    texts = {table.headings["price"].text, *(str(row.cells["price"]) for row in table.rows)}
    found = {each.upper() for text in texts for each in _CURRENCY.findall(text)}
    # Many countries' money is written $.
    return {_SIGNS.get(each, each) for each in (found - {"$"} if found - _SIGNS.keys() - {"EUR", "GBP"} else found)}
