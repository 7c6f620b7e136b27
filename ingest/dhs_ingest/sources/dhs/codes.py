"""Columns as they were read (numbers, numerals or words) into DHS codes."""

from collections.abc import Iterable
from dataclasses import replace

import pyarrow as pa
import pyarrow.compute as pc

from dhs_ingest import numerals
from dhs_ingest.errors import InputError
from dhs_ingest.formats.dataset import Dataset, Note
from dhs_ingest.sources.dhs import labels as by_labels
from dhs_ingest.sources.dhs import variables, words
from dhs_ingest.text import fold, tidy

Column = tuple[pa.ChunkedArray, dict[int, str]]


def to_codes(dataset: Dataset, columns: Iterable[str], texts: frozenset[str]) -> Dataset:
    """Keep the named columns that hold anything: `texts` as text, the others as codes."""
    coded, labels, notes = {}, {}, []
    for column in filter(dataset.has, columns):
        if column in texts:
            coded[column] = _as_text(dataset.table[column])
            continue
        try:
            coded[column], labels[column] = _as_codes(dataset, column)
        except InputError as error:
            if column not in variables.DISPENSABLE:
                raise
            notes.append(Note("variable_left_out", f"{column} is left out. {error}", "warning"))
    kept = {name: values for name, values in coded.items() if values.null_count < len(values)}
    kept_labels = {name: labels[name] for name in kept if labels.get(name)}
    worded = frozenset(name for name in kept_labels if not dataset.labels.get(name))
    return replace(dataset.noting(*notes), table=pa.table(kept), labels=kept_labels, worded=worded)


def _as_text(values: pa.ChunkedArray) -> pa.ChunkedArray:
    """Blanks stay: they are data in an id and in a calendar."""
    text = values.cast(pa.string())
    return pc.if_else(pc.is_in(pc.utf8_trim_whitespace(text), pa.array(["", "NA"])), None, text)


def _as_codes(dataset: Dataset, column: str) -> Column:
    values, labels = dataset.table[column], dataset.labels.get(column, {})
    if not (pa.types.is_integer(values.type) or pa.types.is_floating(values.type)):
        values, found = _from_text(dataset, column, values.cast(pa.string()))
        labels = labels | found
    values = _checked(dataset, column, values)
    if moves := by_labels.moves(dataset.name, column, values, labels):
        present = pc.unique(values).drop_null()
        right = pa.array([moves.get(code, code) for code in present.to_pylist()], pa.float64())
        values = _checked(dataset, column, right.take(pc.index_in(values, present)))
        moved = {moves.get(code, code): label for code, label in labels.items()}
        labels = {int(code): label for code, label in moved.items() if code is not None}
    return values, {} if column in variables.WEIGHTS else labels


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


def _from_text(dataset: Dataset, column: str, values: pa.ChunkedArray) -> Column:
    distinct = pc.unique(values).drop_null()
    cells = [tidy(cell) for cell in distinct.to_pylist()]
    unanswered = {
        cell: words.no_answer_code(column, cell) for cell in cells if words.is_no_answer(cell)
    }
    filled = {cell for cell in cells if not (numerals.is_missing(cell) or cell in unanswered)}
    mark = dataset.thousands_mark(column, filled, is_whole=column not in variables.WEIGHTS)
    codes = {cell: numerals.parse(cell, mark) for cell in filled}
    named = _code_words(column, sorted(cell for cell in filled if codes[cell] is None), codes)
    for cell in sorted(filled):
        if codes[cell] is None and cell not in named:
            row = pc.index(values, distinct[cells.index(cell)]).as_py()
            raise InputError(
                f"{dataset.place(row, column)}: '{cell}' is neither a number nor a standard DHS "
                "label of that variable. Correct it, or save the extract with codes."
            )
    meanings = codes | named | unanswered
    numbers = pa.array(map(meanings.get, cells), pa.float64())
    labels = {code: cell for cell, code in reversed(named.items())}
    return numbers.take(pc.index_in(values, distinct)), labels


def _code_words(column: str, cells: list[str], numbers: dict[str, float | None]) -> dict[str, int]:
    """Codes for the words that a column may hold."""
    known = {
        cell: code for cell in cells if (code := words.standard_code(column, cell)) is not None
    }
    is_open = column in words.OWN_CATEGORIES or column not in variables.STANDARD
    # A country may add methods of its own, but a column with no standard word is another's.
    if is_open or (column == "v312" and 0 in known.values()):
        taken = (int(number) + 1 for number in numbers.values() if number is not None)
        names = sorted({fold(cell) or cell for cell in cells if cell not in known})
        own = {
            name: code for code, name in enumerate(names, max([by_labels.FIRST_OWN_CODE, *taken]))
        }
        return {cell: known[cell] if cell in known else own[fold(cell) or cell] for cell in cells}
    return known
