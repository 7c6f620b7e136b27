-- One row per survey, effectiveness table and contraceptive in use there, with that one's `share` of all use.
with tables as (
    {{ effectiveness_tables() }}
),

users as (
    select
        survey_id,
        contraceptive_code,
        sum(sample_weight) / sum(sum(sample_weight)) over (partition by survey_id) as share
    from {{ ref('women') }}
    where contraceptive_code is not null and profile_id is not null
    group by survey_id, contraceptive_code
),

rated as (
    select
        in_use.*,
        fallback.table_name,
        coalesce(own_code.effectiveness, listed.effectiveness) as own,
        fallback.effectiveness as fallback
    from {{ ref('stg_contraceptives') }} as in_use
    cross join tables as fallback
    left join tables as listed
        on fallback.table_name = listed.table_name and in_use.standard_code = listed.code
    -- The user's own table may list a country's own code.
    left join tables as own_code
        on
            own_code.is_own
            and fallback.table_name = own_code.table_name
            and in_use.contraceptive_code = own_code.code
            and (
                in_use.contraceptive in ('country_specific', 'folk')
                or (in_use.contraceptive_code > 15 and listed.code is null)
            )
    where fallback.code is null
    union all by name
    select
        in_use.*,
        'measured' as table_name,
        measured.effectiveness as own
    from {{ ref('stg_contraceptives') }} as in_use
    left join {{ ref('measured_effectiveness') }} as measured
        on in_use.survey_id = measured.survey_id and in_use.contraceptive = measured.contraceptive
    where in_use.survey_id in (select listed.survey_id from {{ ref('measured_effectiveness') }} as listed)
),

known as (
    select
        rated.*,
        users.share,
        if(rated.contraceptive = 'kind_unknown', rated.own, coalesce(rated.own, rated.fallback)) as rating
    from rated
    left join users on rated.survey_id = users.survey_id and rated.contraceptive_code = users.contraceptive_code
)

-- Users whose method is of unknown kind take the mean of the others.
select
    survey_id,
    contraceptive_code,
    coalesce(label, nullif(contraceptive, 'country_specific')) as label,
    table_name,
    share,
    coalesce(rating, sum(rating * share) over own / sum(if(rating is null, null, share)) over own) as effectiveness,
    rating is not null and own is null as is_fallback,
    rating is null as is_mean
from known
window own as (partition by survey_id, table_name)
