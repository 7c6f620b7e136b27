"""The tables of what could be: scenarios, targets and plans."""

from dataclasses import replace

from duckdb import ConstantExpression, DuckDBPyConnection

from proxfert.publish import glossary, selection
from proxfert.publish.tables.layout import (
    POSITIVE,
    JournalTable,
    bare,
    column,
    national,
    percent,
    worded,
)

_MOST_SCENARIOS = 6
_PLAN = "format('{}, to a TFR of {:g} in {}', replace(plan, '_', ' '), target_tfr, last_year)"
_PLANNED = """
    select * exclude (dimension) rename (category as own_category, category_code as own_code),
        max(year) over (partition by plan) as last_year
    from plans
"""
_PLAN_FIGURES = [
    bare("cpr", "Using (%)", 1, "100 * cpr"),
    bare("users", "Users", 0, "users"),
    column("added_users", "Added users", 0, POSITIVE),
    bare("lowest", "Fewest", 0, "added_users_lowest"),
    bare("highest", "Most", 0, "added_users_highest"),
    bare("tfr", "TFR", 2, "tfr"),
    bare("births", "Births", 0, "births"),
    bare("births_averted", "Births averted", 0, "births_averted"),
]
_PLAN_NOTE = (
    "Every subgroup meets the same share of its married women's unmet need. Added users and births "
    "averted are against an unchanged prevalence in the same year. Fewest and most are the added "
    "users if new users prevent a fifth more births than assumed, or about a fifth fewer."
)

SCENARIOS = JournalTable(
    name="scenarios",
    sheet="Scenarios",
    title="The TFR under a scenario",
    note="Only the indices that the scenario names are changed. A change in use has a range, since "
    "its effect may be about a fifth larger or smaller than assumed.",
    mart="scenarios",
    source="from scenarios qualify count(tfr_scenario) over (partition by survey_id, method, scenario) > 0",
    figures=[
        column("tfr_now", "TFR now", 2, POSITIVE),
        column("tfr_scenario", "TFR in the scenario", 2, POSITIVE),
        column("births", "Difference", 2),
        *(
            bare(
                end,
                end.title(),
                2,
                f"if(tfr_scenario_lowest < tfr_scenario_highest, tfr_scenario_{end}, null)",
            )
            for end in ("lowest", "highest")
        ),
    ],
    needs_1978=True,
    topic="replace(scenario, '_', ' ') || ' (' || description || ')'",
)
TARGETS = JournalTable(
    name="targets",
    sheet="Targets",
    title="Contraceptive prevalence that would reach a target",
    note="Among married women, with all else fixed. It is arithmetic on the model, and no forecast. "
    "It takes the studies' formula, which asks for fewer new users than a plan does.",
    needs_1978=True,
    mart="targets",
    source="from targets qualify count(cpr_needed) over (partition by survey_id, method) > 0",
    figures=[
        bare("tfr_now", "TFR now", 2, "tfr_now"),
        percent("cpr_now", "Using now (%)"),
        percent(
            "cpr_needed", "Needed (%)", "tfr_now > target_tfr and is_attainable or tfr_now is null"
        ),
        bare(
            "remark",
            "Remark",
            None,
            "case when tfr_now <= target_tfr then 'At the target' "
            "when not is_attainable then 'Not attainable' else '' end",
        ),
    ],
    topic="format('a TFR of {:g}', target_tfr)",
)
PLANS = JournalTable(
    name="plans",
    sheet="Plans",
    title="The last year of a plan",
    note=_PLAN_NOTE,
    mart="plans",
    source=national(f"{_PLANNED} qualify year = last_year"),
    entry=f"if(own_code is null, {worded('own_category', glossary.TOTALS)}, own_category)",
    entry_order="coalesce(own_code, 1e9 + (own_category = 'all')::integer)",
    figures=[*_PLAN_FIGURES, bare("wanted_tfr", "Wanted TFR", 2, "wanted_tfr")],
    method="null",
    topic=_PLAN,
    period_heading="Survey",
)
PLAN_YEARS = JournalTable(
    name="plan_years",
    sheet="Plans by year",
    title="A plan year by year, for all women",
    note=_PLAN_NOTE,
    mart="plans",
    source=national(f"{_PLANNED} where {selection.WHOLE_PLAN}"),
    entry="year::varchar",
    figures=[percent("need_met", "Need met (%)", bounds=POSITIVE), *_PLAN_FIGURES],
    method="null",
    topic=_PLAN,
    period_heading="Survey",
    stub="Year",
)


def scenarios_side_by_side(connection: DuckDBPyConnection) -> list[JournalTable]:
    """One table, with a column for each scenario; or more, if they do not fit across a page."""
    described = connection.sql(
        "select scenario, description, bool_or(contains(flags, 'needs_1978_model')) "
        "from scenarios group by all order by all"
    ).fetchall()
    return [
        replace(
            SCENARIOS,
            title="The TFR under each scenario",
            note=" ".join(
                f"{glossary.plain_name(name)}: {description}." for name, description, _ in some
            ),
            needs_1978=any(needs for *_, needs in some),
            figures=[
                SCENARIOS.figures[0],
                *(
                    column(
                        "tfr_scenario",
                        glossary.plain_name(name),
                        2,
                        POSITIVE,
                        f"scenario = {ConstantExpression(name)}",
                    )
                    for name, *_ in some
                ),
            ],
            topic="null",
        )
        for some in (
            described[at : at + _MOST_SCENARIOS] for at in range(0, len(described), _MOST_SCENARIOS)
        )
    ]
