"""The charts as a journal's figures: one column wide, with no title inside, each with its caption and data."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, product
from typing import Any

import pyarrow as pa
import vl_convert
from duckdb import DuckDBPyConnection

from proxfert.publish import glossary, maps, methods_text, selection
from proxfert.publish.charts.shapes import Chart
from proxfert.publish.tables.layout import ORIGIN

Row = dict[str, Any]

WIDTH_POINTS, _FONT_POINTS = 250, 7  # 88 mm.
_HELPERS = {"subgroup", "place", "place_in_bar", "rank", "printed"}
_MOST_SUBGROUPS = 40


@dataclass(frozen=True)
class Figure:
    """`name` is safe as a file's."""

    name: str
    caption: str
    rows: list[Row]
    spec: dict[str, Any]

    @cached_property
    def svg(self) -> str:
        """Its units are points."""
        return vl_convert.vegalite_to_svg(self.spec, allowed_base_urls=[])

    def png(self, dots_per_inch: int) -> bytes:
        """With its resolution recorded."""
        return vl_convert.svg_to_png(self.svg, ppi=dots_per_inch)

    def pdf(self) -> bytes:
        """With its fonts embedded."""
        return vl_convert.svg_to_pdf(self.svg)

    def data(self) -> pa.Table:
        """The rows that it draws."""
        return pa.Table.from_pylist(
            [{k: v for k, v in row.items() if k not in _HELPERS} for row in self.rows]
        )


def compose(
    connection: DuckDBPyConnection,
    charts: Sequence[Chart],
    results: list[Row],
    choice: selection.Choice,
    say: Callable[[str], None],
) -> Iterator[Figure]:
    """For each series, method and dimension of `results`: the latest survey, and the longest span of change."""
    mapped = maps.of_surveys(connection, choice.boundaries, say)
    surveys = selection.rows(
        connection,
        f"select *, country || {ORIGIN} as series from surveys join years using (survey_id) "
        "order by survey_year, survey_id",
    )
    options = {row["method"]: row for row in selection.rows(connection, "from method_options")}
    words = _Words(
        {row["survey_id"]: row for row in surveys}, options, selection.dimension_names(connection)
    )
    scheme = choice.scheme or glossary.USUAL_SCHEME
    taken: set[str] = set()
    for chart in charts:
        if not choice.wants(chart.group, chart.mart):
            continue
        rows = [
            r
            for r in selection.rows(connection, f"from ({chart.query}) order by all")
            if r.get("scheme", scheme) == scheme
        ]
        for own in _charted(chart, rows, results, words.surveys):
            outline = mapped.get(own[0]["survey_id"], {}) if chart.is_map else {}
            name = words.file_name(chart, own, taken)
            if len({row.get("label") for row in own}) > _MOST_SUBGROUPS:
                say(f"Warning: {name} would have over {_MOST_SUBGROUPS} rows, and is left out.")
                continue
            datasets = {"rows": own, "areas": outline.get("areas", [])}
            spec = chart.sized(_FONT_POINTS, WIDTH_POINTS) | {
                "datasets": datasets,
                "background": "white",
            }
            yield Figure(
                name,
                " ".join(filter(None, [words.caption(chart, own), outline.get("note")])),
                own,
                spec,
            )


def _charted(
    chart: Chart, rows: list[Row], results: list[Row], surveys: dict[str, Row]
) -> Iterator[list[Row]]:
    """The rows of each figure that a chart gives."""
    seen = set()
    for series, group in groupby(results, key=lambda result: result["series"]):
        wanted = list(group)
        [collection] = {
            one["collection"] for one in surveys.values() if one["series"] == series
        } or {None}
        key, value = (
            ("collection", collection) if chart.span == "collection" else ("series", series)
        )
        of_series = [row for row in rows if surveys[row["survey_id"]][key] == value]
        dimensions = (
            sorted({one["dimension"] for one in wanted} - {"total"})
            if chart.per == "dimension"
            else []
        )
        for method, dimension in product(
            sorted({one["method"] for one in wanted}), dimensions or ["total"]
        ):
            own = [
                row
                for row in of_series
                if row.get("method", method) == method
                and row.get("dimension", "total") in (dimension, "total")
            ]
            for one in _by_survey(chart, own, dimension, surveys):
                if (
                    identity := (id(one[0]), id(one[-1]), len(one))
                ) not in seen:  # As for another method.
                    seen.add(identity)
                    yield one


def _by_survey(
    chart: Chart, rows: list[Row], dimension: str, surveys: dict[str, Row]
) -> list[list[Row]]:
    """A map for each survey; any other chart for the latest, and its longest span."""

    def key(row: Row) -> tuple[int, int]:
        order = list(surveys).index
        return order(row["survey_id"]), -order(row.get("from_survey_id") or row["survey_id"])

    keys = sorted({key(row) for row in rows if row.get("dimension", dimension) == dimension})
    if chart.span in ("series", "collection"):
        return [rows] * bool(keys)
    return [
        [row for row in rows if key(row) == one] for one in (keys if chart.is_map else keys[-1:])
    ]


@dataclass(frozen=True)
class _Words:
    surveys: dict[str, Row]
    options: dict[str, Row]
    dimensions: dict[str, str]

    def place(self, chart: Chart, rows: list[Row]) -> tuple[str, list[str]]:
        """The country, and the years of the surveys."""
        ids = {row.get(key) for row in rows for key in ("survey_id", "from_survey_id")}
        own = [survey for key, survey in self.surveys.items() if key in ids]
        if chart.span == "collection":
            return "Simulated countries" if own[0]["is_simulated"] else "All countries", []
        return " and ".join(dict.fromkeys(one["series"] for one in own)), [
            one["years"] for one in own
        ]

    def file_name(self, chart: Chart, rows: list[Row], taken: set[str]) -> str:
        country, years = self.place(chart, rows)
        parts = [country, *years[-1:], chart.name, *_dimension_of(rows), rows[0].get("method", "")]
        plain = unicodedata.normalize("NFKD", " ".join(parts)).encode("ascii", "ignore").decode()
        name = re.sub("[^a-z0-9]+", "-", plain.lower()).strip("-")[:100]
        while name in taken:
            name += "-2"
        taken.add(name)
        return name

    def caption(self, chart: Chart, rows: list[Row]) -> str:
        country, years = self.place(chart, rows)
        by = "".join(f", by {self.dimensions[name].lower()}" for name in _dimension_of(rows))
        when = (" to " if chart.span == "pair" else ", ").join(years)
        said = [
            f"{chart.title}. {', '.join(filter(None, [country, when]))}. {chart.population}{by}.",
            chart.caption,
        ]
        if method := rows[0].get("method"):
            said.append(f"Method: {methods_text.name_of(self.options[method])}.")
        if scheme := rows[0].get("scheme"):
            said.append(glossary.SCHEME_NOTES[scheme])
        marks = {glossary.MARKS.get(row["reliability"]) for row in rows}
        flags = {flag for row in rows for flag in row["flags"].split(",")}
        said += [note for note in glossary.MARK_NOTES if note[0] in marks]
        said += ["Abortion was not measured."] * ("abortion_not_measured" in flags)
        said += [text for flag, text in glossary.READERS_FLAGS.items() if flag in flags]
        sources = dict.fromkeys(glossary.source_of(self.surveys[row["survey_id"]]) for row in rows)
        return " ".join([*said, f"Source: {'; '.join(sources)}."])


def _dimension_of(rows: list[Row]) -> list[str]:
    return sorted({row.get("dimension", "total") for row in rows} - {"total"})
