"""Choosing a pump from a catalog of curves: `pumpxl select`."""
