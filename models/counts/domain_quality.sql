-- One row per domain: how far its figures can be trusted. A summary row is marked only if it was typed in brackets.
{{ stored_by_survey('counts') }}

with women as (
    select
        domain_id,
        count(*) as clusters,
        sum(women) as women,
        sum(married_women) as married_women
    from {{ ref('cluster_women') }}
    where {{ is_being_built() }}
    group by domain_id
),

asked_about_use as (
    select
        domain_id,
        sum(cases) as married_women
    from {{ ref('cluster_shares') }}
    where measure = 'cpr_married' and {{ is_being_built() }}
    group by domain_id
),

births as (
    select
        domain_id,
        sum(cases) as births,
        nullif(sum(insusceptibility_cases), 0) as asked
    from {{ ref('cluster_births') }}
    where {{ is_being_built() }}
    group by domain_id
),

by_age as (
    select
        domain_id,
        age,
        sum(unweighted_months) / 12 as woman_years
    from {{ ref('cluster_rates') }}
    where event = 'births' and {{ is_being_built() }}
    group by all
),

exposure as (
    select
        domain_id,
        count(*) as age_groups,
        if(count(*) filter (where age < 45) = 6, min(woman_years) filter (where age < 45), 0) as fewest_woman_years
    from by_age
    group by domain_id
)

select
    domains.*,
    women.clusters,
    women.women,
    domains.factor = 'total' and domains.dimension != 'total'
    and samples.is_ever_married_sample and samples.has_all_women as borrows_total_factor,
    least(samples.oldest_age, 49) // 5 - 2 as groups_sampled,
    -- `least` skips the married where the survey has no marital status.
    least(
        women.married_women,
        asked_about_use.married_women,
        coalesce(births.asked, births.births, if(samples.has_birth_history, 0, null))
    ) as fewest_cases,
    if(domains.source = 'summary', domains.typed_reliability, {{ worst_of([
        mark_for('fewest_cases', 'cases'),
        mark_for('coalesce(exposure.fewest_woman_years, if(samples.has_birth_history, 0, null))', 'woman_years'),
        "if(samples.signs_of_filter != [], 'low', 'ok')"
    ]) }}) as reliability,
    if(domains.source = 'summary', [], list_sort(list_distinct([
        if(borrows_total_factor, 'total_factor_used', null),
        if(not samples.has_all_women and domains.factor = 'total', 'missing_awfactt', null),
        if(samples.has_short_history, 'short_birth_history', null),
        if(samples.looks_ever_married, 'no_single_women', null),
        if(samples.signs_of_filter != [], 'filtered_sample', null),
        if(women.clusters = 1, 'one_cluster', null),
        if(not samples.has_birth_history, 'no_birth_history', null),
        if(samples.youngest_age > 15 or samples.oldest_age < 49, 'some_ages_not_sampled', null),
        if(samples.has_birth_history and coalesce(exposure.age_groups, 0) < groups_sampled, 'empty_age_group', null),
        if(births.births is null and samples.has_durations, 'no_recent_births', null),
        if(women.married_women = 0, 'no_married_women', null)
    ]))) as flags
from {{ ref('domains') }} as domains
left join {{ ref('samples') }} as samples on domains.survey_id = samples.survey_id
left join women on domains.domain_id = women.domain_id
left join asked_about_use on domains.domain_id = asked_about_use.domain_id
left join births on domains.domain_id = births.domain_id
left join exposure on domains.domain_id = exposure.domain_id
where {{ is_being_built('domains.survey_id') }}
