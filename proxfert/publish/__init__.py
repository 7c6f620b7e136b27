"""Renders the marts: shared views, then a composed document, then a format. It judges nothing."""
