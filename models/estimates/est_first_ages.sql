-- One row per domain and median age at first marriage or sex, with its error (DHS report tables 4.3 and 4.5).
{{ by_survey('results') }}

with answers as not materialized (
    select
        *,
        unnest([1, 2, 3])::tinyint as median,
        unnest([25, 20, 25]) as youngest,
        unnest([was_asked_age_at_marriage, was_asked_age_at_marriage, was_asked_age_at_first_sex]) as was_asked,
        coalesce(unnest([age_at_first_marriage, age_at_first_marriage, age_at_first_sex]), 99) as age_then
    from {{ ref('women') }}
    where age_years between 20 and 49
),

asked as not materialized (
    select * from answers
    where was_asked and age_years >= youngest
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

-- A replicate moves at most the largest cluster's weight, or four times that within strata. That bounds how far
-- any share can move, so only the ages near the median need replicates.
leeway as (
    select
        domain_id,
        max(weight) * if({{ is_stratified() }}, 4, 1) as moved
    from {{ ref('int_clusters') }}
    group by domain_id
),

candidates as materialized (
    select
        whole.domain_id,
        whole.median,
        whole.age::tinyint as age,
        1e-6 + leeway.moved / greatest(whole.base - leeway.moved, 1e-9) as most
    from whole
    inner join leeway on whole.domain_id = leeway.domain_id
    where whole.age < 99 and whole.by_end >= 0.5 - most and whole.by_end - whole.women / whole.base <= 0.5 + most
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
    ['median_age_first_marriage', 'median_age_first_marriage_20_49', 'median_age_first_sex'][whole.median] as measure,
    -- DHS omits a median age that the youngest women in its base have not all reached.
    if(estimates.estimate < whole.youngest, estimates.estimate, null) as estimate,
    if(estimates.estimate < whole.youngest, estimates.estimate_se, null) as se,
    whole.cases::integer as cases
from whole
inner join {{ ref('domains') }} as domains on whole.domain_id = domains.domain_id
left join estimates on whole.domain_id = estimates.domain_id and whole.median = estimates.median
