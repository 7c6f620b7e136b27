-- Every domain of women has every indicator of seeds/indicator_list.csv. A summary table has those that it gives.
with by_survey as (
    select
        samples.survey_id,
        indicators.indicator,
        if(
            indicators.topic = 'births', replace(indicators.base, '35', (samples.postpartum_months - 1)::varchar), null
        ) as own_base,
        least(samples.oldest_age, 49)::varchar as oldest_age,
        {{ flags_on("split(indicators.facts, ' ')", 'samples.survey_id', "indicators.topic = 'married'") }}
            as flags
    from {{ ref('samples') }} as samples
    cross join {{ ref('indicator_list') }} as indicators
)

select
    {{ domain_columns() }},
    indicators.indicator,
    estimates.estimate,
    estimates.se,
    {% set lowest = "if(indicators.unit = 'difference of shares', -1, 0)" %}
    {% set highest = "if(indicators.unit like '%share%', 1, null)" %}
    {% for name, sign in {'lower_95': '-', 'upper_95': '+'}.items() %}
        {{ capped('estimates.estimate ' ~ sign ~ ' domains.t_95 * estimates.se', lowest, highest) }} as {{ name }},
    {% endfor %}
    if(domains.source = 'microdata', coalesce(estimates.cases, 0), null) as cases,
    {{ worst_of([
        'domains.reliability', mark_for('nullif(estimates.cases, 0)', 'cases'), mark_for_flags('by_survey.flags')
    ]) }} as reliability,
    {{ flag_text("list_concat(domains.flags, by_survey.flags, [if(
        (starts_with(indicators.indicator, 'median_') or indicators.indicator = 'starting_age')
        and estimates.estimate is null and estimates.cases > 0
        and not (estimates.is_lost or list_contains(domains.flags, 'missing_awfactt')),
        'median_not_reached',
        null
    ), if(
        indicators.topic = 'intervals' and estimates.estimate is null and estimates.cases > 0 and not estimates.is_lost,
        'life_table_incomplete',
        null
    )])") }} as flags,
    replace(indicators.label, '49', coalesce(by_survey.oldest_age, '49')) as label,
    indicators.unit,
    coalesce(by_survey.own_base, replace(indicators.base, '49', coalesce(by_survey.oldest_age, '49'))) as base,
    indicators.position,
    -- DHS marks a share or a mean by its own cases, and not by the woman-years of its subgroup.
    if(
        domains.source = 'summary' or indicators.unit like '% per woman',
        domains.reliability,
        coalesce({{ mark_for('nullif(estimates.cases, 0)', 'cases') }}, 'ok')
    ) as own_reliability
from {{ ref('domain_quality') }} as domains
cross join {{ ref('indicator_list') }} as indicators
left join {{ ref('est_indicators') }} as estimates
    on domains.domain_id = estimates.domain_id and indicators.indicator = estimates.measure
left join by_survey on domains.survey_id = by_survey.survey_id and indicators.indicator = by_survey.indicator
where domains.source = 'microdata' or estimates.estimate is not null
