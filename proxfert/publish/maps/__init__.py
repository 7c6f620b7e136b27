"""Boundary files, and which of their polygons is which region of a survey."""
