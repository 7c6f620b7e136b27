"""Tables for the terminal."""

from collections.abc import Sequence
from pathlib import Path

from proxfert.publish import glossary, selection
from proxfert.storage import connections

_MOST_ROWS = 50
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
    """National indices: every method where they fit on a page, else each survey's first."""
    figures = ", ".join(f"{name}, {name}_se" for name in _FIGURES)
    with selection.reading(path) as connection:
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
                method = min(method) over (partition by survey_id) and source = min(source) over ()
            )
            order by source, survey_id, dimension, category_code, method
            """
        ).fetchall()[:_MOST_ROWS]
        [(total, warnings)] = connection.execute(
            "select (select count(*) from marts.indices), count(*) from marts.data_quality "
            "where severity = 'warning'"
        ).fetchall()
        errors = selection.standard_errors(connection)
    header = ("survey", "years", "method", "Cm", "Cc", "Ca", "Ci", "Cs", "TFR", "predicted", "")
    legend = [
        f"Standard errors, in brackets, are from {errors}.",
        "* Abortion was not measured, so Ca is 1.",
    ]
    if any("reported_abortion_not_used" in row[4] for row in rows):
        legend.append(f"+ {glossary.FLAGS['reported_abortion_not_used']}")
    where = (
        f"marts.indices has all {total:,} rows, subgroups included, and marts.data_quality "
        f"{warnings:,} warnings."
    )
    shown = [_headline_row(*row) for row in rows]
    return "\n".join([table(header, shown), "", *legend, where] if shown else [where])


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
