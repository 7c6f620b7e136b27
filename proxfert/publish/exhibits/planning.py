"""The tables of what could be: scenarios, targets and plans."""

from dataclasses import replace

from proxfert.publish.exhibits.base import POOL, or_by_the_1978_model
from proxfert.publish.exhibits.layout import Table, bare, figure, people
from proxfert.publish.shared import WHOLE_PLAN

# With the plan's last year, and each subgroup's figures at the survey.
PLANNED = f"""
    select
        * replace (if(contains(flags, 'smoothed'), null, wanted_tfr) as wanted_tfr),
        {POOL}, replace(plan, '_', ' ') as plan_name, max(year) over (partition by plan) as last_year,
        first_value(cpr) over own as cpr_now, first_value(tfr) over own as tfr_now
    from plans window own as (partition by plan, category_code, category order by year)
"""
_PLAN_COLUMNS = [
    bare("cpr", 1, "100 * cpr"),
    people("users"),
    figure("added_users", 0),
    people("added_users_lowest"),
    people("added_users_highest"),
    bare("tfr", 2),
    people("all_births", "births"),
    people("births_averted"),
]
_HAS_RANGE = "tfr_scenario_lowest < tfr_scenario_highest"
_AIMED = "from targets qualify count(cpr_needed) over (partition by survey_id, method) > 0"

SCENARIOS = Table(
    name="scenarios",
    mart="scenarios",
    source=or_by_the_1978_model(
        """
        select *, replace(scenario, '_', ' ') as scenario_name from scenarios
        qualify count(tfr_scenario) over (partition by survey_id, method, scenario) > 0
        """,
        "scenario",
    ),
    columns=[
        figure("tfr_now", 2),
        figure("tfr_scenario", 2),
        figure("difference", 2, "births"),
        *(
            bare(name, 2, f"if({_HAS_RANGE}, {name}, null)")
            for name in ("tfr_scenario_lowest", "tfr_scenario_highest")
        ),
    ],
    topic="'name.scenario'",
    places=["scenario", "scenario_name"],
    topic_order="scenario",
    topics=["indices", "scenarios"],
)
TARGETS = Table(
    name="targets",
    mart="targets",
    source=or_by_the_1978_model(_AIMED, "target_tfr"),
    columns=[
        bare("tfr_now", 2),
        figure("cpr_now", 1, scale=100),
        figure("cpr_needed", 1, test="is_attainable is not false", scale=100),
        bare(
            "remark",
            None,
            "case when contains(flags, 'already_at_target') then 'remark.at_target' "
            "when not is_attainable then 'remark.not_attainable' end",
        ),
    ],
    topic="'name.target'",
    places=["target_tfr"],
    topic_order="target_tfr",
    topics=["indices", "targets"],
)
SET_TARGETS = replace(TARGETS, source=f"from ({TARGETS.source}) where is_set")
PLANS = Table(
    name="plans",
    mart="plans",
    source=f"from ({PLANNED}) where year = last_year",
    columns=[*_PLAN_COLUMNS, bare("wanted_tfr", 2)],
    topic="'name.plan'",
    places=["plan_name", "target_tfr", "last_year"],
    topic_order="plan",
    per="nation",
    topics=["plans", "area_plans"],
)
PLAN_YEARS = replace(
    PLANS,
    key="plan_years",
    source=f"select * exclude (dimension, category, pool), year as place from ({PLANNED}) where {WHOLE_PLAN}",
    entry="'name.year'",
    places=[*PLANS.places, "year"],
    columns=[figure("need_met", 1, scale=100), *_PLAN_COLUMNS],
)
BRIEF = replace(
    PLANS,
    key="brief",
    source=f"{PLANS.source} and plan = getvariable('plan')",
    topic="null",
    columns=[
        people("brief.averted", "births_averted"),
        people("brief.added", "added_users"),
        bare("cpr_now", 1, "100 * cpr_now"),
        bare("brief.cpr", 1, "100 * cpr"),
        bare("brief.tfr_now", 2, "tfr_now"),
        bare("brief.tfr", 2, "tfr"),
        bare("brief.wanted", 2, "wanted_tfr"),
    ],
    basis="brief",
)
