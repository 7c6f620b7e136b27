"""The raw schema, the version of the warehouse's format, and the way from an older one."""

import duckdb

from dhs_ingest.errors import InputError
from dhs_ingest.sources.dhs import variables
from dhs_ingest.sources.mapped import entries
from dhs_ingest.sources.tables.columns import AGE_FIGURES, FIGURES, PUBLISHED_FIGURES

FORMAT_VERSION = 4
FIRST_CHECKED_FORMAT = 2  # A file that was read by an earlier one may have been misread.
FIRST_MAPPED_FORMAT = 4  # So may a mapped survey's methods and dates.
# Kinds in raw.files: a module that gave a survey variables, and one that may give a further one.
MODULE, OTHER_MODULE = "module", "other_module"


def _columns(**names_by_type: str) -> dict[str, str]:
    return {name: kind for kind, names in names_by_type.items() for name in names.split()}


def _microdata(columns: tuple[str, ...]) -> dict[str, str]:
    special = dict.fromkeys(variables.TEXT, "varchar") | dict.fromkeys(variables.WEIGHTS, "double")
    return {name: special.get(name, "integer") for name in ("row_number", *columns)}


# Every table here starts with a survey_id column. models/staging/_sources.yml describes them.
SURVEY_TABLES = {
    "surveys": _columns(
        varchar="country_code country area summary_table programme",
        integer="survey_year last_year first_month last_month phase",
        boolean="is_demo",
    ),
    "files": _columns(
        varchar="kind file_name path sha256 encoding",
        integer="row_count part read_by_format",
        timestamp="loaded_at",
    ),
    "notes": _columns(varchar="kind check_name severity detail"),
    "variables": _columns(varchar="kind variable", boolean="is_present"),
    "value_labels": _columns(varchar="variable label", integer="code"),
    **{kind: _microdata(columns) for kind, columns in variables.MICRODATA.items()},
    "mapped_surveys": _columns(
        varchar="id_in_mapping",
        integer="youngest_age oldest_age postpartum_months history_months months_to_gregorian",
    ),
    "mapped_women": _columns(
        integer=" ".join(("row_number", *entries.WHOLE_NUMBERS)),
        double="weight",
        varchar=" ".join((*entries.ANSWERS, "case_id")),
    ),
    "mapped_pregnancies": _columns(
        integer="row_number date children", varchar="outcome gestation_months"
    ),
    "places": _columns(integer="cluster", double="longitude latitude"),
    "extra_values": _columns(integer="row_number code", varchar="variable text_value"),
    "summary_rows": _columns(
        integer="row_number",
        varchar="dimension category method reliability",
        double=" ".join((*FIGURES, *PUBLISHED_FIGURES)),
    )
    | {
        "ages": f"struct(age integer, {' double, '.join(AGE_FIGURES)} double)[]",
        "mix": "struct(contraceptive varchar, users_percent double)[]",
    },
    "seen_files": _columns(varchar="path signature message"),
}


def version(connection: duckdb.DuckDBPyConnection, name: str) -> int | None:
    """The format, or None with no raw schema. Raises if it is not one that this release may use."""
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
        return None
    [(found,)] = connection.execute("select max(format_version) from raw.warehouse").fetchall()
    if found not in range(1, FORMAT_VERSION + 1):
        raise InputError(
            f"{name} has warehouse format {found}, from a newer proxfert; this one reads format "
            f"{FORMAT_VERSION}. Upgrade proxfert, or choose another file with --warehouse."
        )
    return int(found)


def bring_up_to_date(connection: duckdb.DuckDBPyConnection, name: str) -> None:
    """Create the raw schema, or add what an older format or a new fact lacks. No value is lost.

    Every step can be repeated, and the version is written last, so a kill does no harm.
    """
    is_current = version(connection, name) == FORMAT_VERSION
    held = connection.execute(
        "select table_name, column_name from duckdb_columns() "
        "where database_name = current_database() and schema_name = 'raw'"
    ).fetchall()
    if is_current and {(t, c) for t, columns in SURVEY_TABLES.items() for c in columns} <= {*held}:
        return
    connection.execute("create schema if not exists raw")
    connection.execute("create table if not exists raw.warehouse as select 1 as format_version")
    for table, columns in SURVEY_TABLES.items():
        declared = ", ".join(f"{column} {kind}" for column, kind in columns.items())
        connection.execute(
            f"create table if not exists raw.{table} (survey_id varchar, {declared})"
        )
        present = connection.sql(f"from raw.{table}").columns
        for column in (column for column in columns if column not in present):
            connection.execute(f"alter table raw.{table} add column {column} {columns[column]}")
    _promote_extras(connection)
    connection.execute("update raw.files set read_by_format = 1 where read_by_format is null")
    connection.execute(
        "update raw.surveys set programme = 'DHS' where programme is null and summary_table is null"
    )
    connection.execute("delete from raw.seen_files where survey_id is null")  # Skipped then.
    connection.execute("update raw.warehouse set format_version = ?", [FORMAT_VERSION])


def _promote_extras(connection: duckdb.DuckDBPyConnection) -> None:
    """A variable that the settings once asked for may be a standard one now."""
    held = connection.execute("select distinct variable from raw.extra_values").fetchall()
    for (old,) in held:
        if (new := variables.canonical(old)) not in variables.WOMEN:
            continue
        value = "text_value" if new in variables.TEXT else "code"
        connection.execute(
            f"update raw.women set {new} = extra.{value} from raw.extra_values as extra "
            "where extra.variable = ? and extra.survey_id = women.survey_id "
            "and extra.row_number = women.row_number",
            [old],
        )
        for table in ("variables", "value_labels"):
            connection.execute(
                f"update raw.{table} set variable = ? where variable = ?", [new, old]
            )
        connection.execute("delete from raw.extra_values where variable = ?", [old])
