-- Every method that is in use, in the calendar or in a mix of the settings,
-- in a survey whose calendar gives the reasons for stopping.
with surveys as (
    select
        domains.survey_id,
        domains.country,
        domains.survey_year
    from {{ ref('est_discontinuation') }} as everyone
    inner join {{ ref('domains') }} as domains on everyone.domain_id = domains.domain_id
    where everyone.contraceptive = 'all' and everyone.gives_reasons
),

mixes as (
    select mix from {{ setting_rows('scenarios') }}
    union all
    select mix from {{ setting_rows('plans') }}
),

methods as (
    {% for listed in [ref('stg_contraceptives'), ref('est_discontinuation')] %}
        select
            survey_id,
            contraceptive
        from {{ listed }}
        union distinct
    {% endfor %}
    select
        surveys.survey_id,
        unnest([part['contraceptive'] for part in mixes.mix]) as contraceptive
    from surveys
    cross join mixes
),

fewest as (
    select {{ constant('caution_episodes') }} as episodes
),

sourced as (
    select
        surveys.survey_id,
        surveys.country,
        surveys.survey_year,
        methods.contraceptive,
        case
            when ends_with(methods.contraceptive, 'sterilization') then 'sterilization'
            -- A country's own methods, and folk methods, are no one method.
            when known.fixed_from_phase is null then 'who'
            when own.cases >= fewest.episodes and own.failure_alone is not null then 'calendar'
            when known.median_failure_rate is not null then 'polis_2016'
            else 'who'
        end as source,
        case source
            when 'sterilization' then 0 when 'calendar' then own.failure_alone else known.median_failure_rate
        end as failure_rate,
        coalesce(listed.effectiveness, fallback.effectiveness) as assumed,
        if(source = 'calendar', own.reliability, null) as reliability,
        if(source = 'calendar', own.flags, '') as flags
    from surveys
    inner join methods on surveys.survey_id = methods.survey_id
    inner join {{ ref('contraceptives') }} as known on methods.contraceptive = known.contraceptive
    left join {{ ref('est_discontinuation') }} as own
        on methods.survey_id = own.survey_id and methods.contraceptive = own.contraceptive
    left join {{ ref('effectiveness') }} as listed on listed.table_name = 'who' and known.code = listed.code
    inner join {{ ref('effectiveness') }} as fallback on fallback.table_name = 'who' and fallback.code is null
    cross join fewest
    where methods.contraceptive != 'kind_unknown'
)

select
    survey_id,
    country,
    survey_year,
    contraceptive,
    failure_rate,
    coalesce({{ capped(effectiveness_from_failure('failure_rate')) }}, assumed) as effectiveness,
    source,
    reliability,
    flags
from sourced
