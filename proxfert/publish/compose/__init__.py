"""Composes documents of sentences, tables and figures, from the shared marts and the catalogue."""
