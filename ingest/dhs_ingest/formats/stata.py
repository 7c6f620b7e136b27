"""Stata files. Records have a fixed width, so the wanted columns are cut straight out of them.

pyreadstat supplies the labels, and reads any file whose layout `stata_layout` does not know.
"""

import numpy as np
import pyarrow as pa
import pyreadstat

from dhs_ingest.errors import damaged
from dhs_ingest.formats import readstat
from dhs_ingest.formats.dataset import Dataset, Request
from dhs_ingest.formats.stata_layout import Layout, read_layout
from dhs_ingest.text import decode

_BLOCK_BYTES = 2**23
# Anything above these is one of Stata's missing values, `.` and `.a` to `.z`.
_LARGEST = {"i1": 100, "i2": 32740, "i4": 2147483620, "f4": 1.7014117e38, "f8": 8.9884656743e307}


def read(request: Request) -> Dataset:
    """Read a .dta file of any version."""
    return read_records(request) or readstat.read_with(pyreadstat.read_dta, request)


def read_records(request: Request) -> Dataset | None:
    """The fast path, or None where the general reader must take over."""
    layout = read_layout(request.path)
    if layout is None:
        return None
    positions = request.positions(layout.names)
    if any(layout.types[position].kind == "V" for position in positions.values()):
        return None
    if layout.start + layout.rows * layout.width > request.path.stat().st_size:
        raise damaged(request.name, f"it ends before the last of its {layout.rows:,} rows")
    meta, labels = readstat.describe(pyreadstat.read_dta, request)
    arrays = _cut(request, layout, positions) if positions else {}
    table = pa.table({name: _column(arrays.pop(name), request.encoding) for name in positions})
    return Dataset(request.name, layout.names, table, labels, titles=readstat.titles(meta, request))


def _cut(request: Request, layout: Layout, positions: dict[str, int]) -> dict[str, np.ndarray]:
    """Gather the wanted bytes of each record, a block at a time, and split them into columns."""
    offsets = np.cumsum([0, *(dtype.itemsize for dtype in layout.types)])
    wanted_bytes = np.concatenate([np.arange(*offsets[at : at + 2]) for at in positions.values()])
    narrow = np.dtype([(name, layout.types[at]) for name, at in positions.items()])
    columns = {name: np.empty(layout.rows, narrow[name].newbyteorder("=")) for name in positions}
    block = np.empty((max(1, _BLOCK_BYTES // layout.width), layout.width), np.uint8)
    with request.path.open("rb") as file:
        file.seek(layout.start)
        for first in range(0, layout.rows, len(block)):
            records = block[: layout.rows - first]
            if file.readinto(records.data) != records.nbytes:
                raise damaged(request.name, "it changed while it was read")
            fields = records.take(wanted_bytes, axis=1).view(narrow)[:, 0]
            for name, column in columns.items():
                column[first : first + len(records)] = fields[name]
    return columns


def _column(values: np.ndarray, encoding: str | None) -> pa.Array:
    if values.dtype.kind != "S":
        return pa.array(values, mask=~(values <= _LARGEST[values.dtype.str[1:]]))
    # Stata leaves old bytes behind the zero that ends a text.
    characters = values.view(np.uint8).reshape(len(values), values.dtype.itemsize)
    is_zero = characters == 0
    if (is_zero[:, :-1] > is_zero[:, 1:]).any():
        characters[np.logical_or.accumulate(is_zero, axis=1)] = 0
    if characters.max(initial=0) < 128:
        return pa.array(values, pa.binary()).cast(pa.string())
    return pa.array(decode(text, encoding) for text in values.tolist())
