import pytest

from pumpxl.audit.audited_book import Subject
from pumpxl.audit.passes import understand


class Read:
    """What the passes made of a sheet, by cell."""

    def __init__(self, path):
        self.subject = Subject(path)
        understood = understand(self.subject)
        self.confirmed = {at.a1: level for at, level in understood.confirmed.items()}
        self.notes = {each.address.a1: each.message for each in understood.findings if each.severity == "note"}
        self.findings = [each for each in understood.findings if each.severity != "note"]
        self.alarms = [(each.address.a1, each.kind) for each in self.findings]

    def value(self, formula):
        return self.subject.done.evaluate(formula, next(iter(self.subject.results)))


def _entry(text, row):
    try:
        return float(text)
    except ValueError:
        return text.replace("#", str(row)) or None


def cells_of(text):
    lines = enumerate((line.split("|") for line in text.strip().splitlines()), 1)
    return {f"{chr(65 + at)}{row}": _entry(each.strip(), row) for row, line in lines for at, each in enumerate(line)}


@pytest.fixture
def sheet(plant):
    """Read a sheet given as lines of cells split by |, with some cells changed. In a formula, # is its own row."""

    def read(text, names=None, **changes):
        return Read(plant(cells_of(text) | changes, names))

    return read
