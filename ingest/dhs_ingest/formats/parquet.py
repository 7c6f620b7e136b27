"""Parquet extracts."""

import pyarrow as pa
import pyarrow.parquet as pq

from dhs_ingest.errors import damaged
from dhs_ingest.formats.dataset import Dataset, Request


def read(request: Request) -> Dataset:
    """Read the wanted columns of a .parquet file."""
    try:
        with request.path.open("rb") as stream, pq.ParquetFile(stream) as file:
            header = tuple(file.schema_arrow.names)
            positions = request.positions(header)
            table = file.read([header[at] for at in positions.values()])
            table.validate(full=True)
    except (pa.ArrowException, OSError, UnicodeError) as error:
        raise damaged(request.name, error) from error
    return Dataset(request.name, header, pa.table(dict(zip(positions, table.columns, strict=True))))
