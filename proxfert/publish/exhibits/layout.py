"""A table as a journal lays it out: a line for each subgroup and year, and a column for each figure."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from proxfert.publish.exhibits.base import KEYS, Exhibit, completed, in_order
from proxfert.publish.shared import Row, Shared

PARTS = ("value", "se", "low", "high", "p", "mark")
PEOPLE = "people"


@dataclass(frozen=True)
class Column:
    """`sql` gives each of PARTS from the row that passes `test`. Its heading is the message `column.NAME`.

    With no `decimals` its value is the key of a message, or several with commas between them.
    It is left out if it holds nothing but `idle`. `subject` is the determinant that it shows, if any.
    """

    name: str
    decimals: int | None
    sql: tuple[str, ...]
    test: str = "true"
    subject: str | None = None
    idle: int | None = 0


def figure(
    name: str,
    decimals: int,
    of: str = "",
    test: str = "true",
    *,
    scale: int = 1,
    p: str = "null",
    mark: str = "reliability",
    subject: str | None = None,
    idle: int | None = 0,
) -> Column:
    """A column `of` a shared mart, with its error and interval."""
    parts = [f"{scale} * {of or name}{suffix}" for suffix in ("", "_se", "_lower", "_upper")]
    return Column(name, decimals, (*parts, p, _marked(parts[0], mark)), test, subject, idle)


def bare(
    name: str,
    decimals: int | None,
    sql: str = "",
    test: str = "true",
    *,
    mark: str = "reliability",
    subject: str | None = None,
    idle: int | None = 0,
) -> Column:
    """One that has no standard error."""
    parts = (sql or name, *["null"] * 4, _marked(sql or name, mark))
    return Column(name, decimals, parts, test, subject, idle)


def people(name: str, sql: str = "", test: str = "true", mark: str = "reliability") -> Column:
    """A number of people, which is shared to three digits."""
    return bare(name, 0, sql, test, mark=mark, subject=PEOPLE)


def _marked(value: str, mark: str) -> str:
    return f"if(contains(flags, 'suppressed') and ({value}) is null, 'suppressed', {mark})"


@dataclass(frozen=True, kw_only=True)
class Table(Exhibit):
    """With an `entry`, each subgroup has a list of lines, by the source's `place`. A `topic` heads a panel of lines.

    Both are SQL for the key of a message, which may name the columns in `places`.
    `basis` is what its reliability is judged by. Of many columns, `most` keeps the largest.
    """

    columns: Sequence[Column]
    entry: str = "null"
    topic: str = "null"
    places: Sequence[str] = ()
    topic_order: str = "null"
    basis: str = "women"
    most: int | None = None

    def rows(self, shared: Shared) -> Iterator[Row]:
        """One for each line. Its cells are under names such as `value_0`."""
        cells = ", ".join(
            f"any_value({sql}) filter (where {column.test}) as {part}_{at}"
            if sql != "null"
            else f"null as {part}_{at}"
            for at, column in enumerate(self.columns)
            for part, sql in zip(PARTS, column.sql, strict=True)
        )
        query = f"""
            select
                {", ".join([*KEYS, *self.places])}, {self.entry} as entry, {self.topic} as topic,
                {self.topic_order} as topic_place, min(place) as place,
                string_agg(distinct flags, ',') as flags, {cells}
            from ({completed(self.source)}) group by all
        """
        return in_order(shared, query, first="topic_place", within="place, entry")
