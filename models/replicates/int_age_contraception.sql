-- One row per domain, replicate, age group and method of the 2015 model, with its Cm(a) and Cc(a).
with of_women as (
    select
        schedules.domain_id,
        schedules.replicate,
        methods.method_id,
        methods.age_weights,
        schedules.age,
        schedules.asfr,
        if(methods.exposes_amenorrheic, schedules.proportion_exposed_or_amenorrheic, schedules.proportion_exposed)
            as cm,
        methods.has_exposure,
        coalesce(users.women > 0, false) as has_women,
        if(methods.has_contraception, coalesce(case methods.overlap_by
            when 'user' then {{ ratio('users.effective_users - users.overlapping', 'users.women') }}
            when 'head'
                then
                    {{ ratio('users.users - users.overlapping', 'users.women') }}
                    * {{ ratio('users.effective_users', 'users.users') }}
        end, 0), null) as protected
    from {{ ref('int_age_schedules') }} as schedules
    inner join {{ ref('int_domain_methods') }} as methods
        on schedules.domain_id = methods.domain_id and methods.model = 'bongaarts_2015'
    left join {{ ref('int_use') }} as users
        on
            users.age > 0
            and schedules.domain_id = users.domain_id
            and schedules.replicate = users.replicate
            and methods.method_id = users.method_id
            and schedules.age = users.age
),

inputs as (
    select * from of_women
    union all by name
    select
        domain_id,
        0 as replicate,
        method_id,
        age_weights,
        age,
        asfr,
        proportion_exposed as cm,
        proportion_exposed is not null as has_exposure,
        protected is not null as has_women,
        protected
    from {{ ref('stg_summary_ages') }}
    where model = 'bongaarts_2015' and {{ is_being_built() }}
),

adjustments as (
    select
        age,
        fecundity_per_1000,
        coalesce({{ setting('fecundity_adjustment') }}[age // 5 - 2], fecundity_adjustment) as r,
        {{ constant('age_specific_cc_floor') }} as lowest
    from {{ ref('age_groups') }}
),

unfloored as (
    select
        inputs.* exclude (has_exposure, has_women, protected),
        if(inputs.has_exposure, {{ fertility_within('inputs.asfr', 'inputs.cm') }}, null) as exposed_fertility,
        if(inputs.has_women, adjustments.fecundity_per_1000, 0) as fecundity_weight,
        adjustments.lowest,
        {{ contraception_index('inputs.protected', 'adjustments.r') }} as cc
    from inputs
    inner join adjustments on inputs.age = adjustments.age
)

select
    * exclude (cc, lowest),
    {{ capped('cc', 'lowest') }} as cc,
    cc < lowest as is_floored
from unfloored
