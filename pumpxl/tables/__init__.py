"""A file as someone saved it, read as rows under known headings."""
