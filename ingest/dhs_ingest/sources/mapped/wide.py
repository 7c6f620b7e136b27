"""Births that stand in the women's file, with columns for each, as a file of births."""

from dataclasses import replace

import numpy as np
import pyarrow as pa

from dhs_ingest.sources.mapped.answers import Sheet
from dhs_ingest.sources.mapped.cells import Cells
from dhs_ingest.sources.mapped.shape import Column, Section


def as_rows(section: Section, women: Sheet) -> tuple[Section, Sheet, np.ndarray]:
    """The section with one column for each entry, a row for each birth, and its mother's row."""
    dataset, columns, entries = women.dataset, {}, {}

    def stacked(own: tuple[Column, ...]) -> tuple[Column, ...]:
        if own:
            names = [next(n for n in one.names if n in dataset.table.column_names) for one in own]
            parts = [dataset.table[name].cast(pa.string()).combine_chunks() for name in names]
            columns[names[0]] = pa.concat_arrays(parts)
        return own[:1]

    for name, entry in section.entries.items():
        women.has(replace(entry, is_optional=False))  # It refuses a column that is not there.
        entries[name] = replace(entry, columns=stacked(entry.columns), months=stacked(entry.months))
    mothers = np.tile(np.arange(dataset.table.num_rows), len(section.entries["date"].columns))
    lines = [dataset.line(row) for row in mothers.tolist()]
    births = replace(dataset, table=pa.table(columns), lines=lines, notes=())
    date = next(name for name in entries["date"].columns[0].names if name in columns)
    is_filled = ~Cells.of(births, date).hold((None,))
    return replace(section, entries=entries), Sheet(births.keeping(is_filled)), mothers[is_filled]
