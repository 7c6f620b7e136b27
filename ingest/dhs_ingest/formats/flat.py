"""DHS flat ASCII: one fixed-width line for each woman, and a dictionary beside it."""

import codecs
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path

import numpy as np
import pyarrow as pa

from dhs_ingest import limits
from dhs_ingest.errors import InputError, OtherFileError, damaged
from dhs_ingest.files.names import dhs_name, side_files
from dhs_ingest.formats.dataset import Dataset, Request
from dhs_ingest.formats.dictionaries import cspro, spss, stata
from dhs_ingest.formats.dictionaries.layout import Field, Layout, load
from dhs_ingest.text import decode, open_text

_BLOCK_BYTES = 2**24
_LINES_TRIED = 40
_OUT_OF_PLACE = re.compile(r" *[0-9]+ +[0-9 ]*")  # A number stands at the right of its field.


def read(request: Request) -> Dataset:
    """Read a .DAT file. Its fields come back as text."""
    layout = _dictionary(request)
    header = tuple(field.name for field in layout.fields)
    wanted = {column: layout.fields[at] for column, at in request.positions(header).items()}
    width = max(field.last for field in layout.fields)
    chunks: dict[str, list[pa.Array]] = {column: [] for column in wanted}
    lines = islice(_records(request, width), layout.skipped_lines, None)
    counts_characters = None
    while wanted and (block := list(islice(lines, max(1, _BLOCK_BYTES // width)))):
        is_plain = all(map(bytes.isascii, block))
        if counts_characters is None and not is_plain:
            counts_characters = _counts_characters(block, layout.fields, width)
        cells = _grid(block, width, request, as_text=bool(counts_characters) and not is_plain)
        for column, field in wanted.items():
            chunks[column].append(_texts(cells[:, field.first - 1 : field.last], request))
    text = pa.dictionary(pa.int32(), pa.string())
    table = pa.table({column: pa.chunked_array(parts, text) for column, parts in chunks.items()})
    return Dataset(request.name, header, table, layout.labels)


def _dictionary(request: Request) -> Layout:
    """The first dictionary beside the file that can be used."""
    beside = side_files(request.path)
    faults = []
    for suffix in (suffix for suffix in (".dcf", ".sps", ".dct", ".do") if suffix in beside):
        try:
            layout = _parse(suffix, beside, request)
            spans = [(field.first, field.last) for field in layout.fields]
            if not spans or not all(0 < first <= last < limits.LINE_BYTES for first, last in spans):
                raise ValueError("it gives no usable column positions")
            if layout.skipped_lines not in range(limits.COLUMNS):
                raise ValueError("it gives no usable first line")
            return layout
        except (ValueError, LookupError) as error:
            cause = "a command is cut short" if isinstance(error, IndexError) else error
            faults.append(
                f"The {suffix.upper()} dictionary of {request.name} cannot be used ({cause})."
            )
    if faults:
        raise InputError(f"{faults[0]} Download the survey's flat ASCII or Stata zip again.")
    raise (InputError if dhs_name(request.path.name) else OtherFileError)(
        f"{request.name} has no dictionary beside it. A flat file needs the .DCF, .DCT or "
        ".SPS file of the same name, which comes in the same download."
    )


def _parse(suffix: str, beside: dict[str, Path], request: Request) -> Layout:
    text = load(beside[suffix], request)
    if suffix == ".dct":
        return stata.parse(text, load(beside[".do"], request) if ".do" in beside else "")
    if suffix == ".do":
        return stata.parse("", text)
    return cspro.parse(text) if suffix == ".dcf" else spss.parse(text)


def _lines(path: Path) -> Iterator[bytes]:
    with path.open("rb") as file:
        start = file.peek(3)
        if not start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            file.read(3 * start.startswith(codecs.BOM_UTF8))
            yield from iter(lambda: file.readline(limits.LINE_BYTES), b"")
            return
    with open_text(path) as text:
        yield from map(str.encode, iter(lambda: text.readline(limits.LINE_BYTES), ""))


def _records(request: Request, width: int) -> Iterator[bytes]:
    """The lines. Writers may drop trailing blanks, so a short line alone is no damage."""
    lengths: Counter[int] = Counter()
    record, is_ended = b"", True
    for line in _lines(request.path):
        if line == b"\x1a" or (line.isspace() and line.endswith(b"\n")):
            continue
        record, is_ended = line.rstrip(b"\r\n\x1a"), line.endswith(b"\n")
        lengths[len(record)] += 1
        yield record
    if not is_ended and len(record) < width and lengths[len(record)] == 1:
        raise damaged(request.name, "its last line is incomplete")


def _counts_characters(block: list[bytes], fields: Sequence[Field], width: int) -> bool:
    """Whether positions count characters or bytes. Writers of UTF-8 do either, so try both."""
    usual_lengths = {width, *(len(line) for line in block if line.isascii())}
    tried = list(islice((line for line in block if not line.isascii()), _LINES_TRIED))

    def faults(lines: list[str]) -> tuple[int, int, int]:
        cells = (line[field.first - 1 : field.last] for line in lines for field in fields)
        return (
            sum(len(line.rstrip()) > width for line in lines),
            sum(len(line) not in usual_lengths for line in lines),
            sum(bool(_OUT_OF_PLACE.fullmatch(cell)) for cell in cells),
        )

    as_characters = [line.decode(errors="replace") for line in tried]
    return faults(as_characters) < faults([line.decode("latin-1") for line in tried])


def _grid(block: list[bytes], width: int, request: Request, *, as_text: bool) -> np.ndarray:
    """One row for each line, and one column for each position."""
    lines: Sequence[str | bytes] = (
        [one.decode(errors="replace") for one in block] if as_text else block
    )
    if any(len(line.rstrip()) > width for line in lines if len(line) > width):
        raise damaged(request.name, f"a line is longer than the dictionary's {width}")
    kind = "U" if as_text else "S"
    return np.array(lines, f"{kind}{width}").view(f"{kind}1").reshape(len(block), width)


def _texts(positions: np.ndarray, request: Request) -> pa.Array:
    cells = np.ascontiguousarray(positions).view(f"{positions.dtype.kind}{positions.shape[1]}")
    distinct, indices = np.unique(cells.reshape(-1), return_inverse=True)
    texts = [
        cell if isinstance(cell, str) else decode(cell, request.encoding)
        for cell in distinct.tolist()
    ]
    return pa.DictionaryArray.from_arrays(indices.astype(np.int32), pa.array(texts, pa.string()))
