"""Which survey a file belongs to."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from dhs_ingest.errors import InputError
from dhs_ingest.files.names import dhs_name
from dhs_ingest.formats.dataset import Dataset
from dhs_ingest.options import Calendar
from dhs_ingest.sources.dhs.recodes import numbers

_LONGEST_PAUSE_MONTHS = 12
_LONGEST_FIELDWORK_MONTHS = 36
_LONGEST_PAUSE_IN_CLUSTER_MONTHS = 6


@dataclass(frozen=True)
class Identity:
    """A survey's country, DHS phase, and the Gregorian CMC of its first interview."""

    country_code: str | None
    phase: int | None
    first_month: int | None

    @property
    def year(self) -> int | None:
        """The year in which interviews began."""
        return None if self.first_month is None else 1900 + (self.first_month - 1) // 12


def identify(
    dataset: Dataset, file_name: str, calendars: Sequence[Calendar], survey_id: str | None
) -> Identity:
    """Take the country from the data, else the given id, else a DHS file name."""
    prefix = "hv" if dataset.has("hv005") else "v"
    country, phase = _recode_code(dataset, f"{prefix}000"), None
    if country:
        phase = int(country[2]) if country[2:3].isdecimal() else None
    elif survey_id and re.match(r"[A-Z]{2}[0-9]{4}", survey_id):
        country = survey_id
    elif match := dhs_name(file_name):
        country, phase = match["country"], int(match["version"][0])
    country = country[:2] if country else None
    if not dataset.has(f"{prefix}008"):
        return Identity(country, phase, None)
    first = _first_month(dataset, f"{prefix}008")
    _refuse_revisited_clusters(dataset)
    shift = sum(
        calendar.months_to_add
        for calendar in calendars
        if calendar.country_code == country and calendar.first_cmc <= first <= calendar.last_cmc
    )
    return Identity(country, phase, first + shift)


def _recode_code(dataset: Dataset, column: str) -> str | None:
    if not dataset.has(column):
        return None
    stored = dataset.table[column].unique().drop_null().to_pylist()
    codes = sorted({code.strip().upper() for code in stored})
    if len(codes) > 1:
        raise _pooled(dataset, f"{column} has the values {', '.join(codes[:5])}")
    return codes[0] if re.match("[A-Z]{2}", codes[0]) else None


def _first_month(dataset: Dataset, column: str) -> int:
    months = np.unique(numbers(dataset, column))
    months = months[~np.isnan(months)]
    pause, span = np.diff(months).max(initial=0), months[-1] - months[0]
    if pause >= _LONGEST_PAUSE_MONTHS or span >= _LONGEST_FIELDWORK_MONTHS:
        raise _pooled(dataset, f"interviews span {span:.0f} months, with a gap of {pause:.0f}")
    return int(months[0])


def _refuse_revisited_clusters(dataset: Dataset) -> None:
    """Yearly rounds can share a v000 and follow closely, but they number their clusters alike."""
    cluster = next(filter(dataset.has, ("v021", "v001")), None)
    if cluster is None:
        return
    visits = dataset.table.group_by([cluster, "v008"]).aggregate([]).drop_null()
    visits = visits.sort_by([(cluster, "ascending"), ("v008", "ascending")])
    clusters, months = (visits[name].to_numpy() for name in (cluster, "v008"))
    returns = (np.diff(clusters) == 0) & (np.diff(months) >= _LONGEST_PAUSE_IN_CLUSTER_MONTHS)
    if returns.sum() > len(np.unique(clusters)) / 4:
        raise _pooled(dataset, f"{returns.sum():,} clusters were visited again half a year later")


def _pooled(dataset: Dataset, sign: str) -> InputError:
    return InputError(
        f"{dataset.name} pools several surveys ({sign}). Save each survey as a file of its own."
    )
