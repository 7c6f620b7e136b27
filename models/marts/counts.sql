select
    {{ domain_columns() }},
    if(counts.measure = 'births', 'asfr', counts.measure) as measure,
    coalesce(age_groups.age_group, 'all') as age_group,
    counts.numerator,
    counts.denominator / if(counts.measure = 'births', 12, 1) as denominator,
    round(counts.cases / if(counts.measure = 'births', 12, 1))::integer as cases
from {{ ref('est_counts') }} as counts
inner join {{ ref('domains') }} as domains on counts.domain_id = domains.domain_id
left join {{ ref('age_groups') }} as age_groups on counts.age = age_groups.age
where round(counts.cases / if(counts.measure = 'births', 12, 1)) > 0 and if(
    counts.age is null,
    counts.measure not in {{ postpartum_states() | list }},
    counts.measure in ('births', 'proportion_married', 'proportion_exposed', 'cpr_married')
)
