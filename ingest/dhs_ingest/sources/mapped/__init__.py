"""Surveys of other programmes, read through a mapping. docs/mappings.md has the language."""
