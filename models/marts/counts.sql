with counts as (
    select
        *,
        if(measure in ('births', 'wanted_births'), 12, 1) as months_per_unit
    from {{ ref('est_counts') }}
)

select
    {{ domain_columns() }},
    if(counts.months_per_unit = 12, replace(counts.measure, 'births', 'asfr'), counts.measure) as measure,
    coalesce(age_groups.age_group, 'all') as age_group,
    counts.numerator,
    counts.denominator / counts.months_per_unit as denominator,
    round(counts.cases / counts.months_per_unit)::integer as cases
from counts
inner join {{ ref('domains') }} as domains on counts.domain_id = domains.domain_id
left join {{ ref('age_groups') }} as age_groups on counts.age = age_groups.age
where round(counts.cases / counts.months_per_unit) > 0 and if(
    counts.age is null,
    counts.measure not in {{ postpartum_states() | list }},
    counts.measure in ('births', 'wanted_births', 'proportion_married', 'proportion_exposed', 'cpr_married')
)
