"""JSON as DHS's API gives it: one object for each row, under `Data`."""

import json
from typing import Any

from dhs_ingest import limits
from dhs_ingest.errors import InputError, OtherFileError, damaged
from dhs_ingest.formats import grid
from dhs_ingest.formats.dataset import Dataset, Request
from dhs_ingest.text import open_text


def read(request: Request) -> Dataset:
    """Read a .json file. Its cells come back as text."""
    whole = _parse(request)
    rows = whole.get("Data") if isinstance(whole, dict) else whole
    is_table = isinstance(rows, list) and all(isinstance(row, dict) for row in rows)
    header = list({name: None for row in rows or () for name in row}) if is_table else []
    if not (rows and grid.is_header(header, request)):
        raise OtherFileError(f"{request.name} has no rows of DHS's API. Check the request.")
    if len(header) * len(rows) > limits.JSON_VALUES:
        raise _too_large(request, f"{limits.JSON_VALUES:,} cells")
    pages = whole.get("TotalPages") if isinstance(whole, dict) else None
    if isinstance(pages, int) and pages > 1:
        raise InputError(
            f"{request.name} is one of {pages} pages, so figures are missing. Ask the API again, "
            "with perpage=5000 and for fewer surveys."
        )
    cells = ([_text(row.get(name)) for name in header] for row in rows)
    return grid.read_body(header, enumerate(cells, 1), request)


def _parse(request: Request) -> Any:
    with open_text(request.path, request.encoding) as file:
        text = file.read(limits.JSON_BYTES + 1)
    if "indicator" not in text[:10_000].lower():
        raise OtherFileError(f"{request.name} is JSON, but not from DHS's API. Check the file.")
    if len(text) > limits.JSON_BYTES:
        raise _too_large(request, f"{limits.JSON_BYTES // 10**6} MB")
    if text.count("{") + text.count("[") > limits.JSON_OBJECTS:
        raise _too_large(request, f"{limits.JSON_OBJECTS:,} rows")
    if text.count(",") > limits.JSON_VALUES:
        raise _too_large(request, f"{limits.JSON_VALUES:,} cells")
    try:
        return json.loads(text.rstrip("\x1a"))
    except (ValueError, RecursionError) as error:
        raise damaged(request.name, error) from error


def _too_large(request: Request, limit: str) -> InputError:
    return InputError(
        f"{request.name} is over the limit of {limit} for JSON. Ask the API for fewer indicators."
    )


def _text(value: Any) -> str:
    is_plain = isinstance(value, str | int | float)
    return str(value).encode(errors="replace").decode() if is_plain else ""
