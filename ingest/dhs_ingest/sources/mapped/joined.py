"""The women's files of a mapped survey, as one."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pyarrow as pa

from dhs_ingest.errors import InputError
from dhs_ingest.formats.dataset import Dataset
from dhs_ingest.sources.joining import Join, Keyed
from dhs_ingest.sources.mapped import wording
from dhs_ingest.sources.mapped.answers import Sheet
from dhs_ingest.sources.mapped.cells import Cells
from dhs_ingest.sources.mapped.shape import Section


def women(section: Section, datasets: Sequence[Dataset]) -> Dataset:
    """The first file's rows, with the columns of the others joined by the women's id."""
    whole = first = _restored(section, datasets[0])
    for other in datasets[1:]:
        notes = [*whole.notes, *other.notes]
        join = Join(_keyed(section, first), _keyed(section, other), notes)
        wide = replace(other, table=join.one_row_each(_is_interviewed(section, first)))
        for name in filter(whole.has, filter(wide.has, wide.table.column_names)):
            ours, theirs = (_codes(one, name) for one in (whole, wide))
            join.allow((ours != theirs) & (ours != "") & (theirs != ""), f"women differ in {name}")
        columns = {
            name: one.table[name] for one in (whole, wide) for name in one.table.column_names
        }
        kept = set(filter(whole.has, whole.table.column_names))
        whole = replace(
            whole,
            name=f"{whole.name} and {other.name}",
            header=(*whole.header, *other.header),
            table=pa.table(columns | {name: whole.table[name] for name in kept}),
            labels=other.labels | {n: own for n, own in whole.labels.items() if n in kept},
            text_labels=other.text_labels
            | {n: own for n, own in whole.text_labels.items() if n in kept},
            titles=other.titles | whole.titles,
            notes=tuple(notes),
        )
    return whole


def _restored(section: Section, dataset: Dataset) -> Dataset:
    """A result of the interview that starts at 0, where it should not, shows a renumbered file."""
    entry = section.entries.get("interviewed")
    if entry and entry.usual_labels and all(label.code != "0" for label in entry.usual_labels):
        name = Sheet(dataset).name_of(entry.columns[0])
        if name and wording.is_renumbered(dataset, name):
            return wording.as_words(dataset)
    return dataset


def _keyed(section: Section, dataset: Dataset) -> Keyed:
    sheet, entry = Sheet(dataset), section.entries["id"]
    if not sheet.has(entry):
        raise InputError(f"{entry.place}: {dataset.name} has no values for id. Check it.")
    keys = sheet.keys(entry)
    return Keyed(dataset, pa.array(keys, pa.string(), mask=keys == ""))


def _is_interviewed(section: Section, dataset: Dataset) -> np.ndarray:
    sheet, entry = Sheet(dataset), section.entries.get("interviewed")
    if entry and all(map(sheet.name_of, entry.all_columns())):
        return np.asarray(sheet.answers(entry) == "yes")
    return np.ones(dataset.table.num_rows, bool)


def _codes(dataset: Dataset, column: str) -> np.ndarray:
    cells = Cells.of(dataset, column, is_whole=False)
    return np.asarray(np.array(cells.codes(), object)[cells.rows])
