-- One row per survey, effectiveness table and contraceptive in use there.
with tables as (
    {{ effectiveness_tables() }}
)

select
    in_use.survey_id,
    in_use.contraceptive_code,
    coalesce(in_use.label, nullif(in_use.contraceptive, 'country_specific')) as label,
    fallback.table_name,
    coalesce(listed.effectiveness, own_code.effectiveness, fallback.effectiveness) as effectiveness,
    coalesce(listed.effectiveness, own_code.effectiveness) is null as is_fallback
from {{ ref('stg_contraceptives') }} as in_use
cross join tables as fallback
left join tables as listed on fallback.table_name = listed.table_name and in_use.standard_code = listed.code
-- The user's own table may list a country's own code.
left join tables as own_code
    on
        own_code.is_own
        and fallback.table_name = own_code.table_name
        and in_use.contraceptive_code = own_code.code
        and (in_use.standard_code is null or in_use.contraceptive_code > 15)
where fallback.code is null
union all by name
select
    in_use.survey_id,
    in_use.contraceptive_code,
    'measured' as table_name,
    measured.effectiveness,
    false as is_fallback
from {{ ref('stg_contraceptives') }} as in_use
inner join {{ ref('measured_effectiveness') }} as measured
    on in_use.survey_id = measured.survey_id and in_use.contraceptive = measured.contraceptive
