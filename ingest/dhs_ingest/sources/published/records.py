"""Published values into the records of a summary table."""

import re
from collections import defaultdict
from collections.abc import Iterator

from dhs_ingest.errors import InputError, OtherFileError
from dhs_ingest.formats.dataset import Dataset, Note
from dhs_ingest.sources.dhs import words
from dhs_ingest.sources.published import indicators, layouts
from dhs_ingest.sources.published.indicators import Indicator
from dhs_ingest.sources.published.layouts import Value
from dhs_ingest.sources.tables import ages, columns
from dhs_ingest.sources.tables.columns import Column
from dhs_ingest.sources.tables.records import Cell, Record
from dhs_ingest.text import fold

_DIMENSION_OF_LABELS = {"v025": "residence", "v106": "education", "v190": "wealth_quintile"}
_MOST_NAMED = 6
_SMALL_PAGES = (100, 500)

# The country, years and kind of a survey, a dimension and a category.
Domain = tuple[str, str, str, str, str]
Figures = dict[tuple[str, int | None], Value]


def read(dataset: Dataset) -> tuple[list[Record], list[Note]]:
    """A record for each subgroup, and for each of its age groups; and what was not read."""
    domains: dict[Domain, Figures] = defaultdict(dict)
    unused: dict[str, None] = {}
    for value in sorted(layouts.values(dataset), key=lambda value: value.order):
        indicator = indicators.find(value.indicator_id, value.indicator)
        if indicator is None:
            unused[value.indicator] = None
        elif placed := _placed(value, indicator):
            subgroup, age = placed
            own = domains[value.country, value.years, value.kind, *subgroup]
            if (first := own.setdefault((indicator.figure, age), value)).text != value.text:
                raise InputError(
                    f"{value.place}: {value.text} is a second figure for '{value.indicator}', "
                    f"after {first.text} in {first.place}. Keep the one for the usual period."
                )
    names = ", ".join(f"'{name}'" for name in list(unused)[:_MOST_NAMED])
    names += f" and {len(unused) - _MOST_NAMED} more" if len(unused) > _MOST_NAMED else ""
    kept = {domain: own for domain, own in domains.items() if _is_of_women(domain[3], own)}
    records = [record for domain in kept for record in _records(domain, kept)]
    if not records:
        raise OtherFileError(
            f"{dataset.name} has none of the indicators that the model needs"
            f"{f', only {names}' if names else ''}. Download these: {indicators.to_download(set())}."
        )
    detail = f"{dataset.name}: not needed, and so not read: {names}."
    return records, [*[Note("indicator_not_read", detail)] * bool(unused), *_if_cut(dataset)]


def _if_cut(dataset: Dataset) -> Iterator[Note]:
    """The API's JSON says how many pages there are, and its CSV does not."""
    rows = dataset.table.num_rows
    is_page = rows in _SMALL_PAGES or rows % 1000 == 0
    if (
        is_page
        and "indicatorid" in map(fold, dataset.header)
        and ".json" not in dataset.name.lower()
    ):
        detail = (
            f"{dataset.name} has exactly {rows:,} rows, as a page of DHS's API has, so figures may "
            "be missing. Ask again for fewer surveys, or with f=json, which tells of further pages."
        )
        yield Note("cut_at_page_size", detail, "warning")


def _placed(value: Value, indicator: Indicator) -> tuple[tuple[str, str], int | None] | None:
    """The subgroup and the age group; None for a breakdown that the model has no use for."""
    heading, age = fold(value.heading), ages.group_of(value.group)
    is_married = indicator.figure == "married_percent"  # Only its shares by age give Cm.
    if age and (heading.startswith("age") or not heading):
        return (("total", "total"), age) if is_married and "months" not in heading else None
    if is_married or heading.startswith("age"):
        return None
    if not value.group or fold(value.group).startswith("total"):
        return (("total", "total"), indicator.age) if layouts.is_total(value.group) else None
    return (_dimension(value), value.group), indicator.age


def _dimension(value: Value) -> str:
    if value.heading:
        return "_".join(re.findall(r"\w+", value.heading.lower())) or "region"
    known = (
        name
        for variable, name in _DIMENSION_OF_LABELS.items()
        if words.standard_code(variable, value.group) is not None
    )
    return next(known, "region")  # Some regions have no heading.


def _is_of_women(dimension: str, figures: Figures) -> bool:
    """A group such as a child's sex has a duration, and no fertility."""
    has_rates = any(name in ("tfr", "asfr_per_1000") for name, _ in figures)
    return has_rates or dimension in ("total", *columns.DIMENSIONS)


def _records(domain: Domain, domains: dict[Domain, Figures]) -> list[Record]:
    country, years, kind, dimension, category = domain
    bare = category.lstrip(". ")  # Dots mark a region inside another, which may have its name.
    keys = {"country": country, "year": years, "kind": kind or "DHS", "dimension": dimension}
    is_namesake = bare != category and (*domain[:4], bare) in domains
    keys["category"] = f"{bare} (part)" if is_namesake else bare
    figures = domains[domain]
    by_age: dict[int | None, Record] = {}
    for (name, age), value in figures.items():
        if age and not ages.are_whole({at for other, at in figures if other == name and at}):
            continue
        is_percent = columns.RANGES[name][1] == 100
        own = keys | ({"age_group": f"{age}-{age + 4}"} if age else {})
        cells = {key: Cell(text, Column(key), value.place) for key, text in own.items() if text}
        text = _signed(value.text) if is_percent else value.text
        record = by_age.setdefault(age, Record(value.row, cells))
        record.cells[name] = Cell(text, Column(name), value.place)
    return list(by_age.values())


def _signed(text: str) -> str:
    """With a percent sign, so that a small percentage is not taken for a proportion."""
    return re.sub(r"(?<=[0-9])(?=\)?$)", "%", text)
