"""Tables for the terminal."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from duckdb import DuckDBPyConnection

from proxfert.build import gate
from proxfert.publish import glossary, selection, sentences
from proxfert.storage import connections

_MOST_ROWS = 50
_MOST_COUNTRIES = 5
# Each country's longest span, by its lead method. Surveys go before published tables.
_MAIN_CHANGES = """
    scheme = 'log_mean' and (from_survey_id, to_survey_id, dimension, method) in (
        select (from_survey_id, to_survey_id, dimension, method)
        from (
            select
                *, from_survey_id not in (select survey_id from marts.surveys where country = own.country) as is_abroad
            from marts.decomposition as own where comparison = 'time' and dimension = 'total' and births is not null
        )
        join (select survey_id as to_survey_id, source, collection, lead_method from marts.surveys) using (to_survey_id)
        where not is_abroad and component = 'total'
        qualify source = min(source) over () and row_number() over (
            partition by collection, country
            order by survey_year - from_year desc, method != lead_method, method, to_survey_id, from_survey_id
        ) = 1
    )
"""
_SHOWN_FLAGS = (
    *("filtered_sample", "short_birth_history", "no_birth_history", "subsample"),
    *("unmarried_not_asked", "abstinence_not_asked", "effectiveness_assumed"),
)
_FIGURES = {"cm": 3, "cc": 3, "ca": 3, "ci": 3, "cs": 3, "tfr_observed": 2, "tfr_predicted": 2}


def table(header: Sequence[str], rows: Sequence[Sequence[object]]) -> str:
    """Columns of text, aligned."""
    cells = [["" if cell is None else str(cell) for cell in row] for row in (header, *rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    cells.insert(1, ["-" * width for width in widths])
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in cells)


def surveys(path: Path) -> str:
    """What is loaded."""
    with connections.reading(path) as connection:
        rows = connection.execute(
            """
            select
                survey_id, survey_year, if(summary_table is null, 'microdata', 'summary'),
                format('{:,}', max(row_count) filter (where kind = 'women')),
                string_agg(file_name, ', ' order by kind desc)
                || if(is_demo and summary_table is null, ' (simulated)', '')
            from raw.surveys join raw.files using (survey_id)
            group by survey_id, survey_year, summary_table, is_demo
            order by summary_table nulls first, survey_id
            """
        ).fetchall()
    return table(("survey", "year", "source", "women", "files"), rows)


def headline(path: Path) -> str:
    """National indices: every method where they fit on a page, else each survey's lead method."""
    figures = ", ".join(f"{name}, {name}_se" for name in _FIGURES)
    with gate.built(path) as connection:
        rows = connection.execute(
            f"""
            with national as (
                from marts.indices join marts.surveys using (survey_id)
                qualify dimension = 'total' or not bool_or(dimension = 'total') over (partition by survey_id)
            )
            select
                concat_ws(' ', survey_id, nullif(category, 'total'), if(is_simulated, '(simulated)', null)),
                label, method, reliability, flags, {figures}
            from national
            qualify count(*) over () <= {_MOST_ROWS} or (
                method = arg_min(method, (method != lead_method, method)) over (partition by survey_id)
                and source = min(source) over ()
            )
            order by source, survey_id, dimension, category_code, method
            """
        ).fetchall()[:_MOST_ROWS]
        [(total, warnings)] = connection.execute(
            "select (select count(*) from marts.indices), count(*) from marts.data_quality "
            "where severity = 'warning'"
        ).fetchall()
        legend = _legend(connection, rows)
        changes = _changes(connection)
    header = ("survey", "years", "method", "Cm", "Cc", "Ca", "Ci", "Cs", "TFR", "predicted", "")
    where = (
        f"marts.indices has all {total:,} rows, subgroups included, and marts.data_quality "
        f"{warnings:,} warning{'s' * (warnings != 1)}."
    )
    shown = [_headline_row(*row) for row in rows]
    return "\n".join([table(header, shown), "", *legend, where, *changes] if shown else [where])


def _legend(connection: DuckDBPyConnection, rows: list[tuple[Any, ...]]) -> list[str]:
    """A footnote for each mark that some row has."""
    flags = {flag for row in rows for flag in row[4].split(",")}
    legend = []
    if any(se for row in rows for se in row[6::2]):
        legend.append(
            f"Standard errors, in brackets, are from {selection.standard_errors(connection)}."
        )
    if "abortion_not_measured" in flags:
        published = connection.execute(
            "select format('  {}: {}', survey_id, detail) from marts.data_quality "
            f"where \"check\" = 'abortion_published' order by all limit {_MOST_COUNTRIES}"
        ).fetchall()
        legend += ["* Abortion was not measured, so Ca is 1.", *(line for (line,) in published)]
    if "reported_abortion_not_used" in flags:
        unused = glossary.FLAGS["reported_abortion_not_used"]
        legend.append(f"+ {unused} To use them, add a custom method with `abortion: reported`.")
    return legend


def _changes(connection: DuckDBPyConnection) -> list[str]:
    changes = list(sentences.changes(connection, _MAIN_CHANGES, "marts."))
    lines = [
        f"\n{row['country']}, {row['from_year']} to {row['survey_year']}: {text}"
        for row, text in changes[:_MOST_COUNTRIES]
    ]
    if changes[_MOST_COUNTRIES:]:
        lines.append(f"\nmarts.conclusions has the changes of all {len(changes):,} countries.")
    return lines


def _headline_row(
    survey: str,
    years: str,
    method: str,
    reliability: str | None,
    flags: str,
    *figures: float | None,
) -> list[str]:
    raised = flags.split(",")
    cells = {}
    for (name, digits), value, se in zip(
        _FIGURES.items(), figures[::2], figures[1::2], strict=True
    ):
        cells[name] = "-" if value is None else f"{value:.{digits}f}"
        cells[name] += f" ({se:.{digits}f})" if se else ""
    cells["ca"] += "*" * ("abortion_not_measured" in raised)
    cells["ca"] += "+" * ("reported_abortion_not_used" in raised)
    remarks = [] if reliability in (None, "ok") else [f"reliability: {reliability}"]
    remarks += [flag for flag in raised if flag in _SHOWN_FLAGS]
    return [survey, years, method, *cells.values(), ", ".join(remarks)]
