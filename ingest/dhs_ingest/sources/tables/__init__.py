"""Summary tables of published figures."""
