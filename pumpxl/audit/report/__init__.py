"""An audit as people and programs read it: the terminal, JSON and the printable page."""
