"""Workbooks with faults planted in them, made and altered without pumpxl's own writer."""

import re
from zipfile import ZIP_DEFLATED, ZipFile

import openpyxl
from lxml import etree
from openpyxl.utils import column_index_from_string, get_column_letter
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula

from pumpxl.audit.audit import audit_workbook

MAIN = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
_RELATIONSHIP = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}id"
_REFERENCE = re.compile(
    r"""("[^"]*")|(?<![\w.])((?:'[^']+'|\w+)!)?(\$?[A-Z]{1,2}\$?\d+(?::\$?[A-Z]{1,2}\$?\d+)?)(?![\w(])"""
)


def write(path, cells, names=None, title="Calc"):
    """`cells` maps "B2" or "Other!B2" to a value or formula; a range maps to an array formula. Nothing is saved."""
    book = openpyxl.Workbook()
    book.active.title = title
    for place, value in cells.items():
        name, _, cell = place.rpartition("!")
        if name and name not in book:
            book.create_sheet(name)
        book[name or title][cell.partition(":")[0]] = ArrayFormula(cell, value) if ":" in cell else value
    for name, text in (names or {}).items():
        book.defined_names[name] = DefinedName(name, attr_text=text)
    book.calculation.fullCalcOnLoad = None
    book.save(path)
    return path


def found(path, *kinds):
    """The findings of those kinds, or of all but that a template holds its sample, as (cell, kind, severity)."""
    findings = audit_workbook(path, working=False).findings
    wanted = (each for each in findings if each.kind in kinds or (not kinds and each.kind != "sample-input"))
    return [(each.address.a1, each.kind, each.severity) for each in wanted]


class Parts:
    """A workbook's XML, to alter as another program or a text editor would."""

    def __init__(self, path):
        with ZipFile(path) as package:
            self.files = {name: package.read(name) for name in package.namelist()}
        self.book = etree.fromstring(self.files["xl/workbook.xml"])
        related = etree.fromstring(self.files["xl/_rels/workbook.xml.rels"])
        targets = {each.get("Id"): "xl/" + each.get("Target").removeprefix("/xl/") for each in related}
        self.parts = {each.get("name"): targets[each.get(_RELATIONSHIP)] for each in self.book.iter(f"{MAIN}sheet")}
        self.sheets = {name: etree.fromstring(self.files[part]) for name, part in self.parts.items()}

    def save(self, path):
        trees = {"xl/workbook.xml": self.book} | {self.parts[name]: tree for name, tree in self.sheets.items()}
        with ZipFile(path, "w", ZIP_DEFLATED, compresslevel=1) as package:
            for name, data in self.files.items():
                package.writestr(name, etree.tostring(trees[name]) if name in trees else data)
        return path

    def cell(self, sheet, a1):
        return self.sheets[sheet].find(f".//{MAIN}c[@r='{a1}']")

    def formulas(self):
        return [(name, f) for name, tree in self.sheets.items() for f in tree.iter(f"{MAIN}f")]

    def name(self, name):
        return next(each for each in self.book.iter(f"{MAIN}definedName") if each.get("name") == name)

    def named(self, name):
        """The sheet and cell of a defined name."""
        sheet, _, cell = self.name(name).text.rpartition("!")
        return sheet.strip("'"), cell.replace("$", "")

    def set_saved(self, sheet, a1, value):
        cell = self.cell(sheet, a1)
        for old in cell.findall(f"{MAIN}v") + cell.findall(f"{MAIN}is"):
            cell.remove(old)
        cell.set("t", "n" if not isinstance(value, str) else "e" if value.startswith("#") else "str")
        if value is not None:
            etree.SubElement(cell, f"{MAIN}v").text = str(value)
        return self

    def type_over(self, sheet, a1, value):
        cell = self.cell(sheet, a1)
        for formula in cell.findall(f"{MAIN}f"):
            cell.remove(formula)
        return self.set_saved(sheet, a1, value)

    def insert(self, sheet, row=0, column=0, count=1):
        """Blank rows or columns before that one, with every reference adjusted as Excel would."""

        def corner(match):
            number, index = int(match[4]), column_index_from_string(match[2])
            number += count * (0 < row <= number)
            index += count * (0 < column <= index)
            return f"{match[1]}{get_column_letter(index)}{match[3]}{number}"

        def moved(text):
            return re.sub(r"(\$?)([A-Z]+)(\$?)(\d+)", corner, text)

        def adjusted(text, home):
            def reference(match):
                ours = not match[1] and (match[2][:-1].strip("'") if match[2] else home) == sheet
                return (match[2] or "") + moved(match[3]) if ours else match[0]

            return _REFERENCE.sub(reference, text)

        for home, formula in self.formulas():
            formula.text = adjusted(formula.text, home)
        for name in self.book.iter(f"{MAIN}definedName"):
            name.text = adjusted(name.text, None)
        for element in self.sheets[sheet].iter():
            if element.tag == f"{MAIN}row":
                element.attrib.pop("spans", None)
                element.set("r", moved(f"A{element.get('r')}").lstrip("ABCDEFGHIJKLMNOPQRSTUVWXYZ"))
            elif element.tag == f"{MAIN}c":
                element.set("r", moved(element.get("r")))
            elif element.get("ref"):
                element.set("ref", moved(element.get("ref")))
        return self
