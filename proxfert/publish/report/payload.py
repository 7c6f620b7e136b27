"""The report's data: a catalogue, and a compressed block for each survey, dimension and method.

The page unpacks a block only when it is chosen, so hundreds of surveys or districts stay quick.
Base64 also keeps users' text from ever being read as HTML.
"""

import base64
import gzip
import json
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import asdict
from typing import Any

import pyarrow as pa
from duckdb import DuckDBPyConnection

from proxfert.project import PLANS_METHOD
from proxfert.publish import glossary, methods_details, methods_text, record, selection, sentences
from proxfert.publish.charts.shapes import Chart
from proxfert.publish.report.sections import PARTS, Section
from proxfert.publish.tables.layout import JournalTable

_FONT_PIXELS = {"wide": 13, "narrow": 11}
_CHART_DIGITS = 4
_BLOCK_KEYS = ("survey_id", "dimension", "method")
_FINDINGS = f"""
    select distinct survey_id, "check" from data_quality
    where severity = 'warning' and "check" in {[*glossary.FINDINGS, *glossary.READERS_FLAGS]}
"""


def blocks(
    connection: DuckDBPyConnection, maps: Mapping[str, Any], choice: selection.Choice
) -> Iterator[str]:
    """The script elements that hold the data. `maps` has those of some surveys, by their ids."""
    methods = _methods(connection)
    connection.register(
        "method_names",
        pa.table({"key": list(methods), "name": [m["name"] for m in methods.values()]}),
    )
    queries = {
        "subgroups": "select * exclude (category) from named",
        "findings": _FINDINGS,
        "levels": _sentences(connection, "levels", sentences.levels(connection)),
        "changes": _sentences(connection, "changes", sentences.changes(connection, "true")),
    }
    parts = [
        [title, [_section(connection, one, queries) for one in own]] for title, own in PARTS.items()
    ]
    data: dict[tuple[str, ...], list[str]] = defaultdict(list)
    columns = {name: _add_rows(connection, name, query, data) for name, query in queries.items()}
    dimensions = selection.dimension_names(connection)
    closing = methods_details.of_results(connection, dimensions, list(glossary.SCHEMES))
    catalogue = {
        "surveys": _surveys(connection),
        "pairs": connection.sql(
            "select distinct from_survey_id, to_survey_id from decomposition where comparison = 'time'"
        ).fetchall(),
        "blocks": list(data),
        "maps": list(maps),
        "parts": parts,
        "columns": columns,
        "methods": methods,
        "dimensions": dimensions,
        "closing": closing,
        "references": methods_text.references(
            json.dumps([methods, closing, parts], ensure_ascii=False)
        ),
        "record": record.lines(connection),
        "keepsSmallCells": choice.keeps_small_cells,
        "schemes": {
            name: [label, glossary.SCHEME_NOTES[name]] for name, label in glossary.SCHEMES.items()
        },
        "plansMethod": PLANS_METHOD,
        "marks": glossary.MARKS,
        "markNotes": {note[0]: note for note in glossary.MARK_NOTES}
        | {"¶": f"¶ {glossary.FLAGS['suppressed']}"},
        "flags": glossary.READERS_FLAGS,
        "findings": glossary.READERS_FLAGS | glossary.FINDINGS,
    }
    yield _block("catalogue", json.dumps(catalogue))
    for number, own in enumerate(data.values()):
        yield _block(str(number), f"{{{','.join(own)}}}")
    for number, outline in enumerate(maps.values()):
        yield _block(f"map-{number}", json.dumps(outline))


def _surveys(connection: DuckDBPyConnection) -> list[dict[str, Any]]:
    surveys = selection.rows(
        connection,
        """
        select columns(lambda name: not regexp_matches(name, 'file_name|sha256|fieldwork'))
        from surveys join years using (survey_id)
        join (
            select survey_id, list(distinct dimension) as dimensions,
                list(distinct (method, abortion_source)) as methods
            from indices group by all
        ) using (survey_id)
        order by source, collection, country, survey_year, survey_id
        """,
    )
    return [survey | {"origin": glossary.source_of(survey)} for survey in surveys]


def _methods(connection: DuckDBPyConnection) -> dict[str, dict[str, Any]]:
    errors, methods = selection.standard_errors(connection), {}
    used = dict(
        connection.sql(
            "select method, list(distinct abortion_source) from indices group by all"
        ).fetchall()
    )
    for options in selection.rows(
        connection, "from method_options semi join indices using (method) order by method"
    ):
        methods[options["method"]] = {
            "name": methods_text.name_of(options),
            "components": glossary.component_names(options["model"]),
            "notes": {
                one: methods_details.of_method(connection, options, [one])
                for one in used[options["method"]]
                if one
            },
            "measures": methods_text.describe_measures(options, errors),
        }
    return methods


def _sentences(
    connection: DuckDBPyConnection, name: str, said: Iterable[tuple[dict[str, Any], str]]
) -> str:
    keys = ("survey_id", "from_survey_id", "dimension", "category", "method", "scheme")
    rows = [
        {key: row.get(key, row.get(f"to_{key}")) for key in keys} | {"text": text}
        for row, text in said
    ]
    connection.register(
        name, pa.Table.from_pylist(rows, pa.schema(dict.fromkeys((*keys, "text"), pa.string())))
    )
    return f"select {name}.* exclude (category), subgroup from {name} join named using (survey_id, dimension, category)"


def _section(
    connection: DuckDBPyConnection, section: Section, queries: dict[str, str]
) -> dict[str, Any]:
    """What the page must know of a section. The queries of its charts and tables join `queries`."""

    def described(one: Chart | JournalTable) -> dict[str, Any]:
        key = f"rows{len(queries)}"
        if isinstance(one, Chart):
            queries[key] = _rounded(connection, one.query)
            specs = {name: one.sized(font, 0) for name, font in _FONT_PIXELS.items()}
            names = ("name", "title", "caption", "per", "span", "population", "is_map")
            return {name: getattr(one, name) for name in names} | {"key": key, "specs": specs}
        queries[key] = _cells(connection, one)
        figures = [{"name": f.name, "heading": f.heading, "digits": f.digits} for f in one.figures]
        own = ("title", "note", "stub", "scheme", "marks", "needs_1978")
        return {name: getattr(one, name) for name in own} | {
            "key": key,
            "figures": figures,
            "entry": bool(one.entry),
        }

    return asdict(section) | {
        kind: list(map(described, own))
        for kind, own in (("charts", section.charts), ("tables", section.tables))
    }


def _rounded(connection: DuckDBPyConnection, query: str) -> str:
    rows = connection.sql(query)
    columns = (
        f'round("{name}", {_CHART_DIGITS}) as "{name}"' if kind == "DOUBLE" else f'"{name}"'
        for name, kind in zip(rows.columns, rows.types, strict=True)
    )
    return f"select {', '.join(columns)} from ({query})"


def _cells(connection: DuckDBPyConnection, table: JournalTable) -> str:
    """Figures are rounded here, as they are for a document, so that the two agree to the last digit."""

    def printed(sql: str, digits: int | None) -> str:
        return sql if digits is None else f"format('{{:,.{digits}f}}', ({sql})::double)"

    cells = ", ".join(
        f"json_array({printed(f'value_{n}', one.digits)}, {printed(f'nullif(se_{n}, 0)', one.digits)}, "
        f"nullif(mark_{n}::varchar, 'ok'))"
        for n, one in enumerate(table.figures)
    )
    return f"""
        select
            survey_id, dimension, own_method::varchar as method, from_survey_id, subgroup, own_topic as topic,
            own_name as name,
            row_number() over (partition by survey_id, dimension, own_method order by rows.place) as place,
            coalesce(all_flags, '') as flags, json_array({cells}) as cells
        from ({table.query(connection)}) as rows left join named using (survey_id, dimension, category)
    """


def _add_rows(
    connection: DuckDBPyConnection, name: str, query: str, data: dict[tuple[str, ...], list[str]]
) -> list[str]:
    """Add a query's rows to their blocks, as JSON arrays. Returns the names of their columns."""
    given = connection.sql(query).columns
    keys = [f"coalesce({key}, '')" if key in given else "''" for key in _BLOCK_KEYS]
    if "collection" in given:
        keys[0] = "'collection:' || collection"
    columns = [column for column in given if column not in _BLOCK_KEYS]
    cells = ", ".join(f'"{column}"' for column in columns)
    grouped = f"select {', '.join(keys)}, string_agg(json_array({cells}), ',') from ({query}) group by all order by all"
    for *key, rows in connection.execute(grouped).fetchall():
        data[tuple(key)].append(f'"{name}":[{rows}]')
    return columns


def _block(name: str, text: str) -> str:
    packed = base64.b64encode(gzip.compress(text.encode(), compresslevel=6, mtime=0)).decode()
    return f'<script type="application/octet-stream" id="data-{name}">{packed}</script>'
