"""Setting one workbook beside another: a template, or an earlier revision."""
