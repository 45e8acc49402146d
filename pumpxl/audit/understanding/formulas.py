"""The formulas of a workbook as they are understood so far, and the unit that each passes on."""

from pumpxl.audit.audited_book import Subject
from pumpxl.audit.pump_calls import Use
from pumpxl.audit.understanding.cells import Cells
from pumpxl.audit.understanding.expressions import Expr, Lowering
from pumpxl.audit.understanding.surroundings import Surroundings
from pumpxl.audit.understanding.terms import Expansion, Factor, Terms, atmospheres_in, hides_a_unit, labelled, to_carry
from pumpxl.audit.wording import seen_from
from pumpxl.labels.scales import Scale
from pumpxl.units.wording import clipped
from pumpxl.workbook import Address


class Formulas:
    """`carried` has what a cell passes on, where its label does not say all. `doubted` are the cells with a finding."""

    def __init__(self, subject: Subject) -> None:
        self.subject, self.cells = subject, Cells(subject)
        self.around = Surroundings(self.cells)
        self.carried: dict[Address, Terms] = {}
        self.doubted: set[Address] = set()
        self.sheets = [
            each for each in subject.book.sheets if not (subject.exported and each.name.startswith("pumpxl "))
        ]
        """Without those that an export adds, whose thousands of steps are pumpxl's own."""
        self._exprs: dict[Address, Expr] = {}

    def expr(self, at: Address) -> Expr:
        if at not in self._exprs:
            formula = self.subject.book.formula(at)
            is_plain = formula is not None and formula.area.is_cell
            self._exprs[at] = Lowering(self.subject, at).whole() if is_plain else Expr("?")
        return self._exprs[at]

    def expansion(self, at: Address) -> Expansion:
        return Expansion(self.cells, self.carried, at)

    def scale(self, at: Address) -> Scale | None:
        """By its label, or else as it was made."""
        factors = [term.only_factor for term in self.carried.get(at, ())]
        return self.cells[at].scale or (factors[0].scale if len(factors) == 1 and factors[0] else None)

    def to_pass_on(self, at: Address, terms: Terms) -> Terms | None:
        """A function's own unit counts for more than a label, and a label for more than what the cell came from."""
        known = self.cells[at]
        factors = [term.only_factor for term in terms if not term.bare]
        if (
            known.scale is None
            or hides_a_unit(known, terms)
            or not self.subject.done.area(at).is_cell
            or (factors and all(each and each.by not in ("", "CONVERT") for each in factors))
        ):
            return to_carry(terms)
        if not known.datum and (atmospheres := atmospheres_in(terms)) is not None:
            return (labelled(known, at)._replace(atmospheres=atmospheres),)
        return None

    def by_kind(self, use: Use) -> dict[str, list[tuple[str, Factor]]]:
        """For each kind, such as flow, the arguments that carry a unit of it, the most certain first."""
        at, kinds = use.formula.address, dict[str, list[tuple[str, Factor]]]()
        given = zip(use.function.parameters, use.measures.arguments, use.call.arguments, strict=False)
        for place, (parameter, measure, _) in enumerate(given):
            if measure and measure.unit.dimension != "ratio":
                for each in self.expansion(at).units_of(Lowering(self.subject, at).argument(use, place)):
                    if each.scale and each.scale.unit and each.scale.unit.dimension == measure.unit.dimension:
                        kinds.setdefault(measure.kind.name, []).append((parameter.name, each))
        return {kind: sorted(found, key=lambda each: not each[1].by) for kind, found in kinds.items()}

    def called(self, cell: Address, at: Address) -> str:
        """For a message: Flow (B2)."""
        words = self.cells[cell].reading.words.partition(" (")[0].partition(" [")[0].strip(" :=")
        place = seen_from(cell, at.sheet)
        return f'"{clipped(" ".join(words.split()), 40)}" ({place})' if words else place
