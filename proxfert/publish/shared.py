"""Opens the marts as they may be shared. dbt's schema `shared` blanks and rounds them; this chooses their rows."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from duckdb import DuckDBPyConnection

from dhs_ingest.errors import InputError, nearest
from dhs_ingest.text import fold
from proxfert.build import gate
from proxfert.project import MARTS
from proxfert.publish.choice import Choice
from proxfert.storage import changes, ledger

Row = dict[str, Any]

WHOLE_PLAN = "category = 'all' and category_code is null"
_KEPT = "Warning: small cells are kept, so this can give a respondent away. Do not share it."
_ROWS_AT_ONCE = 10_000


@dataclass(frozen=True)
class Shared:
    """On its connection, a mart's bare name gives the chosen rows of what may be shared."""

    connection: DuckDBPyConnection
    choice: Choice

    def stream(self, query: str) -> Iterator[Row]:
        """A query's rows. No other query may run until the last is taken."""
        result = self.connection.execute(query)
        names = [column[0] for column in result.description]
        while some := result.fetchmany(_ROWS_AT_ONCE):
            yield from (dict(zip(names, row, strict=True)) for row in some)

    def rows(self, query: str) -> list[Row]:
        """The same, all at once."""
        return list(self.stream(query))

    def setting(self, name: str) -> list[Row]:
        """The entries of a setting of the last build."""
        return self.rows(f"select unnest({name}, max_depth := 2) from meta.settings")

    def marts(self) -> list[str]:
        """Those that may be shared."""
        listed = self.rows("from sharing.shared_marts order by mart")
        return [row["mart"] for row in listed if row["is_shared"] or self.choice.keeps_small_cells]


@contextmanager
def opened(path: Path, choice: Choice, say: Callable[[str], None]) -> Iterator[Shared]:
    """Afterwards, it says how much was blank."""
    with gate.marts(path, choice.config, say) as connection:
        if not ledger.covers_files(connection):
            raise gate.out_of_date(path)
        language = choice.language or changes.language(connection, choice.config)
        yield (shared := chosen(connection, replace(choice, language=language), path))
        say(_KEPT if choice.keeps_small_cells else _blanks(shared))


def chosen(connection: DuckDBPyConnection, choice: Choice, path: Path) -> Shared:
    """Give each mart its bare name."""
    connection.execute("set variable keeps_small_cells = ?", [choice.keeps_small_cells])
    tests = _tests(connection, choice, path)
    for name in MARTS:
        columns = connection.sql(f"from marts.{name}").columns
        own = {column: test for column, test in tests.items() if column in columns}
        if name == "plans" and "dimension" in own:  # Its total stands under its dimension.
            own["dimension"] = f"({own['dimension']} or {WHOLE_PLAN})"
        kept = " and ".join(own.values()) or "true"
        connection.execute(f"create temp view {name} as from warehouse.shared.{name} where {kept}")
    return Shared(connection, choice)


def _tests(connection: DuckDBPyConnection, choice: Choice, path: Path) -> dict[str, str]:
    """A test for each column that the choice limits."""
    tests = {"scheme": f"scheme = '{choice.scheme}'"} if choice.scheme else {}

    def limit(columns: Sequence[str], members: list[str]) -> None:
        table = f"chosen_{columns[0]}"
        connection.execute(f"create temp table {table} as select unnest(?::varchar[])", [members])
        tests.update({name: f"({name} is null or {name} in (from {table}))" for name in columns})

    if choice.countries:
        ids = _survey_ids(connection, choice.countries, path)
        limit(("survey_id", "from_survey_id", "to_survey_id"), ids)
    for column, wanted in (("method", choice.methods), ("dimension", choice.dimensions)):
        if wanted:
            known = connection.execute(
                f"select distinct {column} from marts.indices where {tests.get('survey_id', 'true')}"
            ).fetchall()
            found = [_named(one, {name for (name,) in known}, column, path) for one in wanted]
            limit([column], found + ["total"] * (column == "dimension"))
    return tests


def _named(wanted: str, known: set[str], what: str, path: Path) -> str:
    if wanted in known:
        return wanted
    for name in sorted(known):
        if fold(name) == fold(wanted):
            return name
    raise InputError(f"{path} has no {what} '{wanted}' to share. {nearest(wanted, known)}")


def _survey_ids(connection: DuckDBPyConnection, countries: Sequence[str], path: Path) -> list[str]:
    loaded = connection.sql("""
        select survey_id, country, [
            country, replace(country, '(simulated)', ''), coalesce(surveys.country_code, country)
        ] || coalesce(split(other_names, '|'), [])
        from marts.surveys left join seeds.countries using (country)
    """).fetchall()
    ids = []
    for wanted in countries:
        found = [survey_id for survey_id, _, names in loaded if fold(wanted) in map(fold, names)]
        if not found:
            raise InputError(
                f"{path} has no country '{wanted}'. {nearest(wanted, {r[1] for r in loaded})}"
            )
        ids += found
    return ids


def _blanks(shared: Shared) -> str:
    flagged = " union all ".join(
        f"select '{row['mart']}' as mart, flags from {row['mart']}"
        for row in shared.rows(
            "select table_name as mart from duckdb_columns() "
            "where schema_name = 'marts' and column_name = 'flags'"
        )
    )
    counts = shared.rows(
        f"select mart, count(*) as n from ({flagged}) where contains(flags, 'suppressed') group by all order by all"
    )
    if not counts:
        return "Nothing was small enough to blank. Figures are rounded (--keep-small-cells keeps every digit)."
    [subgroups] = shared.rows("""
        select count(*) filter (where is_blank) as blank, count(*) as n
        from (select bool_or(flags = 'suppressed') as is_blank from indices group by survey_id, dimension, category)
    """)
    return (
        "Blanked and rounded, so that no respondent is recognised (--keep-small-cells keeps all):\n"
        f"  subgroups: {subgroups['blank']:,} of {subgroups['n']:,}\n"
        f"  rows with a blank: {', '.join('{mart} {n:,}'.format(**row) for row in counts)}"
    )
