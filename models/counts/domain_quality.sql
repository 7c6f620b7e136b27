-- One row per domain: how far its figures can be trusted. A summary row is marked only if it was typed in brackets.
{{ by_survey('results') }}

with women as (
    select
        domain_id,
        count(*) as clusters,
        sum(women) as women,
        sum(married_women) as married_women,
        sum(weight) as weight
    from {{ ref('int_clusters') }}
    group by domain_id
),

counts as (
    select
        domain_id,
        nullif(max(cases) filter (where measure = 'cpr_married' and age is null), 0) as asked_about_use,
        max(women) filter (where measure = 'insusceptibility') as births,
        nullif(max(cases) filter (where measure = 'insusceptibility'), 0) as births_asked,
        count(*) filter (where measure = 'births' and cases > 0) as age_groups,
        if(
            count(*) filter (where measure = 'births' and cases > 0 and age < 45) = 6,
            min(cases) filter (where measure = 'births' and age < 45) / 12,
            null
        ) as fewest_woman_years
    from {{ ref('est_counts') }}
    group by domain_id
)

select
    domains.*,
    women.clusters,
    nullif(women.clusters - 1, 0) as freedom,
    {{ t_95('freedom') }} as t_95,
    women.women,
    women.weight,
    samples.is_ever_married_sample and domains.factor != domains.dimension as borrows_factor,
    least(samples.oldest_age, 49) // 5 - 2 as groups_sampled,
    -- `least` skips the married where the survey has no marital status.
    least(
        women.married_women,
        counts.asked_about_use,
        coalesce(counts.births_asked, counts.births, if(samples.has_birth_history, 0, null))
    ) as fewest_cases,
    if(domains.source = 'summary', domains.typed_reliability, {{ worst_of([
        mark_for('fewest_cases', 'cases'),
        mark_for('coalesce(counts.fewest_woman_years, if(samples.has_birth_history, 0, null))', 'woman_years'),
        "'ok'"
    ]) }}) as reliability,
    if(domains.source = 'summary', [], list_sort(list_distinct(selections.flags || [
        if(borrows_factor, 'factor_borrowed', null),
        if(not samples.has_all_women and domains.factor = 'total', 'missing_awfactt', null),
        if(samples.has_short_history, 'short_birth_history', null),
        if(women.clusters = 1, 'one_cluster', null),
        if(not samples.has_birth_history, 'no_birth_history', null),
        if(samples.youngest_age > 15 or samples.oldest_age < 49, 'some_ages_not_sampled', null),
        if(samples.has_birth_history and coalesce(counts.age_groups, 0) < groups_sampled, 'empty_age_group', null),
        if(counts.births is null and samples.has_durations, 'no_recent_births', null),
        if(women.married_women = 0, 'no_married_women', null)
    ]))) as flags
from {{ ref('domains') }} as domains
left join {{ ref('samples') }} as samples on domains.survey_id = samples.survey_id
left join women on domains.domain_id = women.domain_id
left join counts on domains.domain_id = counts.domain_id
left join {{ ref('selections') }} as selections on domains.domain_id = selections.domain_id
