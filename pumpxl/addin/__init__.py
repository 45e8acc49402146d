"""pumpxl's functions in a spreadsheet program, and the self-test that qualifies an installation.

Nothing here imports xlwings. On Windows any process that has imported it ends, as it exits, every
Excel that shows no workbook.
"""
