"""The report's data: a catalogue, and one compressed block for each survey.

The page unpacks a survey's block only when it is chosen, so hundreds of surveys stay quick.
Base64 also keeps users' text from ever being read as HTML.
"""

import base64
import gzip
import json
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

from duckdb import DuckDBPyConnection

from proxfert import __version__
from proxfert.publish import glossary, methods_text, selection, sentences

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
            round(se, 6) as se, reliability, contains(flags, 'subsample') as is_subsample,
            if(contains(flags, 'suppressed'), 'suppressed', '') as flags
        from described
    """,
    "findings": 'select survey_id, dimension, category, method, "check", severity, detail from data_quality',
}
# Marts that an older release lacks.
_NEWER_TABLES = {
    "method_mix": """
        select survey_id, dimension, category_code, population, contraceptive, round(share, 6) as share,
            round(share_se, 6) as se, reliability, if(contains(flags, 'suppressed'), 'suppressed', '') as flags
        from method_mix
    """,
    "gap_changes": """
        select to_survey_id as survey_id, from_survey_id, dimension, from_category, to_category, method,
            scheme, reliability, flags,
            map(list(component), list([round(change, 6), round(change_se, 6)])) as births,
            any_value([round(from_births, 6), round(from_births_se, 6)]) filter (where component = 'total') as before,
            any_value([round(to_births, 6), round(to_births_se, 6)]) filter (where component = 'total') as after
        from gap_changes
        group by to_survey_id, from_survey_id, dimension, from_category, to_category, method, scheme,
            reliability, flags
    """,
    "scenarios": """
        select survey_id, dimension, category_code, method, scenario, description,
            round(columns('^(tfr_now|tfr_scenario|births)(_se)?$'), 6), reliability, flags
        from scenarios
    """,
    "targets": """
        select survey_id, dimension, category_code, method, target_tfr, is_attainable,
            round(columns('^(tfr_now|cpr_now|cpr_needed)(_se)?$'), 6), reliability, flags
        from targets
    """,
    "plans": """
        select survey_id, plan, category_code, category, year, target_tfr, reliability, flags,
            round(columns('^(cpr|.*users.*|tfr|births.*|need_met.*|wanted_tfr)$'), 6)
        from plans qualify year = max(year) over (partition by plan)
    """,
}
# Each country's change from its first survey to its latest, for the chart of them all.
_COUNTRY_CHANGES = f"""
    select from_survey_id, survey_id, method, scheme, reliability, flags, births
    from ({_TABLES["comparisons"]})
    join (select survey_id, country, collection, survey_year from surveys) using (survey_id)
    join (
        select survey_id as from_survey_id, country, collection, survey_year as from_year from surveys
    ) using (from_survey_id, country, collection)
    where comparison = 'time' and dimension = 'total'
    qualify row_number() over (
        partition by collection, country, method, scheme
        order by survey_year - from_year desc, survey_id, from_survey_id
    ) = 1
"""


def blocks(
    connection: DuckDBPyConnection, maps: Mapping[str, Any], choice: selection.Choice
) -> Iterator[str]:
    """The script elements that hold the data. `maps` has those of some surveys, by their ids."""
    surveys = selection.rows(
        connection,
        "select columns(lambda name: not regexp_matches(name, 'file_name|sha256|fieldwork')) "
        "from surveys join years using (survey_id) where survey_id in (select survey_id from indices) "
        "order by source, collection, country, survey_year, survey_id",
    )
    catalogue = {
        "version": __version__,
        "surveys": surveys,
        "methods": _methods(connection),
        "countryChanges": selection.rows(connection, _COUNTRY_CHANGES),
        "contraceptives": glossary.CONTRACEPTIVES,
        "keepsSmallCells": choice.keeps_small_cells,
        "settingFindings": selection.rows(
            connection, _TABLES["findings"] + " where survey_id is null"
        ),
        "indicators": selection.rows(
            connection,
            "select distinct position, indicator, label, unit, base from described order by position",
        ),
        "misfit": connection.sql(
            "select amount from warehouse.seeds.constants where name = 'predicted_tfr_tolerance'"
        ).fetchall()[0][0],
        "totals": glossary.TOTALS,
        "indices": glossary.INDICES,
        "dimensions": glossary.DIMENSIONS,
        "marks": glossary.MARKS,
        "markNotes": glossary.MARK_NOTES,
        "flags": glossary.FLAGS,
    }
    yield _block("catalogue", json.dumps(catalogue))
    tables = {
        name: _by_survey(connection, query)
        if name in _TABLES or selection.has(connection, name)
        else {}
        for name, query in (_TABLES | _NEWER_TABLES).items()
    }
    tables["sentences"] = _sentences(connection)
    for number, survey in enumerate(surveys):
        survey_id = survey["survey_id"]
        own = ",".join(f'"{name}":{table.get(survey_id, "[[]]")}' for name, table in tables.items())
        yield _block(f"survey-{number}", f"[{{{own}}},{json.dumps(maps.get(survey_id))}]")


def _methods(connection: DuckDBPyConnection) -> dict[str, dict[str, Any]]:
    errors, methods = selection.standard_errors(connection), {}
    for options in selection.rows(connection, "from method_options order by method"):
        note = methods_text.describe(options, [])
        measures = methods_text.describe_measures(options, errors)
        abortion = methods_text.describe_abortion(options)
        methods[options["method"]] = {
            "name": methods_text.name_of(options),
            "components": glossary.component_names(options["model"]),
            "note": note,
            "abortion": abortion,
            "measures": measures,
            "references": methods_text.references(" ".join([note, measures, *abortion.values()])),
        }
    return methods


def _sentences(connection: DuckDBPyConnection) -> dict[object, str]:
    names = ["from_survey_id", "dimension", "to_category", "method"]
    by_survey: dict[str, list[list[str]]] = defaultdict(lambda: [[*names, "text"]])
    for row, text in sentences.changes(connection, "true"):
        by_survey[row["to_survey_id"]].append([*(row[name] for name in names), text])
    return {survey_id: json.dumps(rows) for survey_id, rows in by_survey.items()}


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
