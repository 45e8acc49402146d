"""A template's longest formulas, its checks of each input, with their parts in cells of the working sheet."""

from pumpxl.definition.plain_tables import PLACEHOLDER, Blocks, Formula
from pumpxl.export.portable import Mover
from pumpxl.workbook import Binary, Calculation, Call, FormulaCell, Node, splice

LONG = 330  # characters, which leaves room for a test of the pins in front
_A_REFERENCE = "x" * 24


class Shortener:
    """Only for pumpxl's own formulas: a part is worked out whether or not its branch is taken."""

    def __init__(self, blocks: Blocks, done: Calculation) -> None:
        self.done = done
        self._table = blocks.table("Parts of the calc sheet's longer formulas")
        self._users, self._parts = self._table.column("For the cell", []), self._table.column("Part", [])

    def shortened(self, formula: FormulaCell) -> str:
        mover = Mover(self.done.book, formula.text, formula.address, in_name=False)
        return self._shortened(formula.tree, mover)[0]

    def _shortened(self, node: Node, mover: Mover) -> tuple[str, str]:
        """As it reads in its own cell, and on the working sheet."""
        if not node.children:
            own = mover.source[node.start : node.end]
            return own, moved.text if (moved := mover.leaf(node)) else own
        parts = {child: self._shortened(child, mover) for child in node.children}

        def joined(side: int) -> str:
            text = splice(mover.source, {child: part[side] for child, part in parts.items()})
            return text[node.start : len(text) - len(mover.source) + node.end]

        for child in sorted(parts, key=lambda each: -_length(parts[each][1])):
            if (
                _length(joined(1)) > LONG
                and _length(parts[child][1]) > 2 * len(_A_REFERENCE)
                and self._fits(child, mover)
            ):
                self._users.append(str(mover.at))
                self._parts.append(Formula(parts[child][1]))
                parts[child] = (self._parts[self._table.add_row()],) * 2
        return joined(0), joined(1)

    def _fits(self, node: Node, mover: Mover) -> bool:
        """In a cell: it gives one value, and no error."""
        return isinstance(node, Call | Binary) and isinstance(self.done.evaluate(node, mover.at), str | float | bool)


def _length(text: str) -> int:
    return len(PLACEHOLDER.sub(_A_REFERENCE, text))
