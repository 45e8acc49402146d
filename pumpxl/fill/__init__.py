"""Putting values into the named inputs of a template or of a firm's own workbook."""
