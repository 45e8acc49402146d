"""`unit-mismatch`: a value in one unit where another is read, added or promised by a label."""

from collections.abc import Iterator

from pumpxl.audit.audited_book import Site
from pumpxl.audit.call_units import NOMINAL_SIZE, agree, expected_unit, is_indifferent, unit_words
from pumpxl.audit.checks.unit_factor import mended, unit_factor
from pumpxl.audit.findings import Finding
from pumpxl.audit.pump_calls import Use
from pumpxl.audit.understanding.amounts import amount_in, how_far, sentences
from pumpxl.audit.understanding.demands import UnitsRead, Unmet
from pumpxl.audit.understanding.expressions import Lowering
from pumpxl.audit.understanding.formulas import Formulas
from pumpxl.audit.understanding.terms import Demand, Factor, atmospheres_in
from pumpxl.audit.wording import seen_from
from pumpxl.labels.scales import DIMENSIONS, NONE, Powers, Scale
from pumpxl.units import Unit
from pumpxl.units.constants import GRAVITY, STANDARD_ATMOSPHERE, WATER_DENSITY
from pumpxl.workbook import Address, ArrayLiteral, Literal


def unmet_units(formulas: Formulas, at: Address, read: UnitsRead) -> list[Finding]:
    """The wrong units argument that makes an error also sets the result against its label, so that is left unsaid."""
    found = [_unmet(formulas, at, each) for each in read.unmet if not each.demand.result]
    found += (each for use in formulas.subject.uses.get(at, ()) for each in _among_themselves(formulas, use))
    found += (each for demand in read.demands if demand.use for each in other_datum(formulas, at, demand))
    if not any(each.severity == "error" for each in found):
        found += (_unmet(formulas, at, each) for each in read.unmet if each.demand.result)
    return list({each.message: each for each in found}.values())


def _unmet(formulas: Formulas, at: Address, unmet: Unmet) -> Finding:
    demand = unmet.demand
    term, verdict = max(unmet.wrong, key=lambda each: bool((factor := each[0].only_factor) and factor.by))
    given = term.only_factor
    if given is None and verdict.state == "factor":
        return unit_factor(formulas, at, unmet)
    like = (formulas.subject.lines.key(at), demand.scale, given and given.scale)
    if given is None or given.scale is None:
        scale = term.scale()
        values = ", ".join(
            dict.fromkeys(
                f"{seen_from(each.origin, at.sheet)} in {each.scale.label}"
                for each in term.factors
                if each.origin and each.scale and each.scale.label
            )
        )
        made = f"from {values} " if values else ""
        message = f"{demand.asks}, but {made}the formula makes {_kind(scale.powers if scale else NONE)}."
        advice = "No constant can mend that: look for a value left out, a wrong power or a wrong cell."
        return Finding(at, "unit-mismatch", "warning", f"{message} {advice}", like=like)
    far = (
        f"That makes it {how_far(verdict.ratio)}."
        if verdict.state == "factor" and given.scale.powers == demand.scale.powers
        else ""
    )
    if demand.use or (given.by and demand.result and given.origin == at):
        remedy = _remedy(given, demand.scale) if demand.use else "Mend the label, or the units argument."
        is_proved = bool(given.by and demand.use)
    else:
        remedy = mended(formulas, at, unmet) or "Check that this is the cell meant."
        is_proved = bool(demand.result and demand.result.stated and given.known.stated and len(demand.terms) > 1)
    message = sentences(f"{demand.asks}, but {_source(formulas, given, at)}.", far, remedy)
    return Finding(at, "unit-mismatch", "error" if is_proved else "warning", message, like=like)


def _kind(powers: Powers) -> str:
    name = next((name for name, each in DIMENSIONS.items() if each == powers), "")
    if name:
        return "a pure number" if name == "ratio" else f"{'an' if name[0] in 'ae' else 'a'} {name}"
    bases = zip(("m", "kg", "s", "K", "$", "A"), powers, strict=True)
    return "something in " + "·".join(base + (f"^{power:g}" if power != 1 else "") for base, power in bases if power)


def _source(formulas: Formulas, given: Factor, at: Address) -> str:
    origin, scale = given.origin or at, given.scale
    words = unit_words(scale.unit) if scale and scale.unit else scale.label if scale else ""
    if given.by:
        return f"{given.by} in {'this formula' if origin == at else seen_from(origin, at.sheet)} gives {words}"
    return f"{formulas.called(origin, at)} is {f'labelled {words}' if words else 'a pure number'}"


def _remedy(given: Factor, expected: Scale) -> str:
    scale, unit = given.scale, expected.unit
    assert scale is not None and unit is not None
    if (scale.label, unit.dimension) == ("SSU", "viscosity"):
        return "Convert it with PUMP_CST."
    if unit == NOMINAL_SIZE:
        return 'Give a metric size as text, such as "DN100" or "DN"&A1.'
    if scale.powers != expected.powers and not scale.is_water_column:
        return "Check the order of the arguments, and that this is the quantity meant."
    if unit.dimension == "specific speed":
        return "Give both calls the same units argument, or convert with PUMP_NS_CONVERT."
    if not given.by:
        return "If the label is right, set the units argument or convert with PUMP_CONVERT; if not, mend the label."
    return "Give both calls the same units argument, or convert with PUMP_CONVERT."


def other_datum(formulas: Formulas, at: Address, demand: Demand) -> Iterator[Finding]:
    """Gauge and absolute pressures, counted in atmospheres: an NPSH or a total head has none left over."""
    known, unit, count = demand.result, demand.scale.unit, atmospheres_in(demand.terms)
    datum = known.datum if known else unit.datum if unit else ""
    is_net = (
        known is not None
        and len(demand.terms) > 1
        and (
            known.quantity in ("npsha", "differential pressure")
            or (known.quantity == "head" and "total" in known.marks)
        )
    )
    if count is None or not (datum or is_net) or not (surplus := count - (datum == "absolute")):
        return
    pressures = [
        each
        for term in demand.terms
        for each in term.factors
        if each.known.datum or (each.scale and each.scale.unit and each.scale.unit.datum)
    ]
    if not pressures and ((is_net and surplus > 0) or any(term.bare for term in demand.terms)):
        return  # a number that is typed in may be either
    asks = demand.asks if datum else f"{formulas.called(at, at)} needs its pressures all gauge or all absolute"
    sources = (
        " and ".join(dict.fromkeys(_source(formulas, each, at) for each in pressures[:3])) or "no atmosphere is added"
    )
    size = STANDARD_ATMOSPHERE / demand.scale.size
    size /= WATER_DENSITY * GRAVITY if demand.scale.powers == DIMENSIONS["length"] else 1
    about = f" (about {amount_in(formulas, at, float(f'{abs(surplus) * size:.2g}'))})" if known else ""
    remedy = (
        "Add the atmospheric pressure to the gauge value."
        if surplus < 0
        else "Is a gauge value meant, or the atmosphere counted twice?"
    )
    if (
        surplus < 0
        and all(
            "gauge" not in (each.known.datum, each.scale and each.scale.unit and each.scale.unit.datum)
            for each in pressures
        )
        and pressures
    ):
        remedy = "One absolute pressure less another is only a difference: is one taken off twice?"
    message = f"{asks}, but {sources}. That is an atmosphere too {'low' if surplus < 0 else 'high'}{about}. {remedy}"
    is_proved = bool(demand.use and pressures) and all(each.by for each in pressures)
    yield Finding(
        at,
        "unit-mismatch",
        "error" if is_proved else "warning",
        message,
        like=(formulas.subject.lines.key(at), surplus),
    )


def _among_themselves(formulas: Formulas, use: Use) -> Iterator[Finding]:
    """A curve may be in any unit, but the flow at which it is read must be in the same one."""
    if not use.counts or not is_indifferent(use):
        return
    at, places = use.formula.address, {parameter.name: place for place, parameter in enumerate(use.function.parameters)}
    for found in formulas.by_kind(use).values():
        name, one = found[0]
        expected = expected_unit(use, places[name])
        assert expected is not None
        if odd := next((each for each in found if not agree(_unit(each[1]), _unit(one))), None):
            names = name if name == odd[0] else f"{name} and {odd[0]}"
            message = (
                f"{use.call.name} needs one unit for {names}, but {_source(formulas, one, at)} and "
                f"{_source(formulas, odd[1], at)}."
            )
            is_proved = bool(odd[1].by or (one.by and agree(_unit(odd[1]), expected)))
            yield Finding(
                at,
                "unit-mismatch",
                "error" if is_proved else "warning",
                message,
                like=(use.call.name, names, one.scale, odd[1].scale),
            )
        elif one.by and not agree(_unit(one), expected) and _meets_bare_numbers(formulas, use, places[name], one):
            message = f"{use.call.name} reads {name} as {unit_words(expected)}, but {_source(formulas, one, at)}."
            yield Finding(
                at,
                "unit-mismatch",
                "error",
                f"{message} {_remedy(one, Scale.of(expected))}",
                like=(use.call.name, name, one.scale),
            )


def _unit(factor: Factor) -> Unit:
    assert factor.scale is not None and factor.scale.unit is not None
    return factor.scale.unit


def _meets_bare_numbers(formulas: Formulas, use: Use, place: int, given: Factor) -> bool:
    """Whether another argument of that kind is typed with no unit label, and so is in the call's own units.

    Not if the value came from a call on those very cells, which has said what they are in.
    """
    subject, site, at = formulas.subject, Site.of(use.formula, use.call.defined_name), use.formula.address
    kinds = [measure and measure.kind for measure in use.measures.arguments]
    for other, (node, kind) in enumerate(zip(use.call.pattern_node.arguments, kinds, strict=False)):
        if other == place or kind != kinds[place] or use.call.arguments[other] in (None, 0, ""):
            continue
        area = subject.area(node, site)
        if area is None:
            if isinstance(node, Literal | ArrayLiteral):
                return True
        elif area not in subject.book.precedents(given.origin or at):
            has_unit = formulas.expansion(at).units_of(Lowering(subject, at).argument(use, other))
            if not has_unit:
                return not any(map(subject.book.formula, subject.book.filled(area)))
    return False
