-- One row per domain and median, with its error: ages at first marriage, sex and birth, and the birth interval
-- (DHS report tables 4.3, 4.5, 5.5 and 5.10). `age` is in years, or months for the interval, and 999 is never.
{{ by_survey('results') }}
{% set medians = {
    'median_age_first_marriage': (25, 'was_asked_age_at_marriage', 'age_at_first_marriage'),
    'median_age_first_marriage_20_49': (20, 'was_asked_age_at_marriage', 'age_at_first_marriage'),
    'median_age_first_sex': (25, 'was_asked_age_at_first_sex', 'age_at_first_sex'),
    'median_age_first_birth': (25, 'has_history', 'age_at_first_birth'),
    'median_age_first_birth_20_49': (20, 'has_history', 'age_at_first_birth')
} %}

with women as not materialized (
    select
        women.*,
        samples.has_whole_history and women.births_months_ago is not null as has_history,
        (women.age_months - women.births_months_ago[-1]) // 12 as age_at_first_birth
    from {{ ref('women') }} as women
    inner join {{ ref('samples') }} as samples on women.survey_id = samples.survey_id
    where women.age_years between 20 and 49
),

answers as not materialized (
    select
        *,
        unnest(generate_series(1, {{ medians | length }}))::tinyint as median,
        unnest({{ medians.values() | map(attribute=0) | list }}) as youngest,
        unnest([{{ medians.values() | map(attribute=1) | join(', ') }}]) as was_asked,
        coalesce(unnest([{{ medians.values() | map(attribute=2) | join(', ') }}]), 999) as age_then
    from women
),

intervals as materialized (
    select
        * exclude (survey_id, interval_months),
        {{ medians | length + 1 }}::tinyint as median,
        999 as youngest,
        interval_months as age_then
    from {{ recent_intervals() }}
),

asked as not materialized (
    select
        profile_id,
        cluster_id,
        sample_weight,
        columns('^all_women_factor_'),
        median,
        youngest,
        age_then
    from answers
    where was_asked and age_years >= youngest
    union all by name
    select * from intervals
),

by_profile as (
    select
        profile_id,
        columns('^all_women_factor_'),
        median,
        youngest,
        age_then,
        sum(sample_weight) as weight,
        count(*) as cases
    from asked
    group by all
),

whole as materialized (
    select
        domain_id,
        median,
        youngest,
        age_then as age,
        sum(weight) as women,
        sum(sum(weight * all_women_factor)) over own as base,
        sum(sum(cases)) over own as cases,
        sum(women) over (own order by age_then) / base as by_end
    from {{ in_each_domain('by_profile') }}
    group by domain_id, median, youngest, age_then
    window own as (partition by domain_id, median)
),

clusters as (
    select
        domain_id,
        false as is_interval,
        weight
    from {{ ref('int_clusters') }}
    union all
    select
        domain_id,
        true as is_interval,
        sum(sample_weight) as weight
    from {{ in_each_domain('intervals') }}
    group by domain_id, cluster_id
),

-- Without the largest cluster, a share can cross a half only from within half of that cluster's share of the base.
-- Within strata as much again is added. So only the ages near the median need replicates.
leeway as (
    select
        domain_id,
        is_interval,
        max(weight) * if({{ is_stratified() }}, 1, 0.5) as moved
    from clusters
    group by all
),

candidates as materialized (
    select
        whole.domain_id,
        whole.median,
        whole.age::smallint as age,
        1e-6 + leeway.moved / whole.base as most
    from whole
    inner join leeway on whole.domain_id = leeway.domain_id and (whole.youngest = 999) = leeway.is_interval
    where whole.age < 999 and whole.by_end >= 0.5 - most and whole.by_end - whole.women / whole.base <= 0.5 + most
),

amounts as (
    select
        women.domain_id,
        women.cluster_id,
        women.median,
        candidates.age,
        if(women.age_then < candidates.age, sample_weight, 0) as had_it_before,
        if(women.age_then <= candidates.age, sample_weight, 0) as had_it_by_end,
        sample_weight * all_women_factor as all_women
    from {{ in_each_domain('asked') }} as women
    inner join candidates on women.domain_id = candidates.domain_id and women.median = candidates.median
),

sums as (
    {{ summed_by_replicate(
        'amounts', ['had_it_before', 'had_it_by_end', 'all_women'], ['median', 'age'], 'candidates'
    ) }}
),

medians as materialized (
    select
        domain_id,
        replicate,
        median,
        min(if(
            {{ is_under_half('share_before') }} and not {{ is_under_half('share_by_end') }},
            {{ median_age('age', 'share_before', 'share_by_end') }},
            null
        )) as estimate
    from (
        select
            *,
            {{ ratio('had_it_before', 'all_women') }} as share_before,
            {{ ratio('had_it_by_end', 'all_women') }} as share_by_end
        from sums
    )
    group by all
),

estimates as (
    {{ jackknife('medians', ['domain_id', 'median'], ['estimate']) }}
)

select distinct
    domains.survey_id,
    whole.domain_id,
    {{ medians | list + ['median_birth_interval'] }}[whole.median] as measure,
    -- DHS omits a median age that the youngest women in its base have not all reached.
    if(estimates.estimate < whole.youngest, estimates.estimate, null) as estimate,
    if(estimates.estimate < whole.youngest, estimates.estimate_se, null) as se,
    whole.cases::integer as cases
from whole
inner join {{ ref('domains') }} as domains on whole.domain_id = domains.domain_id
left join estimates on whole.domain_id = estimates.domain_id and whole.median = estimates.median
