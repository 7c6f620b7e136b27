-- A figure that a selection would bias has no counts either.
with topics as (
    select
        indicator as measure,
        topic,
        facts,
        youngest_age,
        oldest_age
    from {{ ref('indicator_list') }}
    union all by name
    select
        unnest(['births', 'wanted_births', 'proportion_exposed']) as measure,
        unnest(['age_rates', 'age_rates', 'all_women']) as topic,
        unnest([null, 'wanted_births', 'is_exposed']) as facts
),

counts as (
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
    round(counts.cases / counts.months_per_unit)::integer as cases,
    counts.age is null as is_total
from counts
inner join {{ ref('domains') }} as domains on counts.domain_id = domains.domain_id
left join {{ ref('age_groups') }} as age_groups on counts.age = age_groups.age
inner join {{ ref('selections') }} as selections on counts.domain_id = selections.domain_id
left join topics on counts.measure = topics.measure
where not case
    when counts.age is not null then {{ is_lost_at('counts.age', 'topics.topic', "split(topics.facts, ' ')") }}
    when topics.topic is not null then {{ is_indicator_lost('topics') }}
    else {{ is_lost("'all_women'") }} or selections.biased_facts != []
end and round(counts.cases / counts.months_per_unit) > 0 and if(
    counts.age is null,
    counts.measure not in {{ postpartum_states() | list + family_building() }},
    counts.measure in ('births', 'wanted_births', 'proportion_married', 'proportion_exposed', 'cpr_married')
)
