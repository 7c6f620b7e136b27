"""Tables for the terminal."""

from collections.abc import Sequence

from duckdb import DuckDBPyConnection

_MOST_ROWS = 50
_FIGURES = {"cm": 3, "cc": 3, "ca": 3, "ci": 3, "cs": 3, "tfr_observed": 2, "tfr_predicted": 2}


def table(header: Sequence[str], rows: Sequence[Sequence[object]]) -> str:
    """Columns of text, aligned."""
    cells = [["" if cell is None else str(cell) for cell in row] for row in (header, *rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    cells.insert(1, ["-" * width for width in widths])
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in cells)


def surveys(connection: DuckDBPyConnection) -> str:
    """What is loaded."""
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


def headline(connection: DuckDBPyConnection) -> str:
    """National indices: every method where they fit on a page, else each survey's first."""
    figures = ", ".join(f"{name}, {name}_se" for name in _FIGURES)
    rows = connection.execute(
        f"""
        with national as (
            from marts.indices join marts.surveys using (survey_id)
            qualify dimension = 'total' or not bool_or(dimension = 'total') over (partition by survey_id)
        )
        select
            concat_ws(' ', survey_id, nullif(category, 'total'), if(is_simulated, '(simulated)', null)),
            method, reliability, abortion_source, {figures}
        from national
        qualify count(*) over () <= {_MOST_ROWS} or (
            method = min(method) over (partition by survey_id) and source = min(source) over ()
        )
        order by source, survey_id, dimension, category_code, method
        """
    ).fetchall()
    [(total, warnings)] = connection.execute(
        "select (select count(*) from marts.indices), count(*) from marts.data_quality "
        "where severity = 'warning'"
    ).fetchall()
    shown = [_headline_row(*row) for row in rows[:_MOST_ROWS]]
    header = ("survey", "method", "Cm", "Cc", "Ca", "Ci", "Cs", "TFR", "predicted", "")
    notes = (
        "Standard errors in brackets. * Abortion was not measured, so Ca is 1.",
        f"marts.indices has all {total:,} rows, subgroups included, and marts.data_quality "
        f"{warnings:,} warnings.",
    )
    return "\n".join([table(header, shown), "", *notes] if shown else notes[1:])


def _headline_row(
    survey: str, method: str, reliability: str | None, abortion: str, *figures: float | None
) -> list[str]:
    cells = []
    for (name, digits), value, se in zip(
        _FIGURES.items(), figures[::2], figures[1::2], strict=True
    ):
        cell = "-" if value is None else f"{value:.{digits}f}"
        cell += f" ({se:.{digits}f})" if se else ""
        cells.append(cell + "*" * (name == "ca" and abortion == "none"))
    return [
        survey,
        method,
        *cells,
        "" if reliability in (None, "ok") else f"reliability: {reliability}",
    ]
