-- One row per woman whose household's assets are known. A household is numbered by its row in the
-- household recode or, without one, by the first of its women. Visitors have no assets there.
{{ by_survey('facts', is_scratch=true) }}

with women as (
    select
        women.survey_id,
        women.row_number,
        samples.has_household_recode,
        {{ household_of('women.caseid') }} as hhid,
        women.v001,
        women.v002,
        coalesce(7 in (women.v119, women.v120, women.v121) or 97 in (women.v113, women.v116), false) as is_visitor
    from {{ source('raw', 'women') }} as women
    inner join {{ ref('stg_dhs_samples') }} as samples on women.survey_id = samples.survey_id
    where
        samples.survey_id in (select lists.survey_id from {{ ref('stg_asset_lists') }} as lists)
),

households as (
    select *
    from {{ source('raw', 'households') }}
),

by_id as (
    select
        survey_id,
        trim(hhid) as hhid,
        min(row_number) as household
    from households
    group by all
    having count(*) = 1
),

by_address as (
    select
        survey_id,
        hv001,
        hv002,
        min(row_number) as household
    from households
    group by all
    having count(*) = 1
)

select
    women.survey_id,
    women.row_number,
    coalesce(by_id.household, by_address.household) as household
from women
left join by_id on women.survey_id = by_id.survey_id and women.hhid = by_id.hhid
left join by_address
    on women.survey_id = by_address.survey_id and women.v001 = by_address.hv001 and women.v002 = by_address.hv002
where women.has_household_recode
union all
select
    survey_id,
    row_number,
    min(row_number) over (
        partition by survey_id, v001, v002, hhid, if(hhid is null and v002 is null, row_number, 0)
    ) as household
from women
where not has_household_recode and not is_visitor
