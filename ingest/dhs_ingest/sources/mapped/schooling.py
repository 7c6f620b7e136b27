"""A country's own levels of schooling, read from their labels. A doubtful one is unknown."""

import re

import numpy as np

from dhs_ingest.formats.dataset import Note
from dhs_ingest.sources.mapped.answers import Sheet
from dhs_ingest.sources.mapped.cells import Cells
from dhs_ingest.sources.mapped.entries import UNKNOWN
from dhs_ingest.sources.mapped.shape import Entry
from dhs_ingest.sources.mapped.wording import NO_ANSWER
from dhs_ingest.text import plain

_NONE, _PRIMARY, _SECONDARY = _LEVELS = ("none", "primary", "secondary or higher")
# Each pattern takes its words out of the label, so that pre-primary is not primary too.
_PATTERNS = (
    (
        _NONE,
        r"\bpre\W?(school|primar|primair|scol|escol)|\b(ece|eccd?|kindergarten|maternelle)\b"
        r"|early childhood|\b(none|aucune?|ningun[oa]?|nenhuma?)\b|never (att|been|went)|^never$"
        r"|jamais|nunca|\b(no|sans|sin|sem|pas d)\W+(formal )?(educ|school|instru|e?scol|estud|nive|ensin)"
        r"|non scolaris",
    ),
    (
        _SECONDARY,
        r"post\W?(primar|primair|basic)|se[ck][ou]nda|\bhigh|superi|ter[ct]iar|universi|lycee"
        r"|\b[js][sh]s\b|bachiller|bachelor|fondamental (2|ii)\b",
    ),
    (_PRIMARY, r"primar|primair|elementa|fondamental (1|i)\b"),
)
# These mean other things in places, so they count only if they do not come before primary.
_MOSTLY_SECONDARY = (
    r"preparator|middle|moyen|colle?ge|vocation|techni|tecnic|profes|\bmedi[ao]\b|intermedia|diplom"
)
_AND_LOWER = (
    r"\b(less|below|under|up to|at most|or lower|moins|au plus|menos|hasta|ate|inferior a)\b"
)
_AND_HIGHER = r"\+|\b(above|over|more|at least|plus|mas|mais)\b"


def levels(sheet: Sheet, entry: Entry) -> np.ndarray:
    """Each woman's level, from that one of the entry's columns which places the most women."""
    columns = [Cells.of(sheet.dataset, n) for n in entry.columns[0].names if sheet.dataset.has(n)]
    cells, found = max(
        ((cells, _levels(cells)) for cells in columns),
        key=lambda one: np.isin(one[1], _LEVELS)[one[0].rows].sum(),
    )
    read: dict[str, list[str]] = {level: [] for level in (*_LEVELS, UNKNOWN)}
    for at in np.argsort(cells.numbers, kind="stable").tolist():
        said = cells.wordings()[at] or cells.codes()[at]
        if found[at] and not NO_ANSWER.match(said):
            read[found[at]].append(f"'{said}'")
    told = "; ".join(f"{', '.join(own)} as {level}" for level, own in read.items() if own)
    detail = f"Education is read from {cells.name} of {sheet.dataset.name}: {told or 'no level'}."
    if read[UNKNOWN]:
        way_out = "Women of an unknown level are in no category. To place them, give education's codes in a mapping."
        sheet.notes.append(Note("education_levels", f"{detail} {way_out}", "warning"))
    else:
        sheet.notes.append(Note("education_levels", detail))
    return np.asarray(found[cells.rows])


def _levels(cells: Cells) -> np.ndarray:
    """A label that spans levels leaves them all unknown, since each would lack some of its women."""
    labels = ["" if NO_ANSWER.match(said) else plain(said) for said in cells.wordings()]
    spans = list(map(_span, labels))
    is_primary = np.array([_PRIMARY in span for span in spans])
    for at, label in enumerate(labels):
        is_early = (cells.numbers[is_primary] > cells.numbers[at]).any()
        if re.search(_MOSTLY_SECONDARY, label) and not is_early:
            spans[at].add(_SECONDARY)
    mixed = {level for span in spans if len(span) > 1 for level in span}
    found = [next(iter(span - mixed), UNKNOWN) for span in spans]
    return np.where(np.array(cells.texts) == "", "", np.array(found, object))


def _span(label: str) -> set[str]:
    """The levels that a label's women may have."""
    rest, ranks = label, []
    for level, pattern in _PATTERNS:
        rest, count = re.subn(pattern, " ", rest)
        ranks += [_LEVELS.index(level)] * bool(count)
    if not ranks:
        return set()
    lowest = 0 if re.search(_AND_LOWER, label) else min(ranks)
    return set(_LEVELS[lowest : None if re.search(_AND_HIGHER, rest) else max(ranks) + 1])
