"""Columns as they were read (numbers, numerals or words) into DHS codes."""

from collections.abc import Iterable
from dataclasses import replace

import pyarrow as pa
import pyarrow.compute as pc

from dhs_ingest import numerals
from dhs_ingest.errors import InputError
from dhs_ingest.formats.dataset import Dataset
from dhs_ingest.sources.dhs import variables, words
from dhs_ingest.text import fold, tidy

# Words with no standard code are numbered from here, clear of DHS's codes for "missing".
FIRST_OWN_CODE = 101
_LAST_FIXED_METHOD = 9


def to_codes(dataset: Dataset, columns: Iterable[str], texts: frozenset[str]) -> Dataset:
    """Keep the named columns that hold anything: `texts` as text, the others as codes."""
    coded, labels = {}, {}
    for column in filter(dataset.has, columns):
        values = dataset.table[column]
        if column in texts:
            coded[column] = _as_text(values)
            continue
        labels[column] = dataset.labels.get(column, {})
        if pa.types.is_integer(values.type) or pa.types.is_floating(values.type):
            values = _checked(dataset, column, values)
        else:
            values, found = _from_text(dataset, column, values.cast(pa.string()))
            labels[column] = labels[column] | found
            values = _checked(dataset, column, values)
        coded[column], labels[column] = _realigned(column, values, labels[column])
    kept = {name: values for name, values in coded.items() if values.null_count < len(values)}
    kept_labels = {name: labels[name] for name in kept if labels.get(name)}
    return replace(dataset, table=pa.table(kept), labels=kept_labels)


def _as_text(values: pa.ChunkedArray) -> pa.ChunkedArray:
    text = pc.utf8_rtrim_whitespace(values.cast(pa.string()))
    return pc.if_else(pc.is_in(text, pa.array(["", "NA"])), None, text)


def _checked(dataset: Dataset, column: str, values: pa.ChunkedArray) -> pa.ChunkedArray:
    """Weights as they are; everything else must be a whole number."""
    if pa.types.is_floating(values.type):
        values = pc.if_else(pc.is_nan(values), None, values)
    if column in variables.WEIGHTS:
        return values.cast(pa.float64(), safe=False)
    if pa.types.is_signed_integer(values.type) and values.type.bit_width <= 32:
        return values
    try:
        return values.cast(pa.int32())
    except pa.ArrowInvalid:
        row, value = next(
            (row, value)
            for row, value in enumerate(values.to_pylist())
            if value is not None and (abs(value) >= 2**31 or value != int(value))
        )
        raise InputError(
            f"{dataset.place(row, column)}: {value} is not a DHS code, which is a whole number. "
            "Save the variable as it is in the recode."
        ) from None


def _from_text(
    dataset: Dataset, column: str, values: pa.ChunkedArray
) -> tuple[pa.ChunkedArray, dict[int, str]]:
    distinct = pc.unique(values).drop_null()
    cells = [tidy(cell) for cell in distinct.to_pylist()]
    filled = {cell for cell in cells if not (numerals.is_missing(cell) or words.is_no_answer(cell))}
    try:
        mark = numerals.thousands_mark(filled, is_whole=column not in variables.WEIGHTS)
    except ValueError as error:
        raise InputError(
            f"{dataset.name}, column {column}: in '{error}' the mark may be a decimal or may "
            "group thousands. Save the numbers with no thousands separator."
        ) from None
    codes = {cell: numerals.parse(cell, mark) for cell in filled}
    named = _code_words(column, sorted(cell for cell in filled if codes[cell] is None), codes)
    for cell in sorted(filled):
        if codes[cell] is None and cell not in named:
            row = pc.index(values, distinct[cells.index(cell)]).as_py()
            raise InputError(
                f"{dataset.place(row, column)}: '{cell}' is neither a number nor a standard DHS "
                "label of that variable. Correct it, or save the extract with codes."
            )
    numbers = pa.array([named.get(cell, codes.get(cell)) for cell in cells], pa.float64())
    labels = {code: cell for cell, code in reversed(named.items())}
    return numbers.take(pc.index_in(values, distinct)), labels


def _code_words(column: str, cells: list[str], numbers: dict[str, float | None]) -> dict[str, int]:
    """Codes for the words that a column may hold."""
    known = words.standard_codes(column)
    is_open = column in words.OWN_CATEGORIES or column not in variables.STANDARD
    # A country may add methods of its own, but a column with no standard word is another's.
    if is_open or (column == "v312" and "notusing" in map(fold, cells)):
        first = max([FIRST_OWN_CODE, *(int(n) + 1 for n in numbers.values() if n is not None)])
        own = sorted({fold(cell) for cell in cells} - known.keys())
        known |= {name: code for code, name in enumerate(own, first)}
    return {cell: known[fold(cell)] for cell in cells if fold(cell) in known}


def _realigned(
    column: str, values: pa.ChunkedArray, labels: dict[int, str]
) -> tuple[pa.ChunkedArray, dict[int, str]]:
    """Undo the renumbering of a file saved from R factors, where "no" is 1 and "yes" is 2."""
    known = words.standard_codes(column)
    moves = {code: known[fold(label)] for code, label in labels.items() if fold(label) in known}
    is_shifted = any(
        code != right and (column != "v312" or right <= _LAST_FIXED_METHOD)
        for code, right in moves.items()
    )
    if not is_shifted or 0 in labels:
        return values, labels
    present = pc.unique(values).drop_null()
    right: dict[int, int | None] = {}
    for code in present.to_pylist():
        label = labels.get(code, "")
        unknown = FIRST_OWN_CODE + code if column == "v312" and label else None
        number = int(label) if label.isdecimal() else unknown
        right[code] = None if words.is_no_answer(label) else moves.get(code, number)
    moved = pa.array(right.values(), pa.int32()).take(pc.index_in(values, present))
    return moved, {new: labels[old] for old, new in right.items() if new is not None}
