"""A user's own models in an export. Our small-cell rules cannot cover them, but rows of women are kept out."""

from collections.abc import Callable

from duckdb import DuckDBPyRelation

from dhs_ingest.errors import InputError
from proxfert.project import MARTS
from proxfert.publish.shared import Shared

_OUR_SCHEMAS = "raw|meta|seeds|staging|facts|counts|scratch|estimates|quality|sharing|shared"
_OF_A_WOMAN = {"woman_id", "case_id", "caseid", "sample_weight", "v005", "births_months_ago"}
_SHORTEST_TELLING_ID = 5  # A shorter one may be a year or a category's code.


def found(shared: Shared) -> dict[str, tuple[str, str]]:
    """The schema and table of each, under the name that `--table` takes."""
    rows = shared.rows(f"""
        select replace(lower(table_name), '-', '_') as name, table_schema, table_name
        from information_schema.tables
        where table_catalog = 'warehouse' and not table_schema ~ '{_OUR_SCHEMAS}' order by all
    """)
    return {
        row["name"]: (row["table_schema"], row["table_name"])
        for row in rows
        if row["name"] not in (*MARTS, "record")
    }


def rows(shared: Shared, schema: str, table: str, warn: Callable[[str], None]) -> DuckDBPyRelation:
    """Those of the chosen countries."""
    own = shared.connection.sql(f"from warehouse.{quoted(schema)}.{quoted(table)}")
    if sign := _sign_of_women(shared, own):
        raise InputError(
            f"{table} seems to have a row for each woman or birth, since {sign}. Exports hold no microdata. "
            "Sum it into groups first."
        )
    if shared.choice.countries:
        if "survey_id" not in own.columns:
            raise InputError(
                f"{table} has no survey_id to choose by. Add one, or leave out --country."
            )
        own = own.filter("survey_id in (select survey_id from surveys)")
    warn(
        f"Warning: {table} is your own model, as dbt last built it. Our small-cell rules do not cover it: "
        "before you share it, see that no row rests on a few women."
    )
    return own


def quoted(name: str) -> str:
    """A name in SQL."""
    return '"' + name.replace('"', '""') + '"'


def _sign_of_women(shared: Shared, own: DuckDBPyRelation) -> str | None:
    if named := [column for column in own.columns if column.lower() in _OF_A_WOMAN]:
        return f"it has the column {named[0]}"
    query = own.sql_query()
    ids = f"select trim(case_id) from facts.women where length(trim(case_id)) >= {_SHORTEST_TELLING_ID}"
    for column, sql_type in zip(own.columns, own.types, strict=True):
        test = f"from ({query}) where trim({quoted(column)}) in ({ids}) limit 1"
        if sql_type == "VARCHAR" and shared.rows(test):
            return f"its column {column} holds women's ids"
    [counts] = shared.rows(f"""
        select
            count(*) as every, count(distinct own) as different,
            every in (
                select count(*) from facts.women group by rollup (survey_id) union all
                select count(*) from facts.births group by rollup (survey_id)
            ) as is_as_many
        from ({query}) as own
    """)
    if counts["every"] and counts["is_as_many"]:
        return "it has as many rows as there are of those"
    # A table of groups has a key, so that no two of its rows are alike.
    return "some of its rows are alike" if counts["different"] < counts["every"] else None
