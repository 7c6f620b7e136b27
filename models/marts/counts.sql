with counts as (
    select
        domain_id,
        measure,
        'all' as age_group,
        numerator,
        denominator,
        cases
    from {{ ref('est_indicators') }}
    where numerator is not null
    union all
    select
        ages.domain_id,
        unnest(['asfr', 'proportion_married', 'proportion_exposed', 'cpr_married']) as measure,
        age_groups.age_group,
        unnest([births, married, exposed, married_using]) as numerator,
        unnest([weighted_woman_years, married_base, exposed_base, married_using_base]) as denominator,
        unnest([round(woman_years), married_cases, exposed_cases, married_using_cases]) as cases
    from {{ ref('est_ages') }} as ages
    inner join {{ ref('age_groups') }} as age_groups on ages.age = age_groups.age
)

select
    {{ domain_columns() }},
    counts.measure,
    counts.age_group,
    counts.numerator,
    counts.denominator,
    counts.cases::integer as cases
from counts
inner join {{ ref('domains') }} as domains on counts.domain_id = domains.domain_id
where counts.cases > 0
