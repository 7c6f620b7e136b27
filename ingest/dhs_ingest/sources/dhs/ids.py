"""Women's ids: one layout for all, and each woman once."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dhs_ingest.errors import InputError
from dhs_ingest.formats.dataset import Dataset, Note

_ADDRESS = ["v001", "v002", "v003"]
_LINE_WIDTH = 3
_IDS_TRIED = 500
_CHANCE_SHARE = 0.02  # Of mothers who agree with another in every variable.
_DIFFERENCES_OF_STRANGERS = 4


def in_standard_layout(dataset: Dataset) -> Dataset:
    """A case id is the household's, then her line in three places. Some put the blanks last."""
    if not dataset.has("caseid"):
        return dataset
    ids = dataset.table["caseid"]
    if _is_padded_on_the_right(dataset):
        ids = pa.array(_standard(*woman) for woman in _ids_and_lines(dataset, len(ids)))
    return dataset.with_column("caseid", pc.utf8_rtrim_whitespace(ids))


def _ids_and_lines(dataset: Dataset, rows: int) -> list[tuple[str | None, int | None]]:
    ids = dataset.table["caseid"][:rows].to_pylist()
    lines = dataset.table["v003"][:rows].to_pylist() if dataset.has("v003") else [None] * len(ids)
    return list(zip(ids, lines, strict=True))


def _is_padded_on_the_right(dataset: Dataset) -> bool:
    tried = [(text, line) for text, line in _ids_and_lines(dataset, _IDS_TRIED) if text]
    longest = max((len(text) for text, _ in tried), default=0)
    if all(line is None for _, line in tried):
        return (
            bool(tried)
            and all(len(text) == longest for text, _ in tried)
            and tried[0][0][-1] == " "
        )
    is_standard = [text.rstrip()[-_LINE_WIDTH:].lstrip(" 0") == str(line) for text, line in tried]
    ends_in_line = [text.rstrip().endswith(str(line)) for text, line in tried]
    return bool(np.mean(is_standard) < 0.5 < np.mean(ends_in_line))


def _standard(text: str | None, line: int | None) -> str | None:
    if text is None:
        return None
    own = text[-_LINE_WIDTH:].strip() if line is None else str(line)
    return text.rstrip().removesuffix(own) + own.rjust(_LINE_WIDTH)


def each_woman_once(dataset: Dataset) -> Dataset:
    """Drop repeats, as a merge with her children leaves them. Rows that disagree are refused."""
    key = list(filter(dataset.has, ["caseid", *_ADDRESS]))
    if "caseid" not in key and key != _ADDRESS:
        _refuse_repeated_mothers(dataset)
        return dataset
    first = _first_rows(dataset.table, key)
    is_repeat = first != np.arange(len(first))
    is_repeat &= dataset.table[key[0] if key[0] == "caseid" else "v003"].is_valid().to_numpy()
    if not is_repeat.any():
        return dataset
    is_copy = _first_rows(dataset.table, dataset.table.column_names) != np.arange(len(first))
    for row in np.flatnonzero(is_repeat & ~is_copy).tolist():
        _refuse_unless_strangers(dataset, int(first[row]), row)
    if not (count := int((is_repeat & is_copy).sum())):
        return dataset
    detail = f"{dataset.name} repeats women in {count:,} rows. Each woman is taken once."
    return dataset.keeping(~(is_repeat & is_copy)).noting(Note("repeated_women", detail))


def _first_rows(table: pa.Table, key: list[str]) -> np.ndarray:
    """For each row, the first one with its values in the key."""
    rows = np.arange(table.num_rows)
    if key[0] == "caseid" and pc.count_distinct(table["caseid"]).as_py() == len(rows):
        return rows
    groups = (
        table.select(key).to_pandas().groupby(key, dropna=False, sort=False).ngroup().to_numpy()
    )
    return np.asarray(np.unique(groups, return_index=True)[1][groups])


def _refuse_unless_strangers(dataset: Dataset, first: int, row: int) -> None:
    """Two women may share an id, where it was cut or where households were split."""
    one, other = (dataset.table.slice(at, 1).to_pylist()[0] for at in (first, row))
    differing = [name for name in one if one[name] != other[name]]
    if "v011" not in differing or len(differing) < _DIFFERENCES_OF_STRANGERS:
        raise InputError(
            f"{dataset.name}, rows {dataset.line(first)} and {dataset.line(row)} are the same "
            f"woman by their id, but disagree in {', '.join(differing[:5])}. Keep one row for "
            "each woman, or give the original recode."
        )


def _refuse_repeated_mothers(dataset: Dataset) -> None:
    """Without an id, a childless repeat cannot be told from a neighbour of the same age."""
    mothers = dataset.table.filter(dataset.table["b3_01"].is_valid())
    repeats = mothers.num_rows - mothers.group_by(mothers.column_names).aggregate([]).num_rows
    if repeats > max(2, _CHANCE_SHARE * mothers.num_rows):
        raise InputError(
            f"{dataset.name} repeats {repeats:,} mothers' rows, as a merge with their children "
            "does, and has no id to tell women apart. Keep caseid, or one row for each woman."
        )
