"""What labels say, in the languages of MICS: English, French, Spanish and Portuguese."""

from dataclasses import replace

import numpy as np
import pyarrow as pa

from dhs_ingest import numerals
from dhs_ingest.formats.dataset import Dataset
from dhs_ingest.sources.mapped.cells import Cells
from dhs_ingest.sources.mapped.shape import Entry, Words

NO_ANSWER = Words(
    "*missing*|dk*|*don't know*|*unsure*|*not sure*|no respon*|no answer*|no data|special*"
    "|inconsist*|*manquant*|nsp*|*ne sait pas*|*pas sur*|non declar*|*pas de reponse*|sans reponse"
    "|non reponse|incoherent*|no sabe*|no report*|no esta segur*|omitid*|sin resp*|sin inform*|sin dato*"
    "|*em falta*|nao sabe*|nao tem certeza*|sem inform*|sem respo*"
)
NO_ANSWER_CODE = 9


def by_usual_labels(cells: Cells, entry: Entry) -> np.ndarray:
    """For each distinct cell, the first code whose usual label it has, or NaN."""
    usual = [
        (NO_ANSWER_CODE, NO_ANSWER),
        *((int(one.code), one.words) for one in entry.usual_labels),
    ]
    codes = (
        next((code for code, words in usual if said and words.match(said)), np.nan)
        for said in cells.wordings()
    )
    return np.fromiter(codes, float)


def is_renumbered(dataset: Dataset, column: str) -> bool:
    """Whether a column's labels were numbered afresh from 0, as pandas does when it saves them."""
    labels = dataset.labels.get(column, {})
    is_dense = bool(labels) and sorted(labels) == list(range(len(labels)))
    return is_dense and set(Cells.of(dataset, column).codes()) <= {"", *map(str, labels)}


def as_words(dataset: Dataset) -> Dataset:
    """The file with labels in place of the codes that were renumbered, which mean nothing."""
    for column in [name for name in dataset.labels if is_renumbered(dataset, name)]:
        cells = Cells.of(dataset, column)
        words = ["" if numerals.is_missing(said) else said for said in cells.wordings()]
        dataset = dataset.with_column(column, pa.array(words, pa.string()).take(cells.rows))
        dataset = replace(dataset, labels=dataset.labels | {column: {}})
    return dataset
