"""The marts as they are to be shared: the rows that were chosen, with small cells blank."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from duckdb import DuckDBPyConnection

from dhs_ingest.errors import InputError, nearest
from dhs_ingest.text import fold
from proxfert.build import gate
from proxfert.project import MARTS
from proxfert.publish import glossary, small_cells
from proxfert.storage import ledger

WHOLE_PLAN = "category = 'all' and category_code is null"
_KEPT = "Warning: small cells are kept, so this can give a respondent away. Do not share it."


@dataclass(frozen=True)
class Choice:
    """What to share. An empty list means all, and the total goes with any dimension."""

    countries: Sequence[str] = ()
    methods: Sequence[str] = ()
    dimensions: Sequence[str] = ()
    keeps_small_cells: bool = False
    plan: str | None = None
    tables: Sequence[str] = ()
    scheme: str | None = None
    shows_intervals: bool = False
    boundaries: Sequence[Path] = ()
    config: Path | None = None

    def wants(self, *names: str) -> bool:
        """Whether a table or a figure is chosen, by its own name or its mart's."""
        return not self.tables or not set(self.tables).isdisjoint(names)


def names(choice: Choice) -> list[str]:
    """The marts to share. Subtraction among `counts` would give blank cells back."""
    withheld = set() if choice.keeps_small_cells else {"counts"}
    return sorted({*MARTS} - withheld)


@contextmanager
def selection(
    path: Path, choice: Choice, say: Callable[[str], None]
) -> Iterator[DuckDBPyConnection]:
    """A connection on which each mart's bare name gives what may be shared of it.

    Afterwards, it says how much was blank.
    """
    with gate.marts(path, choice.config, say) as connection:
        if not ledger.covers_files(connection):
            raise gate.out_of_date(path)
        tests = _choose(connection, choice, path)
        if not choice.keeps_small_cells:
            small_cells.find(connection)
        for name in names(choice):
            query = f"from warehouse.marts.{name}"
            columns = connection.sql(query).columns
            if not choice.keeps_small_cells:
                query = small_cells.blanked(connection, name)
            own = {column: test for column, test in tests.items() if column in columns}
            if name == "plans" and "dimension" in own:  # Its total stands under its dimension.
                own["dimension"] = f"({own['dimension']} or {WHOLE_PLAN})"
            kept = " and ".join(own.values())
            connection.execute(f"create temp view {name} as from ({query}) where {kept or 'true'}")
        _add_labels(connection)
        yield connection
        say(_KEPT if choice.keeps_small_cells else small_cells.summary(connection))


def _choose(connection: DuckDBPyConnection, choice: Choice, path: Path) -> dict[str, str]:
    """A test for each column that the choice limits."""
    tests = {"scheme": f"scheme = '{choice.scheme}'"} if choice.scheme else {}
    if choice.countries:
        _list(connection, "surveys", _survey_ids(connection, choice.countries, path))
        tests["survey_id"] = "survey_id in (from chosen_surveys)"
        for column in ("from_survey_id", "to_survey_id"):
            tests[column] = f"({column} is null or {column} in (from chosen_surveys))"
    for column, wanted in (("method", choice.methods), ("dimension", choice.dimensions)):
        if wanted:
            known = connection.execute(
                f"select distinct {column} from marts.indices where {tests.get('survey_id', 'true')}"
            ).fetchall()
            found = [_named(one, {name for (name,) in known}, column, path) for one in wanted]
            _list(connection, column, found + ["total"] * (column == "dimension"))
            tests[column] = f"({column} is null or {column} in (from chosen_{column}))"
    return tests


def _list(connection: DuckDBPyConnection, name: str, members: list[str]) -> None:
    connection.execute(f"create temp table chosen_{name} as select unnest(?::varchar[])", [members])


def _named(wanted: str, known: set[str], what: str, path: Path) -> str:
    if wanted in known:
        return wanted
    for name in sorted(known):
        if fold(name) == fold(wanted):
            return name
    raise InputError(f"{path} has no {what} '{wanted}' to share. {nearest(wanted, known)}")


def _add_labels(connection: DuckDBPyConnection) -> None:
    """The views `years`, `described` and `named`, and a variable.

    Two files of one country and year, such as a state's and the nation's, are told apart by their ids.
    """
    connection.execute("""
        create temp view years as
        select survey_id, label as bare_years, bare_years || if(
            count(*) over (partition by source, collection, country, label) > 1, ' (' || survey_id || ')', ''
        ) as years
        from surveys
    """)
    connection.execute(
        "create temp view described as from indicators where estimate is not null or contains(flags, 'suppressed')"
    )
    connection.execute(
        "set variable methods_of_1978 = (select list(method) from marts.method_options where model = 'bongaarts_1978')"
    )
    # `subgroup` is the same for a category in all the surveys that it is matched in.
    connection.execute("""
        create temp view named as
        select
            survey_id, dimension, category, dimension || ':' || coalesce(any_value(match_name), category) as subgroup,
            if(dimension = 'total', 'All women', upper(category[1]) || regexp_replace(category[2:], '\\pC', ' ', 'g'))
                as name,
            if(dimension = 'total', -1e9, any_value(category_code))::integer as place
        from warehouse.counts.domains semi join indices using (survey_id, dimension)
        group by survey_id, dimension, category
    """)


def setting(connection: DuckDBPyConnection, name: str) -> list[dict[str, Any]]:
    """The entries of a setting of the last build."""
    return rows(connection, f"select unnest({name}, max_depth := 2) from warehouse.meta.settings")


def dimension_names(connection: DuckDBPyConnection) -> dict[str, str]:
    """Each dimension's heading, the usual ones first."""
    found = {
        name for (name,) in connection.sql("select distinct dimension from indices").fetchall()
    }
    labels = {row["dimension"]: row["label"] for row in setting(connection, "dimension_labels")}
    ordered = [name for name in glossary.DIMENSIONS if name in found] + sorted(
        found - {*glossary.DIMENSIONS}
    )
    return {name: labels.get(name, glossary.plain_name(name)) for name in ordered}


def standard_errors(connection: DuckDBPyConnection) -> str:
    """How the marts' standard errors were made, in words."""
    options = rows(connection, "from marts.method_options limit 1")
    return glossary.STANDARD_ERRORS[options[0]["standard_errors"]]


def rows(connection: DuckDBPyConnection, query: str) -> list[dict[str, Any]]:
    """A query's rows, by column name."""
    relation = connection.sql(query)
    return [dict(zip(relation.columns, row, strict=True)) for row in relation.fetchall()]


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
