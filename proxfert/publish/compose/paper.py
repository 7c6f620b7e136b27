"""A paper: methods, results, tables, figures and the record. Unless the user chose, it has the few that matter most."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

from dhs_ingest.errors import InputError
from proxfert.publish import record
from proxfert.publish.choice import USUAL_SCHEME
from proxfert.publish.compose import figures, sentences, tables, where
from proxfert.publish.compose.methods import Methods
from proxfert.publish.compose.notes import Style
from proxfert.publish.document import Block, Document, Figure, Table, Text
from proxfert.publish.exhibits import areas, charts, lists, planning, results, women
from proxfert.publish.exhibits.base import Exhibit
from proxfert.publish.maps import drawing
from proxfert.publish.shared import Row, Shared
from proxfert.publish.voice import Voice

_USUAL_DIMENSIONS = {"residence", "education", "wealth_quintile"}
_MOST_ROWS = 40
_ALWAYS = (
    *(women.WOMEN, women.ASFR, results.INPUTS, results.INDICES, charts.ASFR, charts.INDICES),
    *(planning.SCENARIOS, planning.SET_TARGETS, planning.PLANS, *charts.MAPS[:3], charts.COUNTRIES),
)
_OF_CHANGE = (
    results.CHANGE,
    results.CONCLUSIONS,
    charts.CHANGE,
    charts.CONCLUSIONS,
    charts.AGE_CHANGE,
)
_OF_ONE_SURVEY = (results.BIRTHS_AVERTED, results.GAPS, charts.BIRTHS_AVERTED, charts.GAPS)


@dataclass(frozen=True)
class _Country:
    """What is printed of a series of surveys. Countries with no subgroups share their tables, in one `group`."""

    methods: set[str]
    dimensions: set[str]
    has_change: bool
    group: str


class Paper:
    """It gathers what it prints, so that its words can be of that alone."""

    def __init__(self, shared: Shared, say: Voice, warn: Callable[[str], None]) -> None:
        self._shared, self._say, self._warn, self._choice = shared, say, warn, shared.choice
        self._scheme = self._choice.scheme or USUAL_SCHEME
        self._style = Style(self._choice.keeps_small_cells, True, self._choice.shows_intervals)
        self._countries = _countries(shared, say)
        self._outlines = drawing.outlines(shared, say, warn)
        self._printed: list[tuple[Exhibit, Sequence[Row]]] = []

    def document(self) -> Document:
        """For Word or LaTeX."""
        say, shared = self._say, self._shared
        made, drawn = self._tables(), self._figures(self._style, are_apart=False)
        if not (made or drawn):
            wanted = " or ".join(self._choice.tables) or "figures that may be shown"
            raise InputError(f"The chosen surveys have no {wanted}. Choose other tables.")
        rows = [row for _, own in self._printed for row in own]
        dimensions = [
            name for name in say.dimensions() if any(r["dimension"] == name for r in rows)
        ]
        said = list(self._results())
        methods, references = Methods(shared, say).describe(
            {
                (row[key], method)
                for row in rows
                for key in ("survey_id", "from_survey_id")
                for method in ([row["method"]] if row["method"] else self._of(row).methods)
                if row[key]
            },
            dimensions,
            {topic for exhibit, _ in self._printed for topic in exhibit.topics},
            [self._scheme],
        )
        self._warn(
            f"{len(made)} tables and {len(drawn)} figures, by {', '.join(dimensions)}. "
            "Choose with --table, --country, --method and --dimension; --table all gives every one."
        )
        sections: dict[str, Sequence[Block]] = {
            "methods": methods,
            "results": said,
            "references": references,
            "exhibits": [*made, *drawn],
            "record": [
                Text("small", line) for line in record.lines(record.entries(shared), say.words)
            ],
        }
        blocks = [
            block
            for name, own in sections.items()
            if own
            for block in (Text("heading", say(f"heading.{name}")), *own)
        ]
        return Document(
            say.words.language, blocks, {k: say(f"label.{k}") for k in ("table", "figure")}
        )

    def figures(self) -> list[Figure]:
        """Every figure, each of one dimension. One that is unreliable is drawn, and marked."""
        return self._figures(replace(self._style, is_as_dhs=False), are_apart=True)

    def _of(self, row: Row) -> _Country:
        return self._countries[self._place("series", row)]

    def _place(self, kind: str, row: Row) -> str:
        return str(self._say.surveys[row["survey_id"]][kind])

    def _grouped(
        self, exhibit: Exhibit, key: Callable[[Row], str], *, is_usual: bool
    ) -> list[list[Row]]:
        """An exhibit's rows that are to be printed, by `key` and method."""
        groups = defaultdict(list)
        asked = [areas.SMALL_AREAS] if self._choice.dimensions else []
        if is_usual and exhibit not in (*_ALWAYS, *_OF_CHANGE, *_OF_ONE_SURVEY, *asked):
            return []
        if exhibit.mart == "conclusions" and self._scheme != USUAL_SCHEME:
            return []
        is_of_places = exhibit.name in ("maps", "small_areas")
        for row in exhibit.rows(self._shared):
            own = self._of(row)
            dimensions = {"dimension": own.dimensions, "subgroup": {"total"}}.get(exhibit.per)
            if (
                row["shown_under"] in (None, *own.methods)
                and row["scheme"] in (None, self._scheme)
                and (dimensions is None or is_of_places or row["dimension"] in dimensions)
                and not (is_usual and own.has_change and exhibit in _OF_ONE_SURVEY)
            ):
                groups[key(row), row["shown_under"]].append(row)
        return [*groups.values()]

    def _tables(self) -> list[Table]:
        made = []
        for table in lists.chosen(lists.TABLES, self._choice):
            for rows in self._grouped(
                table, lambda row: self._of(row).group, is_usual=not self._choice.tables
            ):
                if isinstance(one := tables.tabulate(table, rows, self._say, self._style), Table):
                    self._printed.append((table, rows))
                    made.append((self._of(rows[0]).group, one))
        groups = [own.group for own in self._countries.values()]
        return [one for _, one in sorted(made, key=lambda pair: groups.index(pair[0]))]

    def _figures(self, style: Style, *, are_apart: bool) -> list[Figure]:
        say, is_usual = self._say, not (self._choice.tables or are_apart)
        made: dict[str, Figure] = {}
        series = {}
        for chart in lists.chosen(lists.CHARTS, self._choice):
            by = partial(self._place, "collection" if chart.span == "collection" else "series")
            for group in self._grouped(chart, by, is_usual=is_usual):
                # Countries that share their tables share one figure.
                is_shared = self._of(group[0]).group != self._place("series", group[0])
                if is_usual and is_shared != (chart.span == "collection"):
                    continue
                by_dimension = are_apart or chart.is_map or bool(self._choice.dimensions)
                for rows in self._cut(chart, group, by_dimension):
                    place = rows[0]["survey_id"], rows[0]["dimension"]
                    outline = self._outlines[place] if chart.is_map else None
                    if not isinstance(
                        one := figures.draw(chart, rows, say, style, outline), Figure
                    ):
                        continue
                    if len({row.get("label") for row in one.datasets["rows"]}) > _MOST_ROWS:
                        self._warn(
                            f"Warning: {one.name} would have over {_MOST_ROWS} rows, and is left out."
                        )
                        continue
                    while one.name in made:
                        one = replace(one, name=f"{one.name}-2")
                    made[one.name], series[one.name] = one, self._key(rows[-1])[0]
                    self._printed.append((chart, rows))
        return sorted(made.values(), key=lambda one: [*self._countries].index(series[one.name]))

    def _cut(self, chart: charts.Chart, rows: list[Row], by_dimension: bool) -> Iterator[list[Row]]:
        """A map for each survey; any other chart for the latest, and its longest span."""

        def span(row: Row) -> tuple[int, int]:
            one, other = (self._say.surveys[row[key] or row["survey_id"]] for key in _SIDES)
            return other["place"], -one["place"]

        dimensions = [*dict.fromkeys(r["dimension"] for r in rows if r["dimension"] != "total")]
        for dimension in dimensions if by_dimension and dimensions else [None]:
            own = [
                row for row in rows if dimension is None or row["dimension"] in (dimension, "total")
            ]
            if chart.span in ("series", "collection"):
                yield own
                continue
            spans = sorted({span(row) for row in own if dimension in (None, row["dimension"])})
            yield from (
                [r for r in own if span(r) == one] for one in spans[0 if chart.is_map else -1 :]
            )

    def _results(self) -> Iterator[Text]:
        """For each country and method: its longest change and its latest survey, where their tables are printed."""
        say, shared, style = self._say, self._shared, self._style
        printed = {
            (exhibit.name, self._key(row))
            for exhibit, rows in self._printed
            for row in rows
            if not isinstance(exhibit, charts.Chart)
        }

        def by_key(
            groups: Iterable[list[Row]], *names: str
        ) -> dict[tuple[str, str], list[list[Row]]]:
            found = defaultdict(list)
            for rows in groups:
                if any((name, self._key(rows[0])) in printed for name in names):
                    found[self._key(rows[0])].append(rows)
            return found

        nation = "dimension = 'total'"
        changes = by_key(sentences.comparisons(shared, "time", nation), "change", "conclusions")
        levels = by_key(sentences.levels(shared, nation), "indices")
        # The widest gap of many small areas is mostly chance.
        large = "dimension not in (select dimension from small_areas)"
        gaps = by_key(sentences.comparisons(shared, "gap", large), "gaps")
        keys, placed = {*changes, *levels, *gaps}, self._where(nation)
        keys |= {(series, "") for series in placed.keys() - {key[0] for key in keys}}
        for key in sorted(keys, key=lambda key: ([*self._countries].index(key[0]), key)):
            if key in changes:
                rows = sentences.longest(changes[key], say)
                said = sentences.on_comparison(
                    rows, say, style, gives_parts=("conclusions", key) in printed
                )
                yield from (
                    Text("subheading", say("heading.result", rows[0])),
                    Text("body", " ".join(said)),
                )
            yield from placed.pop(key[0], ())
            if key in levels:
                rows = levels[key][-1]
                said = sentences.on_level(
                    rows, say, style, gives_averted=("births_averted", key) in printed
                )
                yield from (
                    Text("subheading", say("heading.result", rows[0])),
                    Text("body", " ".join(said)),
                )
            if said := self._on_gaps(gaps.get(key, [])):
                yield Text("body", " ".join(said))
        yield from self._warnings()

    def _where(self, test: str) -> dict[str, list[Text]]:
        """For each country, on the longest change that is printed by age."""
        printed = {
            tuple(row[side] for side in _SIDES)
            for exhibit, rows in self._printed
            for row in rows
            if exhibit.name == charts.AGE_CHANGE.name
        }
        found = defaultdict(list)
        for rows in where.changes(self._shared, test):
            if tuple(rows[0][side] for side in _SIDES) in printed:
                found[self._place("series", rows[0])].append(rows)
        longest = {series: sentences.longest(own, self._say) for series, own in found.items()}
        return {
            series: [
                Text("subheading", self._say("heading.where", rows[0])),
                Text("body", " ".join(said)),
            ]
            for series, rows in longest.items()
            if (said := where.on_change(rows, self._say))
        }

    def _key(self, row: Row) -> tuple[str, str]:
        return self._place("series", row), row["method"]

    def _on_gaps(self, gaps: list[list[Row]]) -> list[str]:
        """The widest gap of each dimension, in the latest survey."""
        totals = [rows[-1] for rows in gaps if rows[0]["dimension"] in self._of(rows[0]).dimensions]
        latest = max((self._say.surveys[row["survey_id"]]["place"] for row in totals), default=0)
        widest = {
            row["dimension"]: row
            for row in sorted(totals, key=lambda row: abs(row["births"] or 0))
            if self._say.surveys[row["survey_id"]]["place"] == latest
            and row["births"] is not None
            and not self._style.hides(row["reliability"])
        }
        ordered = (widest[name] for name in self._say.dimensions() if name in widest)
        return [text for row in ordered for text in sentences.on_total(row, "gap", self._say)]

    def _warnings(self) -> Iterator[Text]:
        printed = {
            (row["survey_id"], dimension, method)
            for _, rows in self._printed
            for row in rows
            for dimension in (None, row["dimension"])
            for method in (None, row["method"])
        }
        has_calendar = any("discontinuation" in exhibit.topics for exhibit, _ in self._printed)
        said = dict.fromkeys(
            text
            for row, text in sentences.warnings(self._shared, self._say)
            if (row["survey_id"], row["dimension"], row["method"]) in printed
            and (has_calendar or row["subject"] != "calendar")
        )
        if said:
            yield from (
                Text("subheading", self._say("heading.warnings")),
                Text("body", " ".join(said)),
            )


_SIDES = ("from_survey_id", "survey_id")


def _countries(shared: Shared, say: Voice) -> dict[str, _Country]:
    """Unless the user chose, a country gets its lead method and the usual dimensions."""
    found: dict[str, list[Row]] = defaultdict(list)
    for row in shared.rows("""
        select distinct survey_place, survey_id, method, dimension, survey_id in (
            select to_survey_id from decomposition where comparison = 'time' and births is not null
        ) as has_change
        from indices join survey_places using (survey_id) order by all
    """):
        found[say.surveys[row["survey_id"]]["series"]].append(say.surveys[row["survey_id"]] | row)
    if not found:
        raise InputError("There are no results to write. Load some with `proxfert build PATH`.")
    alone = Counter(
        rows[0]["collection"]
        for rows in found.values()
        if {r["dimension"] for r in rows} == {"total"}
    )
    countries = {}
    for series, rows in found.items():
        dimensions, collection = {row["dimension"] for row in rows}, rows[0]["collection"]
        is_shared = dimensions == {"total"} and alone[collection] > 1
        if not shared.choice.dimensions and dimensions & _USUAL_DIMENSIONS:
            dimensions &= {"total", *_USUAL_DIMENSIONS}
        countries[series] = _Country(
            {row["method" if shared.choice.methods else "lead_method"] for row in rows},
            dimensions,
            any(row["has_change"] for row in rows),
            f"collection {collection}" if is_shared else series,
        )
    return defaultdict(lambda: _Country(set(), set(), False, ""), countries)
