"""Which survey a file belongs to, and whether it is a national one."""

import datetime
import re
from dataclasses import dataclass

import numpy as np

from dhs_ingest.files.names import dhs_name
from dhs_ingest.formats.dataset import Dataset
from dhs_ingest.options import Options

_INDIA = "IA"
# No survey of a phase began later, so a conversion that passes this was not needed.
_LAST_YEAR_OF_PHASE = {4: 2006, 5: 2011, 6: 2016, 7: 2021}


@dataclass(frozen=True)
class Identity:
    """A survey's country, DHS phase, year, and the Gregorian CMC of its first and last interview."""

    country_code: str | None
    phase: int | None
    survey_year: int | None = None
    first_month: int | None = None
    last_month: int | None = None


def year_of(month: float) -> int:
    """The year of a century-month code."""
    return 1900 + (int(month) - 1) // 12


def variable(dataset: Dataset, number: str) -> str:
    """The name of a variable that the women's and the household recode both have."""
    return f"hv{number}" if dataset.has("hv005") else f"v{number}"


def identify(dataset: Dataset, file_name: str, options: Options) -> Identity:
    """Take the country from the data, else the given id, else a DHS file name."""
    country, phase = country_and_phase(dataset, file_name, options.survey_id)
    if not dataset.has(date := variable(dataset, "008")):
        return Identity(country, phase)
    months = dataset.numbers(date)
    first, last = int(np.nanmin(months)), int(np.nanmax(months))
    return dated(country, phase, first, last, options, options.survey_id)


def year_in(survey_id: str | None) -> int | None:
    """The year in an id such as KE2014."""
    named = re.search("(?<![0-9])(19|20)[0-9]{2}(?![0-9])", survey_id or "")
    return int(named[0]) if named else None


def dated(
    country: str | None,
    phase: int | None,
    first: int,
    last: int,
    options: Options,
    survey_id: str | None,
) -> Identity:
    """A survey whose first and last interviews have these dates, in its country's calendar.

    Dates that agree with the year in the survey's id are Gregorian already.
    """
    shift = sum(
        calendar.months_to_add
        for calendar in options.calendars
        if calendar.country_code == country and calendar.first_cmc <= first <= calendar.last_cmc
    )
    if year_of(first + shift) > _LAST_YEAR_OF_PHASE.get(phase or 0, datetime.date.today().year):
        shift = min(shift, 0)  # The dates are Gregorian already.
    named = year_in(survey_id)
    if (
        named
        and named <= datetime.date.today().year
        and year_of(first) - 1 <= named <= year_of(last) + 1
    ):
        shift = 0
    first, last, year = first + shift, last + shift, year_of(first + shift)
    for known in options.rounds:
        if known.country_code == country and known.first_year <= year <= known.last_year:
            year = known.survey_year
    if shift:  # A local month straddles two Gregorian ones.
        first = min(last, max(first, 12 * (year - 1900) + 1))
    return Identity(country, phase, year, first, last)


def country_in(survey_id: str) -> str | None:
    """The country code of an id that starts with one and a year."""
    return survey_id[:2] if re.match("[A-Z]{2}[0-9]{4}", survey_id) else None


def country_and_phase(
    dataset: Dataset, file_name: str, survey_id: str | None
) -> tuple[str | None, int | None]:
    """DHS-I has no digit in its v000, and a 0 in its file names."""
    if dataset.has(column := variable(dataset, "000")):
        code = dataset.table[column].drop_null()[0].as_py().strip().upper()
        if re.match("[A-Z]{2}", code):
            digit = code[2:3] or "1"
            return code[:2], max(1, int(digit)) if digit in "0123456789" else None
    if country := country_in(survey_id or ""):
        return country, None
    if match := dhs_name(file_name):
        digit = match["version"][0]
        return match["country"], max(1, int(digit)) if digit.isdecimal() else None
    return None, None


def indian_state(dataset: Dataset, file_name: str) -> str | None:
    """The state, if the file is one of those that India's early surveys have for each."""
    if country_and_phase(dataset, file_name, None)[0] != _INDIA:
        return None
    region = next(filter(dataset.has, ("v024", "v101")), None)
    codes = dataset.table[region].unique().drop_null().to_pylist() if region else []
    name = dhs_name(file_name)
    own_name = name["country"] if name and name["country"] != _INDIA else None
    if region and len(codes) == 1:
        return dataset.labels.get(region, {}).get(codes[0]) or own_name or f"state {codes[0]}"
    return own_name
