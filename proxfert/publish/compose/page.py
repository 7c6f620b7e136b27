"""The report. Everything that a reader can choose is composed here, and filed under her choices."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any

from proxfert.publish import record
from proxfert.publish.compose import figures, methods, notes, sentences, tables, where
from proxfert.publish.compose.notes import Style
from proxfert.publish.document import Absent, Block, Text
from proxfert.publish.exhibits import areas, births, charts, layout, planning, results, women
from proxfert.publish.exhibits.base import Exhibit, completed, in_order
from proxfert.publish.maps import drawing
from proxfert.publish.shared import Row, Shared
from proxfert.publish.voice import Voice, capital
from proxfert.publish.words import english

SCHEMES = ("log_mean", "bongaarts_potter")
# The earlier survey, the subgroup or the dimension, the method and the scheme. Each is empty where it does not matter.
Choices = tuple[str, str, str, str]
Filed = dict[Choices, Sequence[Block | Absent]]


@dataclass(frozen=True)
class Section:
    """`texts` name the sentences that stand first. Of several charts, the reader chooses one."""

    id: str
    charts: Sequence[Exhibit] = ()
    tables: Sequence[Exhibit] = ()
    texts: Sequence[str] = ()
    is_open: bool = False


_NO_CHANGE = ["no_change"]
PARTS = {
    "change": (
        Section(
            "conclusions", [charts.CONCLUSIONS], [results.CONCLUSIONS], _NO_CHANGE, is_open=True
        ),
        Section("change", [charts.CHANGE], [results.CHANGE], _NO_CHANGE, is_open=True),
        Section(
            "where",
            [charts.AGE_CHANGE],
            [births.AGE_CHANGE, births.ORDER_CHANGE, births.FAMILY_BUILDING],
            is_open=True,
        ),
        Section("waterfall", [charts.WATERFALL], texts=_NO_CHANGE),
        Section("composition", [charts.COMPOSITION], [results.COMPOSITION]),
        Section("trends", [charts.TRENDS]),
        Section("countries", [charts.COUNTRIES]),
    ),
    "level": (
        Section("indices", [charts.INDICES], [results.INDICES, results.INPUTS], is_open=True),
        Section("stack", [charts.BIRTHS_AVERTED], [results.BIRTHS_AVERTED]),
        Section("map", charts.MAPS, is_open=True),
        Section("small-areas", tables=[areas.SMALL_AREAS, areas.SMOOTHED_INDICES], is_open=True),
        Section(
            "gaps",
            [charts.GAP, charts.GAPS],
            [results.GAPS, births.AGE_GAPS, births.ORDER_GAPS],
            ["no_gap", "gap"],
        ),
        Section("gap-changes", tables=[results.GAP_CHANGES]),
    ),
    "future": (
        Section("plans", tables=[planning.PLANS], is_open=True),
        Section("targets", tables=[planning.SET_TARGETS]),
        Section("scenarios", tables=[planning.SCENARIOS]),
    ),
    "women": (
        Section("women", tables=[women.WOMEN, women.NEED, women.INDICATORS]),
        Section("mix", [charts.METHOD_MIX], [women.EVERY_METHOD]),
        Section("discontinuation", tables=[women.DISCONTINUATION, women.EFFECTIVENESS]),
        Section("ages", [charts.ASFR], [women.ASFR]),
    ),
    "trust": (
        Section("sensitivity", tables=[results.SENSITIVITY, results.METHODS]),
        Section("past", [charts.PAST_FERTILITY]),
        Section("sources", texts=["methods"]),
    ),
}


@dataclass(frozen=True)
class Item:
    """A table, a chart or a text, in all its views. `shelves` gives those of each survey, series or collection."""

    name: str
    per: str
    span: str
    shelves: Iterator[tuple[str, Filed]] = field(repr=False)


class Page:
    """Its items must be taken in their order, since the methods describe the others."""

    def __init__(self, shared: Shared, say: Voice, warn: Callable[[str], None]) -> None:
        self._shared, self._say = shared, say
        self._style = Style(shared.choice.keeps_small_cells)
        self._outlines = drawing.outlines(shared, say, warn)
        self._topics: dict[tuple[str, str | None], set[str]] = defaultdict(set)
        self._has: dict[str, set[tuple[str, str]]] = defaultdict(set)
        for row in shared.rows("select distinct survey_id, dimension, method from indices"):
            self._has[row["survey_id"]].add((row["dimension"], row["method"]))

    def items(self) -> Iterator[Item]:
        """All that the page can show."""
        shared, say, style = self._shared, self._say, self._style
        for section in (section for own in PARTS.values() for section in own):
            for one in (*section.charts, *section.tables):
                per = "map" if one in charts.MAPS else one.per
                yield Item(one.message("title"), per, one.span, self._exhibit(one))

        def level(rows: list[Row]) -> list[Block]:
            said = sentences.on_level(rows, say, style, gives_averted=True)
            return [Text("subheading", say("heading.level", rows[0])), Text("body", " ".join(said))]

        def compared(rows: list[Row]) -> list[Block]:
            said = " ".join(sentences.on_comparison(rows, say, style))
            if rows[0]["from_category"]:
                return [Text("body", said)]
            terms = " ".join(sentences.terms_of(rows, say))
            heading = Text("subheading", say("heading.change", rows[0]))
            return [heading, Text("lead", said), Text("small", terms)]

        def placed(rows: list[Row]) -> list[Block]:
            said = where.on_change(rows, say)
            return [
                Text("subheading", say("heading.where_on_page")),
                Text("body", " ".join(said)),
            ] * bool(said)

        def smoothed(rows: list[Row]) -> list[Block]:
            heading = Text("subheading", say("heading.smoothed", rows[0]))
            return [heading, Text("lead", " ".join(sentences.on_smoothed(rows, say)))]

        def absent(rows: list[Row]) -> list[Block]:
            return [Text("body", say(f"absent.{rows[0]['reason']}", rows[0]))]

        yield self._text("level", "survey", lambda: sentences.levels(shared), level)
        yield self._text("change", "pair", lambda: sentences.comparisons(shared, "time"), compared)
        yield self._text("smoothed", "survey", lambda: sentences.smoothed(shared), smoothed)
        yield self._text("where", "pair", lambda: where.changes(shared), placed)
        yield self._text("gap", "survey", lambda: sentences.comparisons(shared, "gap"), compared)
        yield self._text("no_change", "pair", lambda: self._absences("time"), absent)
        yield self._text("no_gap", "survey", lambda: self._absences("gap"), absent)
        yield Item("methods", "nation", "series", self._methods())

    def _absences(self, kind: str) -> Iterator[list[Row]]:
        """Under the survey that the comparison would end in."""
        source = f"select *, if({kind == 'gap'}, null, from_survey_id) as earlier from absences"
        rows = in_order(self._shared, completed(f"from ({source}) where comparison = '{kind}'"))
        return (
            [r | {"survey_id": r["to_survey_id"], "from_survey_id": r["earlier"]}] for r in rows
        )

    def _text(
        self,
        name: str,
        span: str,
        groups: Callable[[], Iterable[list[Row]]],
        compose: Callable[[list[Row]], list[Block]],
    ) -> Item:
        def shelves() -> Iterator[tuple[str, Filed]]:
            found: dict[str, Filed] = defaultdict(dict)
            for rows in groups():
                found[rows[0]["survey_id"]][_choices(rows[0], rows[0]["subgroup"], span)] = compose(
                    rows
                )
            yield from found.items()

        return Item(name, "subgroup", span, shelves())

    def _exhibit(self, exhibit: Exhibit) -> Iterator[tuple[str, Filed]]:
        say = self._say
        field = exhibit.span if exhibit.span in ("series", "collection") else "survey_id"
        outer = "collection" if field == "collection" else "series"
        for _, rows in groupby(
            exhibit.rows(self._shared), lambda r: say.surveys[r["survey_id"]][outer]
        ):
            found: dict[str, dict[Choices, list[Row]]] = defaultdict(lambda: defaultdict(list))
            for row in rows:
                whose = row[exhibit.per] if exhibit.per != "nation" else ""
                found[say.surveys[row["survey_id"]][field]][
                    _choices(row, whose, exhibit.span)
                ].append(row)
            for place, views in found.items():
                yield (
                    place,
                    {
                        choices: [
                            self._composed(exhibit, self._with_total(choices, views, exhibit))
                        ]
                        for choices in views
                    },
                )

    @staticmethod
    def _with_total(
        choices: Choices, views: dict[Choices, list[Row]], exhibit: Exhibit
    ) -> list[Row]:
        earlier, whose, *others = choices
        has_total = exhibit.per == "dimension" and whose != "total"
        total = views.get((earlier, "total", others[0], others[1]), []) if has_total else []
        # A table's panel has the total and the subgroups together.
        return sorted(total + views[choices], key=lambda row: row.get("topic_place") or 0)

    def _composed(self, exhibit: Exhibit, rows: list[Row]) -> Block | Absent:
        say, first = self._say, rows[0]
        if isinstance(exhibit, layout.Table):
            made: Block | Absent = tables.tabulate(exhibit, rows, say, self._style)
        else:
            assert isinstance(exhibit, charts.Chart)
            outline = (
                self._outlines[first["survey_id"], first["dimension"]] if exhibit.is_map else None
            )
            made = figures.draw(exhibit, rows, say, self._style, outline)
        if not isinstance(made, Absent):
            series = say.surveys[first["survey_id"]]["series"]
            self._topics[series, first["shown_under"] or None].update(exhibit.topics)
        return made

    def _methods(self) -> Iterator[tuple[str, Filed]]:
        say = self._say
        described = methods.Methods(self._shared, say)
        for series, surveys in groupby(say.surveys.values(), lambda survey: survey["series"]):
            has = {(s["survey_id"], *own) for s in surveys for own in self._has[s["survey_id"]]}
            dimensions = [name for name in say.dimensions() if any(name == own[1] for own in has)]
            filed: Filed = {}
            for method in {own[2] for own in has}:
                topics = self._topics[series, method] | self._topics[series, None]
                results = {(own[0], method) for own in has if own[2] == method}
                text, works = described.describe(results, dimensions, topics, SCHEMES)
                filed["", "", method, ""] = [
                    *text,
                    Text("subheading", say("heading.references")),
                    *works,
                ]
            yield series, filed

    def contents(self) -> dict[str, Any]:
        """What the controls offer, how the sections are laid out, and the words of the page itself."""
        shared, say = self._shared, self._say
        pairs = shared.rows(
            "select distinct from_survey_id, to_survey_id as survey_id from decomposition where comparison = 'time' "
            "order by all"
        )
        return {
            "surveys": [
                self._survey(one) for one in say.surveys.values() if self._has[one["survey_id"]]
            ],
            "pairs": [pair | {"name": say.period(pair)} for pair in pairs],
            "methods": {name: say.method(name) for name in say.methods},
            "dimensions": {name: capital(say.dimension(name)) for name in say.dimensions()},
            "schemes": {name: say(f"scheme.{name}") for name in SCHEMES},
            "parts": [
                [say(f"part_of_page.{name}"), [self._section(one) for one in own]]
                for name, own in PARTS.items()
            ],
            "warnings": [
                {
                    key: row[key]
                    for key in ("survey_id", "from_survey_id", "dimension", "method", "subject")
                }
                | {"text": text}
                for row, text in sentences.warnings(shared, say)
            ],
            "record": record.lines(record.entries(shared), say.words),
            "words": {
                key[5:]: say.words.template(key) for key in english() if key.startswith("page.")
            },
            "keepsSmallCells": self._style.keeps_small_cells,
        }

    def subgroups(self) -> Iterator[tuple[str, list[Row]]]:
        """Those of each survey, in order."""
        found = defaultdict(list)
        for row in in_order(self._shared, completed("select * exclude (subgroup) from subgroups")):
            own = {"dimension": row["dimension"], "subgroup": row["subgroup"]}
            found[row["survey_id"]].append(own | {"name": self._say.subgroup(row)})
        yield from found.items()

    def _survey(self, survey: Row) -> Row:
        say, has = self._say, self._has[survey["survey_id"]]
        sample = [methods.on_sample(say, survey)] if survey["women"] else [say("page.no_errors")]
        names = ("survey_id", "series", "collection", "years", "survey_year", "lead_method")
        return {name: survey[name] for name in names} | {
            "name": survey["years"]
            if survey["source"] == "summary"
            else say("name.survey", survey),
            "provenance": " ".join(
                [*sample, *notes.on_women(say, [survey]), *notes.on_sources(say, [survey])]
            ),
            "dimensions": sorted({dimension for dimension, _ in has}),
            "methods": sorted({method for _, method in has}),
        }

    def _section(self, section: Section) -> Row:
        say = self._say
        return {
            "id": section.id,
            "title": say(f"section.{section.id}"),
            "national": "".join(say.maybe(f"section.{section.id}.national")),
            "isOpen": section.is_open,
            "texts": section.texts,
            "charts": [one.message("title") for one in section.charts],
            "tables": [one.message("title") for one in section.tables],
        }


def _choices(row: Row, whose: str, span: str) -> Choices:
    earlier = row["from_survey_id"] if span == "pair" else ""
    return earlier, whose, row["shown_under"] or "", row["scheme"] or ""
