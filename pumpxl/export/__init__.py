"""The same workbook in plain Excel formulas, for a reader with no add-in."""
