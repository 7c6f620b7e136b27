-- One row per domain, replicate and age group, for all seven groups.
{% set shares = {
    'proportion_married': 'married',
    'proportion_exposed': 'exposed',
    'proportion_exposed_or_amenorrheic': 'exposed_or_amenorrheic',
    'cpr_married': 'married_using'
} %}
{% set sums = [] %}
{% for count in shares.values() %}{% do sums.extend([count, count ~ '_base']) %}{% endfor %}

with totals as not materialized (
    select * from {{ ref('cluster_ages') }}
    where {{ is_being_built() }}
    union all by name
    -- So that an age group with no women still has its row.
    select
        domains.domain_id,
        age_groups.age::tinyint as age
    from {{ ref('domains') }} as domains
    cross join {{ ref('age_groups') }} as age_groups
    where {{ is_being_built('domains.survey_id') }}
),

replicates as (
    {{ leave_one_cluster_out('totals', ['age'], sums) }}
),

schedules as materialized (
    select
        replicates.domain_id,
        replicates.replicate,
        replicates.age,
        rates.rate as asfr,
        {% for name, count in shares.items() %}
            {{ ratio(count, count ~ '_base') }} as {{ name }},
        {% endfor %}
        if(coverage.is_present, {{ fertility_within('asfr', 'proportion_married') }}, null) as own_marital_fertility
    from replicates
    inner join {{ ref('domains') }} as domains on replicates.domain_id = domains.domain_id
    inner join {{ ref('coverage') }} as coverage
        on domains.survey_id = coverage.survey_id and coverage.fact = 'is_married'
    left join {{ ref('int_rates') }} as rates
        on
            rates.event = 'births'
            and replicates.domain_id = rates.domain_id
            and replicates.replicate = rates.replicate
            and replicates.age = rates.age
)

select
    schedules.*,
    if(
        schedules.age = 15,
        {{ teenage_marital_fertility('at_20.own_marital_fertility') }},
        schedules.own_marital_fertility
    ) as marital_fertility
from schedules
inner join schedules as at_20
    on at_20.age = 20 and schedules.domain_id = at_20.domain_id and schedules.replicate = at_20.replicate
