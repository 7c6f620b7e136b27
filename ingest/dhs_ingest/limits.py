"""Bounds on input. India's 2015-16 survey is 3.3 GB unzipped, with some 4,300 columns."""

from dhs_ingest.errors import InputError

UNZIPPED_BYTES = 50 * 10**9
ZIP_NESTING = 5
ZIP_MEMBERS = 10_000
BOUNDARY_BYTES = 500 * 10**6
COLUMNS = 50_000
LINE_BYTES = 4 * 2**20
DICTIONARY_BYTES = 64 * 2**20
WORKBOOK_UNZIPPED_BYTES = 2 * 10**9
JSON_BYTES = 200 * 10**6
JSON_OBJECTS = 500_000
JSON_VALUES = 10**7
YAML_BYTES = 10**6
YAML_DEPTH = 20
YAML_VALUES = 100_000


def check_columns(name: str, columns: int) -> None:
    """Refuse a table wider than the limit."""
    if columns > COLUMNS:
        raise InputError(
            f"{name} has {columns:,} columns, and the limit is {COLUMNS:,}. "
            "Save an extract with fewer columns."
        )
