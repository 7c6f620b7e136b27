-- One row per domain, replicate, age group and method of the 2015 model, with its Cm(a) and Cc(a).
{{ batched_view() }}

with by_age as (
    select
        users.survey_id,
        users.domain_id,
        users.replicate,
        methods.method_id,
        methods.age_weights,
        methods.has_exposure,
        methods.has_contraception,
        methods.overlap_by,
        unnest({{ ages() }}) as age,
        unnest(ages.asfr) as asfr,
        unnest(if(methods.exposes_amenorrheic, ages.proportion_exposed_or_amenorrheic, ages.proportion_exposed)) as cm,
        unnest(users.users_by_age) as users,
        unnest(users.effective_by_age) as effective,
        unnest(users.overlapping_by_age) as overlapping
    from {{ ref('int_use') }} as users
    inner join {{ methods_by_sample() }} as methods
        on
            users.survey_id = methods.survey_id and users.use_id = methods.use_id
            and (users.replicate = 0) = methods.is_whole and methods.model = 'bongaarts_2015'
    inner join {{ ref('int_ages') }} as ages on users.domain_id = ages.domain_id and users.replicate = ages.replicate
),

of_women as (
    select
        * exclude (has_contraception, overlap_by, users, effective, overlapping),
        users is not null as has_women,
        if(has_contraception, coalesce(case overlap_by
            when 'user' then effective - overlapping
            when 'head' then (users - overlapping) * {{ ratio('effective', 'users') }}
        end, 0), null) as protected
    from by_age
),

inputs as (
    select * from of_women
    union all by name
    select
        survey_id,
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
    where model = 'bongaarts_2015'
)

select * from ({{ contraception_by_age('inputs') }})
