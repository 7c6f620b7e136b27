"""DHS flat ASCII: one fixed-width line for each woman, and a dictionary beside it."""

from collections import Counter
from collections.abc import Iterator
from itertools import islice

import numpy as np
import pyarrow as pa

from dhs_ingest import limits
from dhs_ingest.errors import InputError, OtherFileError, damaged
from dhs_ingest.files.names import dhs_name, side_files
from dhs_ingest.formats import dictionaries
from dhs_ingest.formats.dataset import Dataset, Labels, Request
from dhs_ingest.formats.dictionaries import Field
from dhs_ingest.text import decode_label

_BLOCK_BYTES = 2**25


def read(request: Request) -> Dataset:
    """Read a .DAT file. Its fields come back as text."""
    fields, labels = _dictionary(request)
    header = tuple(field.name for field in fields)
    wanted = {column: fields[at] for column, at in request.positions(header).items()}
    width = max(field.last for field in fields)
    chunks: dict[str, list[pa.Array]] = {column: [] for column in wanted}
    lines = _records(request, width)
    while wanted and (block := list(islice(lines, max(1, _BLOCK_BYTES // width)))):
        characters = np.array(block, f"S{width}").view(np.uint8).reshape(len(block), width)
        for column, field in wanted.items():
            chunks[column].append(_texts(characters[:, field.first - 1 : field.last], request))
    text = pa.dictionary(pa.int32(), pa.string())
    table = pa.table({column: pa.chunked_array(parts, text) for column, parts in chunks.items()})
    return Dataset(request.name, header, table, labels)


def _dictionary(request: Request) -> tuple[list[Field], Labels]:
    beside = side_files(request.path)
    suffix = next((suffix for suffix in (".dcf", ".sps", ".dct") if suffix in beside), None)
    if suffix is None:
        raise (InputError if dhs_name(request.path.name) else OtherFileError)(
            f"{request.name} has no dictionary beside it. A flat file needs the .DCF, .DCT or "
            ".SPS file of the same name, which comes in the same download."
        )
    text = dictionaries.load(beside[suffix], request)
    try:
        if suffix == ".dct":
            do_file = dictionaries.load(beside[".do"], request) if ".do" in beside else ""
            fields, labels = dictionaries.stata_fields(text), dictionaries.stata_labels(do_file)
        else:
            fields, labels = (dictionaries.cspro if suffix == ".dcf" else dictionaries.spss)(text)
        if not fields or not all(0 < f.first <= f.last < limits.LINE_BYTES for f in fields):
            raise ValueError("it gives no usable column positions")
    except (ValueError, KeyError) as error:
        raise InputError(
            f"The {suffix.upper()} dictionary of {request.name} cannot be used ({error}). "
            "Download the survey's flat ASCII or Stata zip again."
        ) from error
    return fields, labels


def _records(request: Request, width: int) -> Iterator[bytes]:
    """The lines. Writers may drop trailing blanks, so a short line alone is no damage."""
    lengths: Counter[int] = Counter()
    record, is_ended = b"", True
    with request.path.open("rb") as file:
        if file.peek(3).startswith(b"\xef\xbb\xbf"):
            file.read(3)
        while line := file.readline(limits.LINE_BYTES):
            if line == b"\x1a" or (line.isspace() and line.endswith(b"\n")):
                continue
            record, is_ended = line.rstrip(b"\r\n\x1a"), line.endswith(b"\n")
            if len(record.rstrip()) > width:
                raise damaged(request.name, f"a line is longer than the dictionary's {width}")
            lengths[len(record)] += 1
            yield record
    if not is_ended and len(record) < width and lengths[len(record)] == 1:
        raise damaged(request.name, "its last line is incomplete")


def _texts(characters: np.ndarray, request: Request) -> pa.Array:
    cells = np.ascontiguousarray(characters).view(f"S{characters.shape[1]}").reshape(-1)
    distinct, indices = np.unique(cells, return_inverse=True)
    texts = [
        text.decode().rstrip() if text.isascii() else decode_label(text, request.encoding)
        for text in distinct.tolist()
    ]
    return pa.DictionaryArray.from_arrays(indices.astype(np.int32), pa.array(texts, pa.string()))
