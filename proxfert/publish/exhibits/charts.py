"""The charts. In their rows, `label`, `series` and `verdict` are keys of messages, and `rank` fixes a series' looks."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from proxfert.publish.exhibits import births, planning, results, shapes
from proxfert.publish.exhibits.base import COMPONENTS, EFFECTS, EXPLAINED, POOL, Exhibit, compared
from proxfert.publish.exhibits.base import INDICES as INDEX_OF
from proxfert.publish.shared import WHOLE_PLAN
from proxfert.publish.voice import Voice

_MOST_METHODS = 6
_PALEST = len(shapes.COLOURS) - 1
_DOMAIN = "survey_id, dimension, category, flags, reliability"
_COMPARISON = f"{_DOMAIN}, from_survey_id, from_category, method"
_BY_SUBGROUP = "'name.subgroup' as label"
_BY_ROUND = "'name.years' as series, survey_place as rank"


@dataclass(frozen=True, kw_only=True)
class Chart(Exhibit):
    """`shape` gives its Vega-Lite. A series that holds nothing but `idle` is left out.

    `row_ems` is the least height of each row, if it has rows. With `decimals`, its figures are printed on it.
    """

    shape: Callable[[Voice], shapes.Spec]
    row_ems: float | None = None
    idle: int = 0
    decimals: int | None = None
    basis: str = "women"

    @property
    def is_map(self) -> bool:
        """Whether it needs boundaries."""
        return self.name == "maps"


def _estimate(name: str, scale: int = 1) -> str:
    names = {"": "estimate", "_lower": "lower_95", "_upper": "upper_95"}
    return ", ".join(f"{scale} * {name}{suffix} as {own}" for suffix, own in names.items())


def _component(code: str) -> str:
    """A component as a series, with the same looks in every chart."""
    rank = f"list_position({COMPONENTS}, {code}) - 1"
    return f"{code} as subject, 'column.' || {code} as series, {rank} as rank, {rank} as place"


_INDICES = f"""(
    select *, unnest({list(INDEX_OF.values())}) as determinant, {
    ", ".join(
        f"unnest([{', '.join(index + suffix for index in INDEX_OF)}]) as figure{suffix}"
        for suffix in ("", "_lower", "_upper")
    )
}
    from ({EXPLAINED})
)"""

INDICES = Chart(
    name="indices",
    mart="indices",
    source=f"select {_DOMAIN}, method, {_BY_SUBGROUP}, {_component('determinant')}, {_estimate('figure')} "
    f"from {_INDICES}",
    shape=lambda say: shapes.dots(say("axis.index"), domainMax=1.05, nice=False),
    row_ems=3.4,
    idle=1,
    topics=results.INDICES.topics,
)
BIRTHS_AVERTED = Chart(
    name="births_averted",
    mart="inhibiting_effects",
    source=f"""
        select {_DOMAIN}, method, {_BY_SUBGROUP}, {_component("determinant")}, births_averted as estimate
        from ({EFFECTS})
        union all by name
        select
            {_DOMAIN}, method, {_BY_SUBGROUP}, unnest(['column.tfr_predicted', 'column.tfr_observed']) as series,
            unnest([{_PALEST}, null]) as rank, -1 as place,
            unnest([tfr_predicted, tfr_observed + 0 * tfr_predicted]) as estimate
        from ({EXPLAINED})
    """,
    shape=lambda say: shapes.stacks(say("axis.births")),
    row_ems=2.4,
    topics=results.BIRTHS_AVERTED.topics,
)


def _parts(comparison: str) -> str:
    return f"""
        select {_COMPARISON}, scheme, {_BY_SUBGROUP}, {_component("component")}, {_estimate("births")}
        from ({compared("decomposition", comparison)})
    """


def _steps(comparison: str) -> str:
    """From one TFR to the other, part by part; and the whole step, with its interval."""
    return f"""
        with parts as (
            select {_COMPARISON}, scheme, from_tfr, to_tfr, {_component("component")}, {_estimate("births")}
            from ({compared("decomposition", comparison)})
        )
        select
            * exclude (from_tfr, to_tfr) replace (
                if(estimate < 0, 'series.lowers', 'series.raises') as series, if(estimate < 0, 3, 1) as rank
            ),
            parts.series as label,
            from_tfr + if(subject = 'total', estimate, sum(estimate) over (
                partition by survey_id, from_survey_id, dimension, category, method, scheme order by place
            )) as "end",
            "end" - estimate as start
        from parts
        union all by name
        select
            {_COMPARISON}, scheme, unnest(['name.{comparison}_start', 'name.{comparison}_end']) as label,
            unnest([-1, 99]) as place, 'column.tfr' as series, {_PALEST} as rank,
            unnest([from_tfr, to_tfr]) as estimate, 0 as start, unnest([from_tfr, to_tfr]) as "end"
        from parts where subject = 'total'
    """


CHANGE = Chart(
    name="change",
    mart="decomposition",
    source=_parts("time"),
    shape=lambda say: shapes.dots(say("axis.births")),
    span="pair",
    row_ems=4.2,
    topics=results.CHANGE.topics,
)
GAPS = replace(CHANGE, name="gaps", source=_parts("gap"), span="survey", topics=results.GAPS.topics)
WATERFALL = replace(
    CHANGE,
    name="waterfall",
    source=_steps("time"),
    shape=lambda say: shapes.waterfall(say("axis.births")),
    per="subgroup",
    row_ems=2.4,
    decimals=2,
)
GAP = replace(WATERFALL, name="gap", source=_steps("gap"), span="survey", topics=GAPS.topics)
CONCLUSIONS = Chart(
    name="conclusions",
    mart="conclusions",
    source=f"""
        select
            {_COMPARISON}, component as subject, 'column.' || component as label, place, {_estimate("births")},
            lowest, highest, assumptions_tried, 'verdict.' || verdict as verdict
        from ({results.verdicts("time")})
    """,
    shape=lambda say: shapes.ranges(say("axis.births")),
    per="subgroup",
    span="pair",
    row_ems=3.2,
    topics=results.CONCLUSIONS.topics,
    subjects=results.CONCLUSIONS.subjects,
)
AGE_CHANGE = Chart(
    name="age_change",
    mart="age_decomposition",
    source=f"""
        select
            {_DOMAIN}, from_survey_id, age_group, 'column.' || age_group as label, place, 'column.births' as series,
            0 as rank, {_estimate("births")}
        from ({births.by_age("time")})
    """,
    shape=lambda say: shapes.dots(say("axis.births")),
    per="subgroup",
    span="pair",
    row_ems=2,
    topics=births.AGE_CHANGE.topics,
)
COMPOSITION = Chart(
    name="composition",
    mart="composition",
    source=" union all ".join(
        f"""
        select
            to_survey_id as {_DOMAIN}, from_survey_id, {POOL}, {_BY_SUBGROUP}, 'column.{name}' as series,
            {rank} as rank, {rank} as place, {_estimate(name)}
        from composition
        """
        for rank, name in enumerate(("composition_births", "rate_births"))
    ),
    shape=lambda say: shapes.dots(say("axis.births")),
    span="pair",
    row_ems=2.8,
    topics=results.COMPOSITION.topics,
)
ASFR = Chart(
    name="asfr",
    mart="age_specific",
    source=f"""
        select {_DOMAIN}, age_group, age_group[:2]::integer as place, {_BY_ROUND}, {_estimate("asfr", 1000)}
        from age_specific join survey_places using (survey_id)
        join (select survey_id, oldest_age from surveys) using (survey_id)
        where place <= coalesce(oldest_age, place)
    """,
    shape=lambda say: shapes.lines(shapes.ages(say("axis.age")), say("axis.asfr"), of_rounds=True),
    per="subgroup",
    span="series",
)
TRENDS = Chart(
    name="trends",
    mart="indices",
    source=f"""
        select {_DOMAIN}, method, survey_year as year, {_component("determinant")}, {_estimate("figure")}
        from {_INDICES} join survey_places using (survey_id) join subgroup_places using (survey_id, dimension, category)
        qualify count(distinct survey_id) over (partition by series_place, subgroup, method) > 1
    """,
    shape=lambda say: shapes.lines(shapes.YEARS, say("axis.index"), of_rounds=False),
    per="subgroup",
    span="series",
    idle=1,
    topics=INDICES.topics,
)
PAST_FERTILITY = Chart(
    name="past_fertility",
    mart="past_fertility",
    source=f"""
        select survey_id, flags, reliability, year, year as place, {_BY_ROUND}, {_estimate("tfr_15_34")}
        from past_fertility join survey_places using (survey_id) where not contains(flags, 'beyond_birth_history')
    """,
    shape=lambda say: shapes.lines(shapes.YEARS, say("column.tfr_15_34"), of_rounds=True),
    per="nation",
    span="series",
    basis="woman_years",
    topics=["past_fertility"],
)
METHOD_MIX = Chart(
    name="method_mix",
    mart="method_mix",
    source=f"""
        with ranked as (
            select survey_id, contraceptive,
                row_number() over (partition by survey_id order by share desc, contraceptive) - 1 as own_rank
            from method_mix where dimension = 'total' and population = 'married'
        )
        select
            survey_id, dimension, category, flags, own_reliability as reliability, {_BY_SUBGROUP},
            if(own_rank < {_MOST_METHODS}, 'column.contraceptive.' || contraceptive, 'series.other_methods') as series,
            if(own_rank < {_MOST_METHODS}, own_rank, {_PALEST}) as rank, rank as place, 100 * sum(share) as estimate
        from method_mix join ranked using (survey_id, contraceptive) where population = 'married' group by all
    """,
    shape=lambda say: shapes.stacks(say("axis.using")),
    row_ems=2.4,
)
# After Rogers and Stephenson (2018), Figure 1.
COUNTRIES = Chart(
    name="countries",
    mart="decomposition",
    source=f"""
        with spans as (
            select * from ({compared("decomposition", "time", "dimension = 'total'")})
            join (select survey_id, collection from surveys) using (survey_id)
            semi join (select survey_id as from_survey_id, country from surveys) using (from_survey_id, country)
            qualify dense_rank() over (
                partition by collection, country, method
                order by survey_year - from_year desc, survey_id, from_survey_id
            ) = 1
        )
        select * replace (if(subject = 'total', null, rank) as rank) from (
            select {_COMPARISON}, scheme, 'name.country_span' as label, {_component("component")}, births as estimate
            from spans qualify count(distinct country) over (partition by collection, method) > 1
        )
    """,
    shape=lambda say: shapes.stacks(say("axis.births")),
    per="nation",
    span="collection",
    row_ems=2.6,
    topics=CHANGE.topics,
)
PLAN = Chart(
    name="plan",
    mart="plans",
    source=f"""
        select
            survey_id, '' as flags, 'ok' as reliability, year, unnest([6, 0]) as rank, unnest([0, 1]) as place,
            unnest(['series.unchanged', 'series.added']) as series,
            unnest([users - added_users, added_users]) as estimate
        from ({planning.PLANNED}) where {WHOLE_PLAN} and plan = getvariable('plan') and users is not null
    """,
    shape=lambda say: shapes.columns(say("axis.users")),
    per="nation",
)


def _map(measure: str, *, is_of_doubt: bool = False) -> Chart:
    """Small areas show their smoothed figures, and other places their own."""
    subject, name = INDEX_OF.get(measure), f"{measure}{'_margin' * is_of_doubt}"
    is_share = measure.endswith("_married")
    smoothed = f"""
        select
            {_DOMAIN}, method,
            {100 if is_share else 1} * {"(upper_95 - lower_95) / 2" if is_of_doubt else "estimate"} as estimate
        from small_areas where measure = '{measure.removesuffix("_observed")}'
    """
    own = f"""
        union all
        select {_DOMAIN}, method, {measure} from ({EXPLAINED}) anti join small_areas using (survey_id, dimension)
    """
    return Chart(
        name="maps",
        key=f"map_{name}",
        mart="indices",
        source=f"""
            select *, {f"'{subject}'" if subject else "null"} as subject
            from ({smoothed} {"" if is_share or is_of_doubt else own}) semi join mapped using (survey_id, dimension)
        """,
        shape=lambda say: shapes.areas(
            [say(f"legend.{name}"), say(f"darker.{name}")],
            is_darker_when_lower=bool(subject),
            starts_at_zero=is_of_doubt,  # Or margins that are all but equal would look far apart.
        ),
        idle=1 if subject else 0,
        decimals=3 if subject else 1 if is_share else 2,
        topics=[*(INDICES.topics if subject else ()), "small_areas"],
    )


MAPS = [
    *(_map("tfr_observed"), _map("tfr_observed", is_of_doubt=True), _map("cc")),
    *(_map("cpr_married"), _map("cpr_married", is_of_doubt=True), _map("unmet_need_married")),
    *map(_map, ("cm", "ca", "ci", "cs")),
]
