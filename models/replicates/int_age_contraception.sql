-- One row per domain, replicate, age group and method of the 2015 model, with its Cm(a) and Cc(a).
with adjustments as (
    select
        age,
        fecundity_per_1000,
        coalesce({{ setting('fecundity_adjustment') }}[age // 5 - 2], fecundity_adjustment) as r,
        {{ constant('age_specific_cc_floor') }} as lowest
    from {{ ref('age_groups') }}
),

unfloored as (
    select
        schedules.domain_id,
        schedules.replicate,
        methods.method_id,
        methods.age_weights,
        schedules.age,
        schedules.asfr,
        if(methods.exposes_amenorrheic, schedules.proportion_exposed_or_amenorrheic, schedules.proportion_exposed)
            as cm,
        if(methods.has_exposure, {{ fertility_within('schedules.asfr', 'cm') }}, null) as exposed_fertility,
        if(users.women > 0, adjustments.fecundity_per_1000, 0) as fecundity_weight,
        adjustments.lowest,
        coalesce(case methods.overlap_by
            when 'user' then {{ ratio('users.effective_users - users.overlapping', 'users.women') }}
            when 'head'
                then {{ ratio('users.users - users.overlapping', 'users.women') }}
                    * {{ ratio('users.effective_users', 'users.users') }}
        end, 0) as protected,
        if(methods.has_contraception, {{ contraception_index('protected', 'adjustments.r') }}, null) as cc
    from {{ ref('int_age_schedules') }} as schedules
    inner join {{ ref('int_domain_methods') }} as methods
        on schedules.domain_id = methods.domain_id and methods.model = 'bongaarts_2015'
    inner join adjustments on schedules.age = adjustments.age
    left join {{ ref('int_use') }} as users
        on
            users.age > 0
            and schedules.domain_id = users.domain_id
            and schedules.replicate = users.replicate
            and methods.method_id = users.method_id
            and schedules.age = users.age
)

select
    * exclude (cc, protected, lowest),
    {{ capped('cc', 'lowest') }} as cc,
    cc < lowest as is_floored
from unfloored
