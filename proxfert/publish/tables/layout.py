"""A table as a journal lays it out: a row for each subgroup and year, and a column for each figure."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from duckdb import ConstantExpression, DuckDBPyConnection

from proxfert.publish import glossary

_DIMENSION = f"list_position({glossary.DIMENSIONS}, dimension), dimension"
# A region's code may change between surveys, so regions go by name.
_CATEGORY = "if(dimension = 'region' and category_code < 1e9, 0, category_code), lower(strip_accents(category))"
# A country's published table is kept apart from its surveys.
ORIGIN = "if(source = 'summary', ' (table ' || collection || ')', '')"
_SURVEYS = "(select survey_id, source, collection, years from surveys join years using (survey_id))"
MARK = "if(contains(flags, 'suppressed'), 'suppressed', reliability)"
LISTED = "listed"  # The dimension of a table whose rows are no subgroups of its survey.

Ends = tuple[str, str]  # SQL for the lower and the upper end.
ANY, POSITIVE, SHARE, PERCENT = ("null", "null"), ("0", "null"), ("0", "1"), ("0", "100")


@dataclass(frozen=True)
class Figure:
    """A column. Its SQL gives each field of a `Cell`. Text has no digits."""

    name: str
    heading: str
    digits: int | None
    sql: tuple[str, ...]
    has_error: bool = True


class Cell(NamedTuple):
    """`mark` is a reliability, or "suppressed". `low` and `high` end the 95% interval."""

    value: float | str | None
    se: float | None
    mark: str | None
    p: float | None
    low: float | None
    high: float | None


class Row(NamedTuple):
    """`topic` is the indicator, contraceptive, target or plan, in a table that has several."""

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
    """`source` is a query of `mart`, which the other pieces of SQL and the figures read.

    With an `entry`, each subgroup has a list of rows by those names, and documents show the nation's.
    """

    name: str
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
    entry: str | None = None
    entry_order: str = "null"
    period: str = "years"
    period_heading: str = "Year"
    period_order: str = "survey_year"
    stub: str = "Subgroup"
    needs_1978: bool = False  # Some of its figures exist by that model alone.
    scheme: str | None = None
    # Where reliability is not judged by women and woman-years: what each mark means.
    marks: Mapping[str, str] = field(default_factory=dict)

    def query(self, connection: DuckDBPyConnection, test: str = "true") -> str:
        """Its rows, with their `place` in the order of printing, and the columns of each figure's cell."""
        given = connection.sql(self.source).columns
        absent = "".join(
            f", null as {name}"
            for name in ("p_value", "t_95", "from_survey_id")
            if name not in given
        )
        figures = ", ".join(
            f"{sql} as {part}_{number}"
            for number, figure in enumerate(self.figures)
            for part, sql in zip(Cell._fields, figure.sql, strict=True)
        )
        return f"""
            select
                country, {ORIGIN} as origin, {self.method} as own_method, {self.topic} as own_topic, dimension,
                {self.entry or self.subgroup} as own_name, {self.period} as own_period,
                string_agg(distinct nullif(flags, ''), ',') as all_flags, {figures},
                survey_id, from_survey_id, category,
                row_number() over (
                    order by source, collection, country, own_method, min({self.topic_order}), own_topic,
                    {_DIMENSION}, {_CATEGORY}, min({self.entry_order}), lower({self.entry or "''"}),
                    min({self.period_order}), own_period
                ) as place
            from (select * {absent} from ({self.source})) join {_SURVEYS} using (survey_id)
            where {test}
            group by
                source, collection, country, survey_id, from_survey_id, own_method, own_topic, dimension,
                category_code, category, own_name, own_period
        """

    def rows(self, connection: DuckDBPyConnection) -> list[Row]:
        """For a document, in the order of printing."""
        query = self.query(connection, "dimension = 'total'" if self.entry else "true")
        size = len(Cell._fields)
        return [
            Row._make(
                (
                    *row[:4],
                    LISTED if self.entry else row[4],
                    *row[5:7],
                    sorted(set(filter(None, (row[7] or "").split(",")))),
                    [
                        Cell(*row[at : at + size])
                        for at in range(8, 8 + size * len(self.figures), size)
                    ],
                )
            )
            for row in connection.sql(f"{query} order by place").fetchall()
        ]


def interval(value: str, se: str, bounds: Ends = ANY) -> Ends:
    """A figure's 95% interval, by its row's `t_95`, within what the figure can be."""
    low, high = (f"{value} {sign} t_95 * {se}" for sign in "-+")
    within = f"if({low} is null, null, least({bounds[1]}, greatest({bounds[0]}, {{}})))"
    return within.format(low), within.format(high)


def spread(
    name: str,
    heading: str,
    digits: int | None,
    test: str,
    sql: tuple[str, str, str],
    *,
    p: str = "null",
    ends: Ends | None = None,
) -> Figure:
    """A figure from the row of its mart that passes a test. `sql` gives its value, error and mark."""
    parts = (*sql, p, *(ends or interval(*sql[:2])))
    return Figure(
        name, heading, digits, tuple(f"any_value({part}) filter (where {test})" for part in parts)
    )


def column(name: str, heading: str, digits: int, bounds: Ends = ANY, test: str = "true") -> Figure:
    """A figure that is a column of its mart."""
    sql = (name, f"{name}_se")
    return spread(name, heading, digits, test, (*sql, MARK), ends=interval(*sql, bounds))


def bare(name: str, heading: str, digits: int | None, sql: str) -> Figure:
    """A figure that has no standard error."""
    return replace(
        spread(name, heading, digits, "true", (sql, "null", MARK), ends=ANY), has_error=False
    )


def percent(
    name: str,
    heading: str,
    test: str = "true",
    share: str = "",
    *,
    bounds: Ends = PERCENT,
    mark: str = MARK,
) -> Figure:
    """A share of its mart, times 100."""
    sql = (f"100 * {share or name}", f"100 * {share or name}_se")
    return spread(name, heading, 1, test, (*sql, mark), ends=interval(*sql, bounds))


def national(source: str) -> str:
    """A query of a mart that has no subgroups, with the columns of the total."""
    return (
        f"select *, 'total' as dimension, 0 as category_code, 'total' as category from ({source})"
    )


def worded(code: str, words: Mapping[str, str]) -> str:
    """SQL for the words that stand for a code, or else the code with blanks for its underscores."""
    cases = " ".join(f"when '{key}' then {ConstantExpression(text)}" for key, text in words.items())
    return f"case {code} {cases} else upper({code}[1]) || replace({code}[2:], '_', ' ') end"


def component_name(code: str) -> str:
    """SQL for a component's name, by the model of the row's method."""
    of_1978 = "list_contains(getvariable('methods_of_1978'), method)"
    names = (worded(code, glossary.component_names(model)) for model in ("bongaarts_1978", ""))
    return "if({}, {}, {})".format(of_1978, *names)
