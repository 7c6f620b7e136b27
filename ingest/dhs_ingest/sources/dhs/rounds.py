"""Splits a file that holds several surveys: appended rounds, or the years of a continuous one."""

from collections.abc import Callable, Sequence

import numpy as np
import pyarrow.compute as pc

from dhs_ingest.errors import InputError
from dhs_ingest.formats.dataset import Dataset
from dhs_ingest.options import Round
from dhs_ingest.sources.dhs.identity import country_and_phase, variable

_SHORTEST_BREAK_MONTHS = 4
_LONGEST_PAUSE_MONTHS = 24
_LONGEST_FIELDWORK_MONTHS = 36
_LONGEST_PAUSE_IN_CLUSTER_MONTHS = 6
_SHARE_OF_CLUSTERS_MET_AGAIN = 0.25
_SHARE_OF_REGIONS_IN_A_YEAR = 0.8
_WEIGHT_ROUNDING = 1e-4


def split(dataset: Dataset, file_name: str, known: Sequence[Round]) -> list[Dataset]:
    """The surveys in a recode. Fieldwork that paused is one survey."""
    if len(parts := _by(dataset, _recode_codes(dataset))) > 1:
        return [survey for part in parts for survey in split(part, file_name, known)]
    if not dataset.has(date := variable(dataset, "008")):
        return [dataset]
    months = dataset.numbers(date)
    months = np.nan_to_num(months, nan=np.nanmin(months))
    country, _ = country_and_phase(dataset, file_name, None)
    years = (months - 1) // 12 + 1900
    listed = np.zeros(len(years))
    for one in (one for one in known if one.country_code == country):
        listed[(one.first_year <= years) & (years <= one.last_year)] = one.survey_year
    if listed.all() and not _revisited_clusters(dataset, listed):
        return _by(dataset, listed)
    if len(parts := _at_breaks(dataset, months)) > 1:
        return [survey for part in parts for survey in split(part, file_name, known)]
    return _by_year_if_continuous(dataset, months, years)


def _by(dataset: Dataset, groups: np.ndarray) -> list[Dataset]:
    names = np.unique(groups)
    return [dataset.keeping(groups == name) for name in names] if len(names) > 1 else [dataset]


def _recode_codes(dataset: Dataset) -> np.ndarray:
    """A number for each value of v000. A row that lacks one goes with the first."""
    if not dataset.has(column := variable(dataset, "000")):
        return np.zeros(1)
    codes = pc.utf8_upper(pc.utf8_trim_whitespace(dataset.table[column]))
    names = pc.unique(codes).drop_null().sort()
    return np.asarray(pc.index_in(codes, names).fill_null(0).to_numpy())


def _clusters(dataset: Dataset) -> np.ndarray | None:
    for column in filter(dataset.has, (variable(dataset, "021"), variable(dataset, "001"))):
        clusters: np.ndarray = np.nan_to_num(dataset.numbers(column))
        if clusters.min() < clusters.max():
            return clusters
    return None


def _at_breaks(dataset: Dataset, months: np.ndarray) -> list[Dataset]:
    """Split at the first break in the interviews that parts two samples."""
    worked = np.unique(months)
    clusters, weights = _clusters(dataset), dataset.numbers(variable(dataset, "005"))
    for at in np.flatnonzero(np.diff(worked) >= _SHORTEST_BREAK_MONTHS):
        is_later, gap = months > worked[at], worked[at + 1] - worked[at]
        sides = (~is_later, is_later)
        # A few interviews long after the rest are call-backs, or mistyped dates.
        is_sizeable = min(side.mean() for side in sides) > 0.02
        longest = _LONGEST_FIELDWORK_MONTHS if is_normalised(weights) else _LONGEST_PAUSE_MONTHS
        if is_sizeable and (
            gap > longest
            or all(is_normalised(weights[side]) and np.ptp(weights[side]) for side in sides)
            or (clusters is not None and _share_clusters(*(clusters[side] for side in sides)))
        ):
            return _by(dataset, is_later)
    return [dataset]


def is_normalised(weights: np.ndarray) -> bool:
    """DHS scales each survey's weights to a mean of one, or of a million."""
    return any(abs(weights.mean() / unit - 1) < _WEIGHT_ROUNDING for unit in (1, 1e6))


def _share_clusters(one: np.ndarray, other: np.ndarray) -> bool:
    """Every round numbers its clusters from 1."""
    first, second = np.unique(one), np.unique(other)
    return len(np.intersect1d(first, second)) > min(len(first), len(second)) / 2


def _revisited_clusters(dataset: Dataset, groups: np.ndarray) -> bool:
    """Whether, within the groups, many clusters were visited again half a year later."""
    months = dataset.numbers(variable(dataset, "008"))
    clusters = _clusters(dataset)
    if clusters is None or np.nanmax(months) - np.nanmin(months) < _LONGEST_PAUSE_IN_CLUSTER_MONTHS:
        return False
    order = np.lexsort((months, clusters, groups))
    is_same = (np.diff(clusters[order]) == 0) & (np.diff(groups[order]) == 0)
    returns = is_same & (np.diff(months[order]) >= _LONGEST_PAUSE_IN_CLUSTER_MONTHS)
    return bool(returns.sum() > _SHARE_OF_CLUSTERS_MET_AGAIN * (1 + np.count_nonzero(~is_same)))


def _by_year_if_continuous(
    dataset: Dataset, months: np.ndarray, years: np.ndarray
) -> list[Dataset]:
    first, last = np.percentile(months, [1, 99])
    steps = np.diff(np.unique(months[(first <= months) & (months <= last)]))
    has_one_pause = np.count_nonzero(steps >= _SHORTEST_BREAK_MONTHS) == 1
    is_long = steps.sum() - has_one_pause * steps.max(initial=0) >= _LONGEST_FIELDWORK_MONTHS
    if not is_long and not _revisited_clusters(dataset, np.zeros(len(months))):
        return [dataset]
    parts = _by(dataset, years)
    if _revisited_clusters(dataset, years) or not all(map(_is_national(dataset), parts)):
        sign = f"span {last - first:.0f} months" if is_long else "return to the same clusters"
        raise InputError(
            f"{dataset.name} pools several surveys (its interviews {sign}), and nothing shows "
            "where one ends. Save each survey as a file of its own."
        )
    return parts


def _is_national(whole: Dataset) -> Callable[[Dataset], bool]:
    region = next(filter(whole.has, ("v024", "v101")), None)

    def regions(dataset: Dataset) -> int:
        return int(pc.count_distinct(dataset.table[region]).as_py()) if region else 1

    return lambda part: regions(part) >= _SHARE_OF_REGIONS_IN_A_YEAR * regions(whole)
