"""The extension for LibreOffice Calc.

A cell calls a Basic wrapper. That calls a relay in LibreOffice's Python over a named pipe, and the relay asks a
worker in pumpxl's Python. Neither Python can do the other's part: only the first speaks UNO.
"""
