"""Boundary files, which area is which region, and where its label goes."""
