"""What goes into a paper: a few tables, and the methods that made them."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any

from duckdb import ConstantExpression, DuckDBPyConnection

from dhs_ingest.errors import InputError
from proxfert import __version__
from proxfert.project import Project
from proxfert.publish import glossary, methods_text, selection
from proxfert.publish.export.paper_tables import PrintedTable, printed
from proxfert.publish.tables import planning, women
from proxfert.publish.tables import results as of_results
from proxfert.publish.tables.layout import LISTED, MARK, ORIGIN, Figure, JournalTable, spread

_USUAL_METHOD = "bongaarts_1978"
_USUAL_DIMENSIONS = {"residence", "education", "wealth_quintile"}
_MOST_CONTRACEPTIVES = 6
_MOST_SURVEYS_NAMED = 8
_SCHEME = "bongaarts_potter"  # As the published studies decompose.
_RESULTS = f"""
    select distinct country || {ORIGIN} as series, method, dimension, abortion_source
    from indices join surveys using (survey_id, country) order by all
"""
_DESCRIBED = {
    "proportion_married": ("Married (%)", 1),
    "median_age_first_marriage": ("Median age at marriage", 1),
    "mean_children_ever_born": ("Children ever born", 2),
    "cpr_married": ("Using any method (%)", 1),
    "mcpr_married": ("Using a modern method (%)", 1),
    "mean_insusceptibility": ("Months insusceptible", 1),
}
_NEED = {
    "unmet_need_spacing_married": ("Need for spacing (%)", 1),
    "unmet_need_limiting_married": ("Need for limiting (%)", 1),
    "unmet_need_married": ("Unmet need (%)", 1),
    "wanted_tfr": ("Wanted TFR", 2),
    "tfr": ("TFR", 2),
}


@dataclass(frozen=True)
class Paper:
    """All of it is plain text, which a writer must escape."""

    tables: list[PrintedTable]
    methods: list[str]
    references: list[str]


def compose(
    connection: DuckDBPyConnection, choice: selection.Choice, say: Callable[[str], None]
) -> Paper:
    """Unless the user chose, a country gets one method and the usual dimensions."""
    results = selection.rows(connection, _RESULTS)
    if not results:
        raise InputError("There are no results to write. Load some with `proxfert build PATH`.")
    results = _usual(results, choice)
    wanted = {
        (r["series"], dimension, method)
        for r in results
        for dimension in (r["dimension"], LISTED)
        for method in (r["method"], None)
    }
    options = {row["method"]: row for row in selection.rows(connection, "from method_options")}
    names = {method: methods_text.name_of(row) for method, row in options.items()}
    keyed = [
        pair
        for table in _tables(connection)
        for pair in printed(
            table,
            [r for r in table.rows(connection) if (r.series, r.dimension, r.method) in wanted],
            names,
            shows_low=choice.keeps_small_cells,
        )
    ]
    tables = [table for _, table in sorted(keyed, key=lambda pair: pair[0])]
    methods, dimensions = (sorted({r[key] for r in results}) for key in ("method", "dimension"))
    say(
        f"{len(tables)} tables, for {', '.join(methods)}, by {', '.join(dimensions)}. "
        "Choose with --country, --method and --dimension."
    )
    described = [
        f"{names[method]}. " * (len(methods) > 1)
        + methods_text.describe(
            options[method], [r["abortion_source"] for r in results if r["method"] == method]
        )
        for method in methods
    ]
    paragraphs = [_data(connection, options[methods[0]]), *described, _closing(tables)]
    text = " ".join(paragraphs)
    cited = " ".join([text, *(table.note for table in tables)])
    return Paper(tables, paragraphs if methods[1:] else [text], methods_text.references(cited))


def _usual(results: list[dict[str, Any]], choice: selection.Choice) -> list[dict[str, Any]]:
    kept = []
    for _, group in groupby(results, key=lambda result: result["series"]):
        own = list(group)
        if not choice.methods:
            methods = {result["method"] for result in own}
            method = _USUAL_METHOD if _USUAL_METHOD in methods else min(methods)
            own = [result for result in own if result["method"] == method]
        if not choice.dimensions and any(r["dimension"] in _USUAL_DIMENSIONS for r in own):
            own = [r for r in own if r["dimension"] in {"total", *_USUAL_DIMENSIONS}]
        kept += own
    return kept


def _tables(connection: DuckDBPyConnection) -> list[JournalTable]:
    indices = of_results.INDICES
    return [
        _women(),
        *_method_mix(connection),
        _need(),
        *(women.DISCONTINUATION, women.EFFECTIVENESS, women.PAST_FERTILITY),
        replace(indices, figures=[one for one in indices.figures if one.name != "tf_implied"]),
        of_results.BIRTHS_AVERTED,
        *(of_results.decomposition(kind, _SCHEME) for kind in ("time", "gap", "gap_change")),
        of_results.CONCLUSIONS,
        *(planning.SCENARIOS, planning.TARGETS, planning.PLANS, planning.PLAN_YEARS),
    ]


def _by_own_cases() -> str:
    """DHS marks a share or a mean by its own cases, and not by the woman-years of its subgroup."""
    least = {row["name"]: row["amount"] for row in Project().seed("constants")}
    return f"""
        case
            when contains(flags, 'suppressed') then 'suppressed'
            when cases = 0 then null
            when cases < {least["low_cases"]} or contains(flags, 'filtered_sample') then 'low'
            when cases < {least["caution_cases"]} then 'caution'
        end
    """


def _indicators(headings: dict[str, tuple[str, int]], note: str, *first: Figure) -> JournalTable:
    scale = "if(unit = 'share', 100, 1)"
    mark = f"if(unit = 'births per woman', {MARK}, {_by_own_cases()})"
    sql = (f"{scale} * estimate", f"{scale} * se", mark)
    return replace(
        women.WOMEN,
        note=note,
        source=f"from described where indicator in {list(headings)} and cases is distinct from 0 "
        "and survey_id in (select survey_id from surveys where source = 'microdata')",
        figures=[
            *first,
            *(
                spread(name, heading, digits, f"indicator = '{name}'", sql)
                for name, (heading, digits) in headings.items()
            ),
        ],
        topic="null",
        topic_order="null",
    )


def _women() -> JournalTable:
    count = "max(cases) filter (where indicator = 'proportion_married')"
    return _indicators(
        _DESCRIBED,
        "Women aged 15-49, whose number is unweighted. Use is among the married, age at "
        "marriage among those aged 25-49, and insusceptibility is the mean after a birth.",
        Figure("women", "Women", 0, (count, "null", f"if({count} is null, 'suppressed', null)")),
    )


def _need() -> JournalTable:
    table = _indicators(
        _NEED,
        "Unmet need is among married women. The wanted TFR leaves out births beyond a woman's "
        "ideal number of children.",
    )
    has_any = "qualify count(estimate) filter (where indicator != 'tfr') over (partition by survey_id) > 0"
    return replace(
        table, title="Unmet need and wanted fertility", source=f"{table.source} {has_any}"
    )


def _method_mix(connection: DuckDBPyConnection) -> list[JournalTable]:
    """A table for each country, since each has its own commonest methods."""
    if not selection.has(connection, "method_mix"):
        return []
    commonest = connection.sql(f"""
        select country, list(contraceptive order by share desc, contraceptive)[:{_MOST_CONTRACEPTIVES}]
        from (
            select country, contraceptive, max(share) as share from method_mix
            where dimension = 'total' and population = 'married' group by all
        )
        group by country order by country
    """).fetchall()
    sql = ("100 * share", "100 * share_se", _by_own_cases())
    return [
        replace(
            women.METHOD_MIX,
            title="Percent of married women who use each of the commonest methods",
            note="Other methods are not shown.",
            source=f"""
                from method_mix
                left join (
                    select survey_id, dimension, category, cases from indicators where indicator = 'cpr_married'
                ) using (survey_id, dimension, category)
                where population = 'married' and country = {ConstantExpression(country)}
            """,
            figures=[
                spread(name, glossary.plain_name(name), 1, f"contraceptive = '{name}'", sql)
                for name in contraceptives
            ],
            topic="null",
        )
        for country, contraceptives in commonest
    ]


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


def _closing(tables: list[PrintedTable]) -> str:
    closing = ["Births averted are shared out in proportion to the logarithms of the indices."]
    if any(table.title.startswith("Decomposition") for table in tables):
        closing.append(
            "Differences in the TFR are decomposed as by Bongaarts and Potter (1983), into the "
            "proportional change in each index, a residual and an interaction."
        )
    closing.append(f"The figures were computed with proxfert {__version__}.")
    return " ".join(closing)
