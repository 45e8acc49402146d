"""Checking a workbook without trusting it, and the report."""
