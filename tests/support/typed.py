"""Typing into a calc sheet by its defined names, as an engineer would in Excel."""

import openpyxl


def cell(workbook, name):
    sheet, reference = next(workbook.defined_names[name].destinations)
    return workbook[sheet][reference.replace("$", "")]


def typed(path, output, confirm_all=False, **values):
    """Saved by openpyxl, so with no values until something calculates it."""
    workbook = openpyxl.load_workbook(path)
    confirmations = {name: "yes" for name in workbook.defined_names if confirm_all and name.startswith("confirmed_")}
    for name, value in (confirmations | values).items():
        cell(workbook, name).value = value
    workbook.save(output)
    return output
