"""The raw schema, and the version of the warehouse's format."""

import duckdb

from dhs_ingest.errors import InputError
from dhs_ingest.sources.dhs import variables

FORMAT_VERSION = 1


def _microdata(columns: tuple[str, ...]) -> str:
    def sql_type(column: str) -> str:
        if column in variables.TEXT:
            return "varchar"
        return "double" if column in variables.WEIGHTS else "integer"

    return "row_number integer, " + ", ".join(f"{name} {sql_type(name)}" for name in columns)


# Every table here starts with a survey_id column.
SURVEY_TABLES = {
    "surveys": "country_code varchar, country varchar, survey_year integer, first_month integer, "
    "phase integer, summary_table varchar, is_demo boolean",
    "files": "kind varchar, file_name varchar, path varchar, sha256 varchar, row_count integer, "
    "encoding varchar, loaded_at timestamp default current_localtimestamp()",
    "variables": "kind varchar, variable varchar, is_present boolean",
    "value_labels": "variable varchar, code integer, label varchar",
    **{kind: _microdata(columns) for kind, columns in variables.MICRODATA.items()},
    "extra_values": "row_number integer, variable varchar, code integer, text_value varchar",
    "summary_rows": "row_number integer, dimension varchar, category varchar, method varchar, "
    + ", ".join(f"{name} double" for name in variables.SUMMARY_FIGURES),
    "seen_files": "path varchar, signature varchar, message varchar",
}


def exists(connection: duckdb.DuckDBPyConnection, name: str) -> bool:
    """Whether the database has a raw schema. Raises if it is not one that this release may use."""
    tables = connection.execute(
        "select schema_name || '.' || table_name from duckdb_tables() "
        "where database_name = current_database()"
    ).fetchall()
    if ("raw.warehouse",) not in tables:
        if any(not table.startswith("seeds.") for (table,) in tables):
            raise InputError(
                f"{name} is a DuckDB file but not a proxfert warehouse. "
                "Choose another file with --warehouse."
            )
        return False
    [(version,)] = connection.execute("select max(format_version) from raw.warehouse").fetchall()
    if version != FORMAT_VERSION:
        raise InputError(
            f"{name} has warehouse format {version}, from a newer proxfert; this one reads format "
            f"{FORMAT_VERSION}. Upgrade proxfert, or choose another file with --warehouse."
        )
    return True


def create(connection: duckdb.DuckDBPyConnection) -> None:
    """Create the raw schema in a database that has none."""
    connection.execute("create schema if not exists raw")
    connection.execute(f"create table raw.warehouse as select {FORMAT_VERSION} as format_version")
    for table, columns in SURVEY_TABLES.items():
        connection.execute(f"create table raw.{table} (survey_id varchar, {columns})")
