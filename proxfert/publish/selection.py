"""Reads the marts, whole or for some countries, and writes a result without leaving half of it."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from duckdb import DuckDBPyConnection

from dhs_ingest.errors import InputError, nearest
from dhs_ingest.text import fold
from proxfert.project import SHARED_MARTS
from proxfert.publish import glossary
from proxfert.storage import connections, ledger

# The marts that have no `survey_id`, and what they have in its place.
_SURVEY_COLUMNS = {
    "decomposition": ["from_survey_id", "to_survey_id"],
    "gap_changes": ["from_survey_id", "to_survey_id"],
    "group_trends": [],
    "method_options": [],
}
_ADDED_IN_FORMAT_2 = {"gap_changes", "method_mix", "scenarios"}


def names(connection: DuckDBPyConnection) -> list[str]:
    """The marts to share that this warehouse has."""
    return sorted(ledger.marts(connection).intersection(SHARED_MARTS))


@contextmanager
def reading(path: Path) -> Iterator[DuckDBPyConnection]:
    """A read-only connection to a warehouse whose marts are built."""
    with connections.reading(path) as connection:
        if not ledger.marts(connection) >= {*SHARED_MARTS} - _ADDED_IN_FORMAT_2:
            raise InputError(f"The marts of {path} are not built. Run `proxfert build`.")
        yield connection


@contextmanager
def selection(path: Path, countries: Sequence[str]) -> Iterator[DuckDBPyConnection]:
    """A connection on which each mart's bare name gives its rows for these countries, or for all."""
    with reading(path) as connection:
        if not ledger.covers_files(connection):
            raise InputError(f"The marts of {path} are out of date. Run `proxfert build`.")
        connection.execute(
            "create temp table chosen as select unnest(?::varchar[]) as survey_id",
            [_survey_ids(connection, countries, path)],
        )
        for name in names(connection):
            columns = _SURVEY_COLUMNS.get(name, ["survey_id"])
            tests = [f"{column} in (from chosen)" for column in columns if countries] or ["true"]
            connection.execute(
                f"create temp view {name} as from warehouse.marts.{name} where {' and '.join(tests)}"
            )
        _add_labels(connection)
        yield connection


def _add_labels(connection: DuckDBPyConnection) -> None:
    """The views `years` and `described`. The marts of format 1 have no labels, until their next build."""
    if "label" in connection.sql("from surveys").columns:
        label, described = "label", "from indicators where estimate is not null"
    else:
        label = "survey_year::varchar"
        described = (
            "select *, '' as label, '' as unit, '' as base, 0 as position from indicators limit 0"
        )
    connection.execute(f"create temp view years as select survey_id, {label} as years from surveys")
    connection.execute(f"create temp view described as {described}")


def standard_errors(connection: DuckDBPyConnection) -> str:
    """How the marts' standard errors were made, in words."""
    options = rows(connection, "from marts.method_options limit 1")
    return glossary.STANDARD_ERRORS[options[0].get("standard_errors", "jackknife")]


def rows(connection: DuckDBPyConnection, query: str) -> list[dict[str, Any]]:
    """A query's rows, by column name."""
    relation = connection.sql(query)
    return [dict(zip(relation.columns, row, strict=True)) for row in relation.fetchall()]


@contextmanager
def replacing(out: Path, source: Path) -> Iterator[Path]:
    """A path at which to write a file that then takes the place of `out`."""
    if out.exists() and (out.is_dir() or out.samefile(source)):
        what = "a folder" if out.is_dir() else "the warehouse itself"
        raise InputError(f"{out} is {what}. Give --out the name of a file to write.")
    out.parent.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(dir=out.parent, prefix=".proxfert-") as folder:
        yield (staged := Path(folder, f"staged{out.suffix}"))
        staged.replace(out)


def _survey_ids(connection: DuckDBPyConnection, countries: Sequence[str], path: Path) -> list[str]:
    surveys = connection.execute("select survey_id, country, country_code from marts.surveys")
    loaded = surveys.fetchall()
    chosen = []
    for wanted in countries:
        found = [
            survey_id
            for survey_id, country, code in loaded
            if fold(wanted)
            in map(fold, (country, country.removesuffix("(simulated)"), code or country))
        ]
        if not found:
            raise InputError(
                f"{path} has no country '{wanted}'. {nearest(wanted, {r[1] for r in loaded})}"
            )
        chosen += found
    return chosen
