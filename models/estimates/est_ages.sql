-- One row per domain and age group: the schedules with their errors, and the counts behind them.
{{ stored_by_survey('estimates') }}

with schedules as (
    {{ jackknife(
        ref('int_age_schedules'),
        ['domain_id', 'age'],
        ['asfr', 'proportion_married', 'proportion_exposed', 'marital_fertility', 'cpr_married']
    ) }}
),

women as (
    select
        domain_id,
        age,
        sum(columns('^(women|married|exposed)'))
    from {{ ref('cluster_ages') }}
    where {{ is_being_built() }}
    group by all
),

births as (
    select
        domain_id,
        age,
        sum(events) as births,
        sum(months) / 12 as weighted_woman_years,
        sum(unweighted_months) / 12 as woman_years,
        sum(women) as women_behind_rate
    from {{ ref('cluster_rates') }}
    where event = 'births' and {{ is_being_built() }}
    group by all
),

estimates as (
    select
        schedules.*,
        women.* exclude (domain_id, age),
        births.* exclude (domain_id, age)
    from schedules
    left join women on schedules.domain_id = women.domain_id and schedules.age = women.age
    left join births on schedules.domain_id = births.domain_id and schedules.age = births.age
)

{{ with_survey('estimates') }}
