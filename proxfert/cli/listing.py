"""Tables for the terminal."""

from collections.abc import Sequence
from pathlib import Path

from tabulate import tabulate

from proxfert.build import gate
from proxfert.publish.choice import Choice
from proxfert.publish.compose import screen
from proxfert.publish.shared import chosen
from proxfert.storage import connections

_MOST_PUBLISHED_RATES = 5


def table(header: Sequence[str], rows: Sequence[Sequence[object]]) -> str:
    """Columns of text, aligned."""
    return tabulate(rows, header, disable_numparse=True)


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
    """The national indices, where the rest is, and why fertility changed. Nothing is blank here."""
    with gate.built(path) as connection:
        summary = screen.compose(chosen(connection, Choice(keeps_small_cells=True), path))
        [(total, warnings)] = connection.execute(
            "select (select count(*) from marts.indices), count(*) from marts.data_quality "
            "where severity = 'warning'"
        ).fetchall()
        published = connection.execute(
            "select format('{}: {}', survey_id, detail) from marts.data_quality "
            f"where \"check\" = 'abortion_published' order by all limit {_MOST_PUBLISHED_RATES}"
        ).fetchall()
    lines = [table(summary.header, summary.rows), "", *summary.notes] if summary.rows else []
    lines += [line for (line,) in published]
    lines.append(
        f"marts.indices has all {total:,} rows, subgroups included, and marts.data_quality "
        f"{warnings:,} warning{'s' * (warnings != 1)}."
    )
    # Not every terminal has the sign for minus.
    return "\n\n".join(["\n".join(lines), *summary.changes]).replace("\N{MINUS SIGN}", "-")
