"""What the Stata, SPSS and SAS readers share: pyreadstat, the general reader."""

import warnings
from collections.abc import Callable, Mapping
from typing import Any

import pyarrow as pa
import pyreadstat

from dhs_ingest.errors import damaged
from dhs_ingest.formats.dataset import Dataset, Labels, Request
from dhs_ingest.text import decode, tidy

Reader = Callable[..., tuple[Any, Any]]

# Latin-1 maps every byte to itself, so labels arrive as stored and `decode` judges them.
AS_STORED = "ISO-8859-1"
_FAULTS = (pyreadstat.ReadstatError, pyreadstat.PyreadstatError, ValueError, LookupError, TypeError)
_MOST_ROWS_PER_BYTE = 4


def call(reader: Reader, request: Request, **options: Any) -> tuple[Any, Any]:
    """Run a pyreadstat reader, and turn its failures into a message."""
    try:
        with warnings.catch_warnings(action="ignore"):
            return reader(str(request.path), encoding=AS_STORED, output_format="dict", **options)
    except _FAULTS as error:
        raise damaged(request.name, error) from error


def value_labels(stored: Mapping[Any, str], encoding: str | None) -> dict[int, str]:
    """The labels of whole-number codes. Stata's `.a` to `.z` are missing, and have none."""
    return {
        int(code): _label(label, encoding)
        for code, label in stored.items()
        if isinstance(code, int | float) and abs(code) < 2**31 and code == int(code)
    }


def _label(stored: str, encoding: str | None) -> str:
    return tidy(decode(stored.encode("latin-1", errors="replace"), encoding))


def describe(reader: Reader, request: Request, **options: Any) -> tuple[Any, Labels]:
    """A file's metadata, and the value labels of the wanted columns."""
    _, meta = call(reader, request, metadataonly=True, **options)
    if (meta.number_rows or 0) > _MOST_ROWS_PER_BYTE * request.path.stat().st_size:
        raise damaged(request.name, f"it claims {meta.number_rows:,} rows")
    meta.column_names = [name or "" for name in meta.column_names]
    stored = meta.variable_value_labels
    return meta, {
        column: value_labels(stored.get(meta.column_names[position], {}), request.encoding)
        for column, position in request.positions(meta.column_names).items()
    }


def titles(meta: Any, request: Request) -> dict[str, str]:
    """The wanted variables' own labels."""
    return {
        column: _label(meta.column_labels[position] or "", request.encoding)
        for column, position in request.positions(meta.column_names).items()
    }


def read_with(reader: Reader, request: Request, **options: Any) -> Dataset:
    """The wanted columns. Extended and user-declared missing values become nulls."""
    meta, labels = describe(reader, request, **options)
    header = meta.column_names
    own_names = {column: header[at] for column, at in request.positions(header).items()}
    columns = {}
    if own_names:
        data, _ = call(
            reader,
            request,
            usecols=list(own_names.values()),
            disable_datetime_conversion=True,
            **options,
        )
        for column, own_name in own_names.items():
            columns[column] = _column(data.pop(own_name), request.encoding)
    table = pa.table(columns)
    if columns and table.num_rows < (meta.number_rows or 0):
        raise damaged(request.name, f"it holds {table.num_rows:,} of {meta.number_rows:,} rows")
    text_labels = {
        column: {
            code.strip(): _label(label, request.encoding)
            for code, label in meta.variable_value_labels.get(own_name, {}).items()
            if isinstance(code, str)
        }
        for column, own_name in own_names.items()
    }
    return Dataset(
        request.name,
        tuple(header),
        table,
        labels,
        text_labels=text_labels,
        titles=titles(meta, request),
    )


def _column(values: Any, encoding: str | None) -> pa.Array:
    array = pa.array(values, from_pandas=True)
    if not pa.types.is_string(array.type):
        return array
    return pa.array(text and decode(text.encode("latin-1"), encoding) for text in array.to_pylist())
