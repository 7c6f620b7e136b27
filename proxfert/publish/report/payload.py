"""The report's data: a catalogue, and one compressed block for each survey.

The page unpacks a survey's block only when it is chosen, so hundreds of surveys stay quick.
Base64 also keeps users' text from ever being read as HTML.
"""

import base64
import gzip
import json
from collections.abc import Iterator

from duckdb import DuckDBPyConnection

from proxfert import __version__
from proxfert.publish import glossary, selection

_DOMAIN = "dimension, category_code, category"
_ESTIMATES = "'^(c[mcais]|tfr_observed|tfr_predicted|tf_implied)(_se)?$'"
_TABLES = {
    "indices": f"""
        select survey_id, {_DOMAIN}, method, round(columns({_ESTIMATES}), 6), tf, abortion_source,
            reliability, flags
        from indices
    """,
    "effects": f"""
        select survey_id, dimension, category_code, method,
            map(list(determinant), list([round(births_averted, 6), round(births_averted_se, 6)])) as averted
        from inhibiting_effects group by survey_id, {_DOMAIN}, method
    """,
    "ages": f"""
        select survey_id, {_DOMAIN}, age_group,
            round(columns('^(asfr|asfr_se|proportion_married|proportion_exposed|cpr_married)$'), 6)
        from age_specific
    """,
    "comparisons": """
        select to_survey_id as survey_id, from_survey_id, comparison, dimension, from_category,
            to_category, method, scheme, reliability, flags, round(from_tfr, 6) as from_tfr,
            round(to_tfr, 6) as to_tfr,
            map(list(component), list([round(births, 6), round(births_se, 6)])) as births
        from decomposition
        group by to_survey_id, from_survey_id, comparison, dimension, from_category, to_category,
            method, scheme, reliability, flags, decomposition.from_tfr, decomposition.to_tfr
    """,
    "described": """
        select survey_id, dimension, category_code, position, round(estimate, 6) as estimate,
            round(se, 6) as se, reliability, contains(flags, 'subsample') as is_subsample
        from described
    """,
    "findings": 'select survey_id, dimension, category, method, "check", severity, detail from data_quality',
}


def blocks(connection: DuckDBPyConnection) -> Iterator[str]:
    """The script elements that hold the data."""
    surveys = selection.rows(
        connection,
        "select columns(lambda name: not regexp_matches(name, 'file_name|sha256|fieldwork')) "
        "from surveys join years using (survey_id) where survey_id in (select survey_id from indices) "
        "order by source, collection, country, survey_year, survey_id",
    )
    catalogue = {
        "version": __version__,
        "surveys": surveys,
        "methods": {
            row["method"]: {"model": row["model"], "note": glossary.describe_method(row)}
            for row in selection.rows(connection, "from method_options order by method")
        },
        "settingFindings": selection.rows(
            connection, _TABLES["findings"] + " where survey_id is null"
        ),
        "indicators": selection.rows(
            connection,
            "select distinct position, label, unit, base from described order by position",
        ),
        "standardErrors": selection.standard_errors(connection),
        "components": glossary.COMPONENTS,
        "indices": glossary.INDICES,
        "dimensions": glossary.DIMENSIONS,
        "marks": glossary.MARKS,
        "markNotes": glossary.MARK_NOTES,
        "flags": glossary.FLAGS,
    }
    yield _block("catalogue", json.dumps(catalogue))
    tables = {name: _by_survey(connection, query) for name, query in _TABLES.items()}
    for number, survey in enumerate(surveys):
        own = (
            f'"{name}":{table.get(survey["survey_id"], "[[]]")}' for name, table in tables.items()
        )
        yield _block(f"survey-{number}", "{" + ",".join(own) + "}")


def _by_survey(connection: DuckDBPyConnection, query: str) -> dict[object, str]:
    """Each survey's rows as JSON: an array of column names, then an array for each row."""
    names = [name for name in connection.sql(query).columns if name != "survey_id"]
    cells = ", ".join(f'"{name}"' for name in names)
    rows = connection.execute(
        f"select survey_id, string_agg(json_array({cells}), ',') from ({query}) group by survey_id"
    ).fetchall()
    return {survey_id: f"[{json.dumps(names)},{body}]" for survey_id, body in rows}


def _block(name: str, text: str) -> str:
    packed = base64.b64encode(gzip.compress(text.encode(), compresslevel=6, mtime=0)).decode()
    return f'<script type="application/octet-stream" id="data-{name}">{packed}</script>'
