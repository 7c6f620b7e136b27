"""The tables of what could be: scenarios, targets and plans."""

from proxfert.publish import glossary
from proxfert.publish.tables.layout import JournalTable, bare, column, listed, percent, worded

_PLAN = "format('{}, to a TFR of {:g} in {}', replace(plan, '_', ' '), target_tfr, last_year)"
_PLANNED = "select *, max(year) over (partition by plan) as last_year from plans"
_PLAN_FIGURES = [
    bare("cpr", "Using (%)", 1, "100 * cpr"),
    bare("users", "Users", 0, "users"),
    column("added_users", "Added users", 0),
    bare("tfr", "TFR", 2, "tfr"),
    bare("births", "Births", 0, "births"),
    bare("births_averted", "Births averted", 0, "births_averted"),
]
_PLAN_NOTE = (
    "Every subgroup meets the same share of its married women's unmet need. Added users and births "
    "averted are against an unchanged prevalence in the same year."
)

SCENARIOS = JournalTable(
    sheet="Scenarios",
    title="The TFR under a scenario",
    note="Only the indices that the scenario names are changed.",
    mart="scenarios",
    source="from scenarios qualify count(tfr_scenario) over (partition by survey_id, method, scenario) > 0",
    figures=[
        column("tfr_now", "TFR now", 2),
        column("tfr_scenario", "TFR in the scenario", 2),
        column("births", "Difference", 2),
    ],
    topic="replace(scenario, '_', ' ') || ' (' || description || ')'",
)
TARGETS = JournalTable(
    sheet="Targets",
    title="Contraceptive prevalence that would reach a target",
    note="Among married women, with all else fixed. It is arithmetic on the model, and no forecast.",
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
    sheet="Plans",
    title="The last year of a plan",
    note=_PLAN_NOTE,
    mart="plans",
    source=listed(
        f"{_PLANNED} qualify year = last_year",
        f"if(category_code is null, {worded('category', glossary.TOTALS)}, category)",
        "coalesce(category_code, 1e9 + (category = 'all')::integer)",
    ),
    figures=[*_PLAN_FIGURES, bare("wanted_tfr", "Wanted TFR", 2, "wanted_tfr")],
    method="null",
    topic=_PLAN,
)
PLAN_YEARS = JournalTable(
    sheet="Plans by year",
    title="A plan year by year, for all women",
    note=_PLAN_NOTE,
    mart="plans",
    source=listed(
        f"{_PLANNED} where category = 'all' and category_code is null", "year::varchar", "year"
    ),
    figures=[percent("need_met", "Need met (%)"), *_PLAN_FIGURES],
    method="null",
    topic=_PLAN,
    stub="Year",
)
