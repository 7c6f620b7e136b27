"""DHS's GPS file: the place of each cluster. Its table has the coordinates, so its shapes are not read."""

import re
from collections import Counter
from dataclasses import dataclass

from dhs_ingest import numerals
from dhs_ingest.errors import InputError
from dhs_ingest.formats.dataset import Dataset

NEEDED = frozenset({"dhsclust", "latnum", "longnum"})
COLUMNS = NEEDED | {"dhscc", "dhsyear", "source", "urban_rura"}
_NEAR_ZERO = 0.01  # Degrees. DHS puts a cluster with no known place at 0, 0.
_YEAR = re.compile(r"\d{4}([.,]0*)?")
_AGAIN = "Download the GPS file again."


@dataclass(frozen=True)
class Cluster:
    """One with no known place has no coordinates. `residence` is as v025 codes it."""

    cluster: int
    longitude: float | None
    latitude: float | None
    residence: int | None


@dataclass(frozen=True)
class Places:
    """A GPS file's survey, as far as it names it, and its clusters."""

    country_code: str | None
    year: int | None
    clusters: list[Cluster]


def read(dataset: Dataset) -> Places:
    """Raises unless it is of one survey, with each cluster once and in degrees."""
    columns = {name: dataset.table[name].to_pylist() for name in COLUMNS if dataset.has(name)}
    rows = [
        dict.fromkeys(COLUMNS, "")
        | {name: "" if own[at] is None else str(own[at]).strip() for name, own in columns.items()}
        for at in range(dataset.table.num_rows)
    ]
    surveys = {(row["dhscc"].upper(), numerals.parse(row["dhsyear"])) for row in rows}
    if len(surveys) != 1:
        raise InputError(
            f"{dataset.name} has the clusters of {len(surveys)} surveys. Give each survey's own GPS file."
        )
    clusters = [
        _cluster(row, f"{dataset.name}, row {dataset.line(at)}") for at, row in enumerate(rows)
    ]
    [(number, times)] = Counter(one.cluster for one in clusters).most_common(1)
    if times > 1:
        raise InputError(f"{dataset.name} has cluster {number} twice. {_AGAIN}")
    [(country_code, year)] = surveys
    return Places(country_code or None, round(year) if year else None, clusters)


def _cluster(row: dict[str, str], place: str) -> Cluster:
    for name in ("latnum", "longnum", "dhsyear"):
        is_read = numerals.parse(row[name]) is not None and (
            name != "dhsyear" or _YEAR.fullmatch(row[name])
        )
        if not (is_read or numerals.is_missing(row[name])):
            raise InputError(f"{place}: {name.upper()} cannot be '{row[name]}'. {_AGAIN}")
    number, x, y = (numerals.parse(row[name]) for name in ("dhsclust", "longnum", "latnum"))
    if number is None or not number.is_integer() or not 0 <= number < 2**31:
        raise InputError(f"{place} has no cluster's number in DHSCLUST. {_AGAIN}")
    if abs(x or 0) > 180 or abs(y or 0) > 90:
        raise InputError(f"{place}: LATNUM and LONGNUM are not in degrees. {_AGAIN}")
    if x is None or y is None or row["source"].upper() == "MIS" or max(abs(x), abs(y)) < _NEAR_ZERO:
        x = y = None
    return Cluster(int(number), x, y, {"U": 1, "R": 2}.get(row["urban_rura"][:1].upper()))
