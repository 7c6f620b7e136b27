-- One row per domain, replicate, age group and method of the 2015 model.
-- Ca is the age group's own where abortions were counted by age, and the domain's elsewhere.
{{ batched_view() }}

with methods as (
    select * from {{ ref('stg_methods') }}
    where model = 'bongaarts_2015'
),

overall as (
    select * from {{ ref('int_indices') }}
    where method_id in (select methods.method_id from methods)
),

abortions as (
    select
        rates.domain_id,
        rates.replicate,
        counted.method_id,
        rates.rates
    from {{ ref('int_rates') }} as rates
    inner join {{ ref('survey_methods') }} as counted
        on rates.survey_id = counted.survey_id and rates.rate_id = counted.rate_id
    where counted.model = 'bongaarts_2015' and not counted.is_variation
),

indices as (
    select
        by_age.survey_id,
        by_age.domain_id,
        by_age.replicate,
        by_age.method_id,
        by_age.age,
        by_age.asfr,
        by_age.is_floored,
        by_age.cm as uncapped_cm,
        by_age.uncapped_cc,
        -- Rounding can take a share of everyone just over 1.
        {{ capped('by_age.cm') }} as cm,
        by_age.cc,
        case
            when overall.has_abortion_by_age and overall.ca is not null
                then {{ abortion_index(
                    'by_age.asfr', 'abortions.rates[by_age.age // 5 - 2]', 'overall.averted_per_abortion'
                ) }}
            else overall.ca
        end as ca,
        overall.ci
    from {{ ref('int_age_contraception') }} as by_age
    inner join overall
        on
            by_age.domain_id = overall.domain_id
            and by_age.replicate = overall.replicate
            and by_age.method_id = overall.method_id
    left join abortions
        on
            by_age.domain_id = abortions.domain_id
            and by_age.replicate = abortions.replicate
            and by_age.method_id = abortions.method_id
)

select
    *,
    {{ ratio('asfr', 'cm * cc * ca * ci') }} as fecundity
from indices
