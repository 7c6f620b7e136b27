"""What goes into a paper: tables, figures, the methods that made them, and the record."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from duckdb import DuckDBPyConnection

from dhs_ingest.errors import InputError
from proxfert.project import PLANS_METHOD
from proxfert.publish import (
    charts,
    glossary,
    methods_details,
    methods_text,
    record,
    selection,
    tables,
)
from proxfert.publish.export import figures
from proxfert.publish.export.paper_tables import PrintedTable, Style, printed
from proxfert.publish.tables.layout import LISTED, ORIGIN, Row

_USUAL_DIMENSIONS = {"residence", "education", "wealth_quintile"}
_MOST_SURVEYS_NAMED = 8
_RESULTS = f"""
    select distinct country || {ORIGIN} as series, method, model, dimension, abortion_source, lead_method
    from indices join surveys using (survey_id, country) order by all
"""


@dataclass(frozen=True)
class Paper:
    """All its text is plain, and a writer must escape it."""

    tables: list[PrintedTable]
    figures: list[figures.Figure]
    methods: list[str]
    references: list[str]
    record: list[str]


def compose(
    connection: DuckDBPyConnection, choice: selection.Choice, say: Callable[[str], None]
) -> Paper:
    """Its tables and figures share one scheme."""
    results = chosen_results(connection, choice)
    by_1978 = chosen_results(connection, choice, needs_1978=True)
    options: dict[str, methods_text.Options] = {
        row["method"]: row for row in selection.rows(connection, "from method_options")
    }
    style = Style(
        options,
        selection.dimension_names(connection),
        choice.keeps_small_cells,
        choice.shows_intervals,
    )
    keyed: list[tuple[tuple[str, bool, str], PrintedTable]] = []
    described = list(results)
    for table in tables.for_paper(connection, choice):
        own = by_1978 if table.needs_1978 else results
        rows = _rows_of(own, table.rows(connection))
        keyed += printed(table, rows, style)
        described += [
            r for r in own if table.needs_1978 and any(row.series == r["series"] for row in rows)
        ]
    made = [table for _, table in sorted(keyed, key=lambda pair: pair[0])]
    drawn = list(figures.compose(connection, charts.FOR_PAPER, results, choice, say))
    if not (made or drawn):
        raise InputError(
            f"The chosen surveys have no {' or '.join(choice.tables)}. Choose other tables."
        )
    methods, dimensions = (sorted({r[key] for r in described}) for key in ("method", "dimension"))
    say(
        f"{len(made)} tables and {len(drawn)} figures, for {', '.join(methods)}, by {', '.join(dimensions)}. "
        "Choose with --table, --country, --method and --dimension."
    )
    paragraphs = [_data(connection, options[methods[0]])]
    for method in methods:
        sources = [r["abortion_source"] for r in described if r["method"] == method]
        name = f"{methods_text.name_of(options[method])}. " * (len(methods) > 1)
        paragraphs.append(name + methods_details.of_method(connection, options[method], sources))
    used = {name: heading for name, heading in style.dimensions.items() if name in dimensions}
    paragraphs += methods_details.of_results(
        connection, used, [choice.scheme or glossary.USUAL_SCHEME]
    )
    cited = " ".join(
        [*paragraphs, *(table.note for table in made), *(one.caption for one in drawn)]
    )
    return Paper(made, drawn, paragraphs, methods_text.references(cited), record.lines(connection))


def _rows_of(results: list[dict[str, Any]], rows: list[Row]) -> list[Row]:
    wanted = {
        (r["series"], dimension, method)
        for r in results
        for dimension in (r["dimension"], LISTED)
        for method in (r["method"], None)
    }
    return [row for row in rows if (row.series, row.dimension, row.method) in wanted]


def chosen_results(
    connection: DuckDBPyConnection, choice: selection.Choice, *, needs_1978: bool = False
) -> list[dict[str, Any]]:
    """Unless the user chose, a country gets its lead method and the usual dimensions."""
    kept = []
    for _, group in groupby(
        selection.rows(connection, _RESULTS), key=lambda result: result["series"]
    ):
        own = list(group)
        if not choice.methods:
            lead = [result for result in own if result["method"] == result["lead_method"]]
            stand_in = [result for result in own if result["method"] == PLANS_METHOD]
            can_plan = lead[0]["model"] == PLANS_METHOD
            own = stand_in if needs_1978 and stand_in and not can_plan else lead
        if not choice.dimensions and any(r["dimension"] in _USUAL_DIMENSIONS for r in own):
            own = [r for r in own if r["dimension"] in {"total", *_USUAL_DIMENSIONS}]
        kept += own
    if not kept:
        raise InputError("There are no results to write. Load some with `proxfert build PATH`.")
    return kept


def _data(connection: DuckDBPyConnection, options: methods_text.Options) -> str:
    surveys = selection.rows(
        connection,
        "from surveys join years using (survey_id) semi join indices using (survey_id) "
        "order by country, survey_year",
    )
    microdata = [survey for survey in surveys if survey["source"] == "microdata"]
    data = []
    if microdata:
        named = "; ".join(f"{s['country']} {s['years']}, {s['women']:,} women" for s in microdata)
        if len(microdata) > _MOST_SURVEYS_NAMED:
            named = (
                f"{len(microdata)} surveys of {sum(s['women'] for s in microdata):,} women in all"
            )
        data.append(f"The surveys analysed are: {named}.")
        if any(survey["is_simulated"] for survey in microdata):
            data.append("Simulated surveys describe no real people.")
        errors = selection.standard_errors(connection)
        data.append(methods_text.describe_measures(options, errors))
    if len(microdata) < len(surveys):
        data.append(
            "Rows from published tables take those tables' own figures wherever they give them, "
            "and have no standard errors."
        )
    return " ".join(data)
