"""Reads and writes the raw schema. Users' text goes in as parameters, never as SQL."""

import datetime
from collections.abc import Collection, Mapping, Sequence
from dataclasses import asdict
from typing import Any

import duckdb
import numpy as np
import pyarrow as pa

from dhs_ingest.formats.dataset import Dataset, Labels, Note
from dhs_ingest.sources.dhs import variables
from dhs_ingest.sources.dhs.words import OWN_CATEGORIES
from dhs_ingest.store import schema

Connection = duckdb.DuckDBPyConnection
_CODES_FOR_MISSING = (9, 97, 98, 99, 997, 998, 999, 9997, 9998, 9999)
_BATCH_ROWS = 122_880  # One DuckDB row group.


def insert_rows(connection: Connection, table: str, rows: Sequence[Mapping[str, Any]]) -> None:
    """Add rows, given by column name, to a raw table."""
    if rows:
        _insert(connection, table, pa.Table.from_pylist(rows))


def add_files(
    connection: Connection, files: Sequence[Mapping[str, Any]], notes: Sequence[Note]
) -> None:
    """Record a file for each of its surveys, with what was noted while it was read."""
    now = datetime.datetime.now()
    insert_rows(connection, "files", [{**file, "loaded_at": now} for file in files])
    keys = [{name: file[name] for name in ("survey_id", "kind")} for file in files]
    insert_rows(connection, "notes", [key | asdict(note) for key in keys for note in notes])


def add_microdata(connection: Connection, survey_id: str, kind: str, dataset: Dataset) -> None:
    """Add a recode's standard columns, with their labels."""
    columns = variables.MICRODATA[kind]
    table = dataset.table.select(list(filter(dataset.has, columns)))
    _insert(connection, kind, _numbered(table, survey_id))
    _describe(connection, survey_id, kind, dataset, columns)


def add_mapped(
    connection: Connection,
    survey_id: str,
    women: pa.Table,
    pregnancies: pa.Table | None,
    entries: Collection[str],
) -> None:
    """Add a mapped survey's rows, and the entries that its files gave."""
    _insert(connection, "mapped_women", _numbered(women, survey_id))
    if pregnancies is not None and pregnancies.num_rows:
        key = pa.repeat(survey_id, pregnancies.num_rows)
        _insert(connection, "mapped_pregnancies", pregnancies.append_column("survey_id", key))
    row = {"survey_id": survey_id, "kind": "mapping", "is_present": True}
    insert_rows(connection, "variables", [row | {"variable": name} for name in entries])


def add_labels(connection: Connection, survey_id: str, labels: Labels) -> None:
    """Add the value labels of some variables."""
    rows = [
        {"survey_id": survey_id, "variable": name, "code": code, "label": label}
        for name, own in labels.items()
        for code, label in own.items()
        if label
    ]
    insert_rows(connection, "value_labels", rows)


def is_mapped(connection: Connection, survey_id: str) -> bool:
    """Whether a survey came through a mapping."""
    rows = connection.execute("from raw.mapped_surveys where survey_id = ?", [survey_id])
    return bool(rows.fetchall())


def add_extras(
    connection: Connection, survey_id: str, dataset: Dataset, columns: Collection[str]
) -> None:
    """Add further variables of a women's recode, one row for each woman and variable."""
    for column in filter(dataset.has, columns):
        values = dataset.table[column]
        target = "text_value" if pa.types.is_string(values.type) else "code"
        table = pa.table({"variable": pa.repeat(column, len(values)), target: values})
        _insert(connection, "extra_values", _numbered(table, survey_id))
    _describe(connection, survey_id, "women", dataset, columns)


def remove(connection: Connection, survey_ids: Sequence[str]) -> None:
    """Remove surveys whole, and forget having seen their files."""
    forget_files(connection, survey_ids)
    for table in schema.SURVEY_TABLES:
        connection.execute(f"delete from raw.{table} where survey_id in ?", [survey_ids])


def remove_file(connection: Connection, survey_id: str, kind: str) -> None:
    """Remove one of a survey's recodes, and keep the others."""
    own = "select variable from raw.variables where survey_id = $1 and kind = $2"
    key = [survey_id, kind]
    connection.execute(
        f"delete from raw.value_labels where survey_id = $1 and variable in ({own})", key
    )
    for table in ("variables", "files", "notes"):
        connection.execute(f"delete from raw.{table} where survey_id = $1 and kind = $2", key)
    for table in (kind, "extra_values") if kind == "women" else (kind,):
        connection.execute(f"delete from raw.{table} where survey_id = ?", [survey_id])
    if kind == "women":
        connection.execute(
            "delete from raw.files where survey_id = ? and kind in ?",
            [survey_id, [schema.MODULE, schema.OTHER_MODULE]],
        )


def holds(connection: Connection, survey_id: str, kind: str, dataset: Dataset) -> bool:
    """Whether the warehouse has every value of a dataset already, as from another format."""
    looked_for = connection.execute(
        "select variable from raw.variables where survey_id = ?", [survey_id]
    )
    known = {name for (name,) in looked_for.fetchall()}  # An older release looked for fewer.
    columns = [name for name in variables.MICRODATA[kind] if dataset.has(name) and name in known]
    stored = connection.sql(
        f"select {', '.join(columns)} from raw.{kind} where survey_id = ? order by row_number",
        params=[survey_id],
    ).to_arrow_table()
    return stored.num_rows == dataset.table.num_rows and all(
        _is_same(name, stored[name], dataset.table[name]) for name in columns
    )


def standard_variables(connection: Connection, survey_id: str, kind: str) -> set[str]:
    """The standard variables that a survey's loaded recode has."""
    rows = connection.execute(
        "select variable from raw.variables where survey_id = ? and is_present", [survey_id]
    ).fetchall()
    return {name for (name,) in rows}.intersection(variables.MICRODATA[kind])


def _is_same(column: str, stored: pa.ChunkedArray, read: pa.ChunkedArray) -> bool:
    if column in variables.TEXT:
        return [(text or "").strip() for text in stored.to_pylist()] == [
            (text or "").strip() for text in read.to_pylist()
        ]
    old, new = (np.asarray(values.to_numpy(), float) for values in (stored, read))
    if column in variables.WEIGHTS:
        return np.allclose(old / old.sum(), new / new.sum(), rtol=1e-6, atol=0)
    # One format keeps a code for "missing" where another leaves a blank.
    is_blank = np.isnan(old) | np.isnan(new)
    if not np.isin(np.nan_to_num(np.fmax(old, new)[is_blank], nan=9), _CODES_FOR_MISSING).all():
        return False
    old, new = old[~is_blank], new[~is_blank]
    if column in OWN_CATEGORIES:  # Words get other codes, so compare how they group the rows.
        return len(np.unique([old, new], axis=1).T) == len(np.unique(old)) == len(np.unique(new))
    return np.array_equal(old, new)


def forget_files(connection: Connection, survey_ids: Sequence[str]) -> None:
    """Have the files of these surveys read when they are next given."""
    connection.execute(
        "delete from raw.seen_files where path in "
        "(select path from raw.seen_files where survey_id in ?)",
        [survey_ids],
    )


def _describe(
    connection: Connection, survey_id: str, kind: str, dataset: Dataset, columns: Collection[str]
) -> None:
    key = {"survey_id": survey_id}
    looked_for = [
        key | {"kind": kind, "variable": name, "is_present": dataset.has(name)} for name in columns
    ]
    insert_rows(connection, "variables", looked_for)
    add_labels(connection, survey_id, {name: dataset.labels.get(name, {}) for name in columns})


def _numbered(table: pa.Table, survey_id: str) -> pa.Table:
    rows = table.num_rows
    table = table.append_column("row_number", pa.array(np.arange(1, rows + 1, dtype=np.int32)))
    return table.append_column("survey_id", pa.repeat(survey_id, rows))


def _insert(connection: Connection, table: str, rows: pa.Table) -> None:
    # DuckDB finds the variable by its name. Registered, it would stay in memory until the commit.
    _incoming_rows = pa.Table.from_batches(rows.to_batches(_BATCH_ROWS))
    connection.execute(f"insert into raw.{table} by name from _incoming_rows")
