"""dBase files, in which some statistics offices publish their modules. They have no labels."""

import struct
import warnings
from dataclasses import replace
from typing import Any

import pyarrow as pa
import shapefile

from dhs_ingest.errors import damaged
from dhs_ingest.formats.dataset import Dataset, Request
from dhs_ingest.text import decode

_FAULTS = (shapefile.ShapefileException, struct.error, ValueError, LookupError, OSError)


def read(request: Request) -> Dataset:
    """Read the wanted columns of a .dbf file, as text."""
    request = replace(request, takes_all=lambda _: False)  # A map's attributes are no typed table.
    try:
        with request.path.open("rb") as stream, warnings.catch_warnings(action="ignore"):
            file = shapefile.DbfReader(stream, encoding="latin-1")  # It keeps the bytes.
            header = tuple(field.name for field in file.data_fields)
            positions = request.positions(header)
            if file.file_size_B < file.declared_file_length_B - 1:
                raise damaged(request.name, f"it lacks some of its {len(file):,} rows")
            names = [header[at] for at in positions.values()]
            rows = list(file.iterRecords(fields=names)) if names else []
    except _FAULTS as error:
        raise damaged(request.name, error) from error
    columns = {
        name: pa.array([_text(row[at], request.encoding) for row in rows], pa.string())
        for at, name in enumerate(positions)
    }
    return Dataset(request.name, header, pa.table(columns))


def _text(value: Any, encoding: str | None) -> str | None:
    if isinstance(value, str):
        return decode(value.encode("latin-1"), encoding)
    return None if value is None else str(value)
