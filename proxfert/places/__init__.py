"""Boundary files, and the districts that they give a survey's clusters."""
