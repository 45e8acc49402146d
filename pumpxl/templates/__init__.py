"""The calc sheets: their builders, their look and their released formats."""
