"""Value labels in a file of several countries, which has only one set for them all."""

from collections import Counter
from dataclasses import replace

from dhs_ingest.formats.dataset import Dataset, Note
from dhs_ingest.sources.dhs.identity import country_and_phase

# Regions, religion and ethnicity. Variables that start with s are each country's own, too.
_NATIONAL = frozenset({"v024", "v101", "v130", "v131", "v139"})


def without_borrowed_labels(surveys: list[Dataset]) -> list[Dataset]:
    """Appending keeps the first file's labels. So a code that two countries use has no known name."""
    countries = [country_and_phase(survey, "", None)[0] for survey in surveys]
    if len(set(countries)) < 2:
        return surveys
    whole, labels = surveys[0], dict(surveys[0].labels)
    dropped = []
    for column in sorted(labels.keys() - whole.worded):
        if column not in _NATIONAL and not column.startswith("s"):
            continue
        used = {
            (country, code)
            for country, survey in zip(countries, surveys, strict=True)
            for code in survey.table[column].drop_null().unique().to_pylist()
        }
        users = Counter(code for _, code in used)
        if any(users[code] > 1 for code in labels[column]):
            del labels[column]
            dropped.append(column)
    if not dropped:
        return surveys
    detail = (
        f"{whole.name} holds several countries, with one set of labels for {', '.join(dropped)}. "
        "Their categories go by their codes, so that none takes another country's name. For the "
        "names, load each survey from its own file."
    )
    note = Note("labels_of_another_country", detail, "warning")
    return [replace(survey, labels=labels).noting(note) for survey in surveys]
