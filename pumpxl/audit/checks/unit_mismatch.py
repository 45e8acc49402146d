"""`unit-mismatch`: a value in one unit that reaches an argument read in another."""

from collections.abc import Hashable, Iterator

from pumpxl.audit.audited_book import Site
from pumpxl.audit.call_units import (
    NOMINAL_SIZE,
    agree,
    expected_unit,
    is_indifferent,
    other_datum,
    result_unit,
    unit_words,
)
from pumpxl.audit.checks.sum_units import Carried
from pumpxl.audit.checks.value_units import Carrier
from pumpxl.audit.findings import Finding, Severity
from pumpxl.audit.pump_calls import Use
from pumpxl.audit.wording import seen_from
from pumpxl.fill.values import water_column
from pumpxl.units import Unit
from pumpxl.workbook import Address, ArrayLiteral, Literal

# A label of another kind altogether is more often a misreading of the layout, except among these.
_OFTEN_CONFUSED = frozenset({"flow", "mass flow", "length", "pressure", "power", "viscosity", "dynamic viscosity"})


def unit_mismatches(carrier: Carrier) -> Iterator[Finding]:
    for uses in carrier.subject.uses.values():
        found: dict[str, Finding] = {}
        for use in (use for use in uses if use.counts):
            check = _among_themselves if is_indifferent(use) else _arguments
            wrong = list(check(carrier, use))
            # The wrong units argument that makes an error also sets the result against its label.
            if not any(each.severity == "error" for each in wrong):
                wrong += _result(carrier, use)
            found |= {finding.message: finding for finding in wrong}
        yield from found.values()


def _arguments(carrier: Carrier, use: Use) -> Iterator[Finding]:
    for place, parameter in enumerate(use.function.parameters[: len(use.call.arguments)]):
        expected = expected_unit(use, place)
        if expected and (wrong := [each for each in carrier.into(use, place) if _disagrees(each, expected)]):
            yield _misread(use, parameter.name, max(wrong, key=lambda each: bool(each.by)), expected)


def _misread(use: Use, name: str, given: Carried, expected: Unit) -> Finding:
    reads = f"{use.call.name} reads {name} as {unit_words(expected)}"
    message = f"{reads}, but {_source(given, use)}. {_remedy(given, expected)}"
    return _finding(use, message, bool(given.by), (name, given.unit, expected))


def _disagrees(given: Carried, expected: Unit) -> bool:
    if agree(given.unit, expected):
        return False
    if not given.by and expected.dimension == "length" and (metres := water_column(given.unit)):
        return not agree(Unit("", "length", metres), expected)  # vendors label a head mWC
    dimensions = {given.unit.dimension, expected.dimension}
    return bool(given.by) or dimensions <= _OFTEN_CONFUSED or (len(dimensions) == 1 and "ratio" not in dimensions)


def _among_themselves(carrier: Carrier, use: Use) -> Iterator[Finding]:
    """A curve may be in any unit, but the flow at which it is read must be in the same one."""
    places = {parameter.name: place for place, parameter in enumerate(use.function.parameters)}
    for found in carrier.by_kind(use).values():
        name, one = found[0]
        expected = expected_unit(use, places[name])
        assert expected is not None
        if odd := next((each for each in found if not agree(each[1].unit, one.unit)), None):
            other_name, other = odd
            names = name if name == other_name else f"{name} and {other_name}"
            message = f"{use.call.name} needs one unit for {names}, but {_source(one, use)} and {_source(other, use)}."
            certain = bool(other.by or (one.by and agree(other.unit, expected)))
            yield _finding(use, message, certain, (names, one.unit, other.unit))
        elif one.by and not agree(one.unit, expected) and _meets_bare_numbers(carrier, use, places[name], one):
            yield _misread(use, name, one, expected)


def _meets_bare_numbers(carrier: Carrier, use: Use, place: int, given: Carried) -> bool:
    """Whether another argument of that kind is typed with no unit label, and so is in the call's own units.

    Not if the value came from a call on those very cells, which has said what they are in.
    """
    subject, site = carrier.subject, Site.of(use.formula, use.call.defined_name)
    kinds = [measure and measure.kind for measure in use.measures.arguments]
    for other, (node, kind) in enumerate(zip(use.call.pattern_node.arguments, kinds, strict=False)):
        if other == place or kind != kinds[place] or use.call.arguments[other] in (None, 0, ""):
            continue
        area = subject.area(node, site)
        if area is None:
            if isinstance(node, Literal | ArrayLiteral):
                return True
        elif not carrier.into(use, other) and area not in subject.book.precedents(given.origin):
            return not any(map(subject.book.formula, subject.book.filled(area)))
    return False


def _result(carrier: Carrier, use: Use) -> Iterator[Finding]:
    """The reader believes the label, so a right number under a wrong one does as much harm."""
    if not use.is_whole_formula or is_indifferent(use):
        return
    unit = result_unit(use, 0)
    label = carrier.subject.labels.unit(use.formula.address) if unit else None
    if unit and label and label.unit.dimension == unit.dimension and not agree(label.unit, unit):
        where = _label_place(label.address, use.formula.address.sheet)
        message = f"{use.call.name} gives {unit_words(unit)}, but {where} says {label.unit.label}."
        yield _finding(use, f"{message} Mend the label, or the units argument.", False, ("result", unit, label.unit))


def _finding(use: Use, message: str, certain: bool, like: Hashable) -> Finding:
    severity: Severity = "error" if certain else "warning"
    return Finding(use.formula.address, "unit-mismatch", severity, message, like=(use.call.name, like))


def _label_place(address: Address, sheet: str) -> str:
    return f"the label in {seen_from(address, sheet)}"


def _source(given: Carried, use: Use) -> str:
    at = use.formula.address
    if not given.by:
        return f"{_label_place(given.origin, at.sheet)} says {given.unit.label}"
    where = "this formula" if given.origin == at else seen_from(given.origin, at.sheet)
    return f"{given.by} in {where} gives {unit_words(given.unit)}"


def _remedy(given: Carried, expected: Unit) -> str:
    if (given.unit.label, expected.dimension) == ("SSU", "viscosity"):
        return "Convert it with PUMP_CST."
    if expected == NOMINAL_SIZE:
        return 'Give a metric size as text, such as "DN100" or "DN"&A1.'
    if given.unit.dimension != expected.dimension and not water_column(given.unit):
        return "Check the order of the arguments, and that this is the quantity meant."
    if other_datum(given.unit, expected):
        return f"{'Add' if expected.datum == 'absolute' else 'Subtract'} the atmospheric pressure first."
    if expected.dimension == "specific speed":
        return "Give both calls the same units argument, or convert with PUMP_NS_CONVERT."
    if not given.by:
        return "If the label is right, set the units argument or convert with PUMP_CONVERT; if not, mend the label."
    return "Give both calls the same units argument, or convert with PUMP_CONVERT."
