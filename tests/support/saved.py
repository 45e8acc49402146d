"""A saved workbook as any other program sees it."""

from zipfile import ZipFile

import openpyxl


class Saved:
    def __init__(self, path):
        self.workbook = openpyxl.load_workbook(path, data_only=True)

    def cells(self, name):
        sheet, reference = next(self.workbook.defined_names[name].destinations)
        return self.workbook[sheet][reference.replace("$", "")]

    def __getitem__(self, name):
        """The value of a named cell, or the rows of a named range that are not blank."""
        cells = self.cells(name)
        if not isinstance(cells, tuple):
            return cells.value
        rows = [[cell.value for cell in row] for row in cells]
        return [row for row in rows if any(value is not None for value in row)]

    def unit(self, name):
        return self.cells(name).offset(column=1).value

    def errors(self):
        cells = (cell for sheet in self.workbook for row in sheet.iter_rows() for cell in row)
        return [f"{cell.parent.title}!{cell.coordinate}" for cell in cells if cell.data_type == "e"]

    def outcomes(self, prefix, word):
        """The names with that prefix whose text begins with the word."""
        names = [name for name in self.workbook.defined_names if name.startswith(prefix)]
        return {name.removeprefix(prefix) for name in names if self[name].startswith(word)}

    def as_in_sample(self):
        """The inputs that the sheet itself says are still the sample's."""
        rows = (row for sheet in self.workbook for row in sheet.iter_rows(max_col=2, values_only=True))
        return next(text for label, text in rows if label == "Inputs as in the sample").split("; ")[:-1]

    def failed(self):
        return self.outcomes("check_", "FAIL")

    def warned(self):
        return self.outcomes("warning_", "WARNING")


def parts(path):
    with ZipFile(path) as package:
        return {name: package.read(name) for name in package.namelist()}
