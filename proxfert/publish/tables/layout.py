"""A table as a journal lays it out: a row for each subgroup and year, and a column for each figure."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from duckdb import ConstantExpression, DuckDBPyConnection

from proxfert.publish import glossary, selection

_DIMENSION = f"list_position({glossary.DIMENSIONS}, dimension), dimension"
# A region's code may change between surveys, so regions go by name.
_CATEGORY = "if(dimension = 'region' and category_code < 1e9, 0, category_code), lower(strip_accents(category))"
# A country's published table is kept apart from its surveys.
ORIGIN = "if(source = 'summary', ' (table ' || collection || ')', '')"
_SURVEYS = "(select survey_id, source, collection, years from surveys join years using (survey_id))"
MARK = "if(contains(flags, 'suppressed'), 'suppressed', reliability)"
LISTED = "listed"  # The dimension of a table whose rows are no subgroups of its survey.


@dataclass(frozen=True)
class Figure:
    """A column. Its SQL gives the estimate, the standard error and the mark. Text has no digits."""

    name: str
    heading: str
    digits: int | None
    sql: tuple[str, str, str]


class Cell(NamedTuple):
    """`mark` is a reliability, or "suppressed"."""

    value: float | str | None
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
    stub: str = "Subgroup"
    # Where reliability is not judged by women and woman-years: what each mark means.
    marks: Mapping[str, str] = field(default_factory=dict)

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


def bare(name: str, heading: str, digits: int | None, sql: str) -> Figure:
    """A figure that has no standard error."""
    return spread(name, heading, digits, "true", (sql, "null", MARK))


def percent(name: str, heading: str, test: str = "true", share: str = "") -> Figure:
    """A share of its mart, times 100."""
    return spread(
        name, heading, 1, test, (f"100 * {share or name}", f"100 * {share or name}_se", MARK)
    )


def listed(source: str, name: str, order: str) -> str:
    """A query whose rows take these names in this order, in place of subgroups."""
    return f"""
        select columns(lambda name: name not in ('dimension', 'category', 'category_code')),
            '{LISTED}' as dimension, {name} as category, {order} as category_code
        from ({source})
    """


def worded(code: str, words: Mapping[str, str]) -> str:
    """SQL for the words that stand for a code, or else the code with blanks for its underscores."""
    cases = " ".join(f"when '{key}' then {ConstantExpression(text)}" for key, text in words.items())
    return f"case {code} {cases} else replace({code}, '_', ' ') end"


def spread(
    name: str, heading: str, digits: int | None, test: str, sql: tuple[str, str, str]
) -> Figure:
    """A figure from the row of its mart that passes a test."""
    value, se, mark = (f"any_value({part}) filter (where {test})" for part in sql)
    return Figure(name, heading, digits, (value, se, mark))
