"""The results as a journal lays them out: a row for each subgroup and year, and a column for each figure."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from duckdb import DuckDBPyConnection

from proxfert.publish import glossary, selection

_DIMENSION = f"list_position({glossary.DIMENSIONS}, dimension), dimension"
# A region's code may change between surveys, so regions go by name.
_CATEGORY = "if(dimension = 'region', 0, category_code), lower(strip_accents(category))"
# A country's published table is kept apart from its surveys.
ORIGIN = "if(source = 'summary', ' (table ' || collection || ')', '')"
_SURVEYS = "(select survey_id, source, collection, years from surveys join years using (survey_id))"
MARK = "if(contains(flags, 'suppressed'), 'suppressed', reliability)"


@dataclass(frozen=True)
class Figure:
    """A column. Its SQL gives the estimate, the standard error and the mark."""

    name: str
    heading: str
    digits: int
    sql: tuple[str, str, str]


class Cell(NamedTuple):
    """`mark` is a reliability, or "suppressed"."""

    value: float | None
    se: float | None
    mark: str | None


class Row(NamedTuple):
    """`topic` is the indicator, contraceptive or scenario, in a table that has several."""

    country: str
    origin: str
    method: str | None
    topic: str | None
    dimension: str
    subgroup: str
    period: str
    flags: list[str]
    cells: list[Cell]

    @property
    def series(self) -> str:
        """The country, and the published table that the row is from, if any."""
        return self.country + self.origin


@dataclass(frozen=True)
class JournalTable:
    """`source` is a query of `mart`, which the other pieces of SQL and the figures read."""

    sheet: str
    title: str
    note: str
    mart: str
    source: str
    figures: Sequence[Figure]
    method: str = "method"
    topic: str = "null"
    topic_order: str = "null"
    subgroup: str = "category"
    period: str = "years"
    period_heading: str = "Year"
    period_order: str = "survey_year"

    def rows(self, connection: DuckDBPyConnection) -> list[Row]:
        """In the order of printing."""
        if not selection.has(connection, self.mart):
            return []
        figures = ", ".join(sql for figure in self.figures for sql in figure.sql)
        found = connection.sql(f"""
            select
                country, {ORIGIN}, {self.method} as own_method, {self.topic} as own_topic, dimension,
                {self.subgroup} as own_subgroup, {self.period} as own_period,
                string_agg(distinct nullif(flags, ''), ','), {figures}
            from ({self.source}) join {_SURVEYS} using (survey_id)
            group by
                source, collection, country, survey_id, own_method, own_topic, dimension, category_code,
                category, own_subgroup, own_period
            order by
                source, collection, country, own_method, min({self.topic_order}), own_topic, {_DIMENSION},
                {_CATEGORY}, min({self.period_order}), own_period
        """).fetchall()
        return [
            Row._make(
                (
                    *row[:7],
                    sorted(set(filter(None, (row[7] or "").split(",")))),
                    [Cell(*row[at : at + 3]) for at in range(8, len(row), 3)],
                )
            )
            for row in found
        ]


def column(name: str, heading: str, digits: int, se: str = "") -> Figure:
    """A figure that is a column of its mart."""
    return spread(name, heading, digits, "true", (name, se or f"{name}_se", MARK))


def spread(name: str, heading: str, digits: int, test: str, sql: tuple[str, str, str]) -> Figure:
    """A figure from the row of its mart that passes a test."""
    value, se, mark = (f"any_value({part}) filter (where {test})" for part in sql)
    return Figure(name, heading, digits, (value, se, mark))


def _births(key: str, measure: str, names: Sequence[str]) -> list[Figure]:
    sql = (measure, f"{measure}_se", MARK)
    return [spread(name, glossary.COMPONENTS[name], 2, f"{key} = '{name}'", sql) for name in names]


def _contrasts(mart: str, test: str) -> str:
    """A mart of comparisons, with the columns of the domain that each ends in."""
    return f"""
        select *, to_survey_id as survey_id, to_category as category
        from (from {mart} where {test})
        join (
            select survey_id as from_survey_id, country as from_country, years as from_years
            from surveys join years using (survey_id)
        ) using (from_survey_id)
        join (
            select distinct survey_id as to_survey_id, dimension, category as to_category, category_code
            from indices
        ) using (to_survey_id, dimension, to_category)
    """


_SCHEMES = {
    "log_mean": ("log mean", "The components add up exactly."),
    "bongaarts_potter": ("Bongaarts-Potter", "The interaction is the total less the rest."),
}
_COMPARISONS = {
    "time": ("Change", "change in the TFR"),
    "gap": ("Gaps", "gaps in the TFR"),
    "gap_change": ("Gap changes", "change in gaps in the TFR"),
}
_PERIOD = """
    if(from_country = country, from_years || ' to ' || years, from_survey_id || ' to ' || to_survey_id)
"""


def decomposition(comparison: str, scheme: str) -> JournalTable:
    """Of change over time, of gaps between subgroups, or of change in those gaps."""
    (sheet, subject), (scheme_name, note) = _COMPARISONS[comparison], _SCHEMES[scheme]
    names = [name for name in glossary.COMPONENTS if name != "interaction" or scheme != "log_mean"]
    mart, measure, test = "decomposition", "births", f"comparison = '{comparison}'"
    if comparison == "gap_change":
        mart, measure, test = "gap_changes", "change", "true"
        note += " Each figure is the later survey's gap less the earlier one's."
    return JournalTable(
        sheet=f"{sheet} ({scheme_name})",
        title=f"Decomposition of {subject}, in births per woman",
        note=f"The residual is the change in implied total fecundity. {note}",
        mart=mart,
        source=_contrasts(mart, f"{test} and scheme = '{scheme}'"),
        figures=_births("component", measure, names),
        subgroup="category" if comparison == "time" else "category || ' against ' || from_category",
        period="years" if comparison == "gap" else _PERIOD,
        period_heading="Year" if comparison == "gap" else "Period",
        period_order="[from_year, survey_year]",
    )


INDICES = JournalTable(
    sheet="Indices",
    title="Indices of the proximate determinants of fertility",
    note="Cm exposure, Cc contraception, Ca abortion, Ci postpartum infecundability, Cs sterility. "
    "An index of 1 has no effect.",
    mart="indices",
    source="from indices",
    figures=[
        *(column(index, index.title(), 3) for index in glossary.INDICES),
        column("tfr_observed", "Observed TFR", 2),
        column("tfr_predicted", "Predicted TFR", 2),
        column("tf_implied", "Implied TF", 2),
    ],
)
BIRTHS_AVERTED = JournalTable(
    sheet="Births averted",
    title="Births per woman averted by each determinant",
    note="Total fecundity less the predicted TFR, shared out by the logarithms of the indices.",
    mart="inhibiting_effects",
    source="from inhibiting_effects",
    figures=_births("determinant", "births_averted", list(glossary.DETERMINANTS)),
)
SCENARIOS = JournalTable(
    sheet="Scenarios",
    title="The TFR under a scenario",
    note="Only the indices that the scenario names are changed.",
    mart="scenarios",
    source="from scenarios qualify count(tfr_scenario) over (partition by survey_id, method, scenario) > 0",
    figures=[
        column("tfr_now", "TFR now", 2),
        column("tfr_scenario", "TFR in the scenario", 2),
        column("births", "Difference", 2),
    ],
    topic="replace(scenario, '_', ' ') || ' (' || description || ')'",
)
WOMEN = JournalTable(
    sheet="Women",
    title="The women described",
    note="Each heading gives the unit and the base. Women who were not asked are left out.",
    mart="indicators",
    source="from described",
    figures=[column("estimate", "Estimate", 3, se="se")],
    method="null",
    topic="format('{} ({}; {})', label, unit, base)",
    topic_order="position",
)
METHOD_MIX = JournalTable(
    sheet="Method mix",
    title="Use of each contraceptive method",
    note="The shares of the methods add up to the share who use any.",
    mart="method_mix",
    source="from method_mix",
    figures=[
        spread(name, heading, 3, f"population = '{name}'", ("share", "share_se", MARK))
        for name, heading in (("married", "Share of married women"), ("all", "Share of all women"))
    ],
    method="null",
    topic="replace(contraceptive, '_', ' ')",
)
TABLES = (
    INDICES,
    BIRTHS_AVERTED,
    *(decomposition(comparison, scheme) for comparison in ("time", "gap") for scheme in _SCHEMES),
    WOMEN,
    METHOD_MIX,
    *(decomposition("gap_change", scheme) for scheme in _SCHEMES),
    SCENARIOS,
)
