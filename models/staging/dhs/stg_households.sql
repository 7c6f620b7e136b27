-- One row per household, with its answers on assets under their variables' names.
{{ by_survey('facts', is_scratch=true) }}

with women as materialized (
    select
        survey_id,
        row_number,
        v005,
        columns('^v1(1[369]|2[0-9]|53|61)$')
    from {{ source('raw', 'women') }}
    where survey_id in (
        select samples.survey_id from {{ ref('stg_dhs_samples') }} as samples
        where not samples.has_household_recode
    )
),

households as (
    select
        survey_id,
        row_number as household,
        hv005 as sample_weight,
        columns('^hv2')
    from {{ source('raw', 'households') }}
    union all by name
    select
        women.survey_id,
        links.household,
        max(women.v005) as sample_weight,
        max(columns('^v1'))
    from women
    inner join {{ ref('stg_household_links') }} as links
        on women.survey_id = links.survey_id and women.row_number = links.row_number
    group by women.survey_id, links.household
)

select
    survey_id,
    household,
    sample_weight,
    -- Each column keeps its name, and loses the codes for a visitor and for no answer.
    if(columns('^h?v[12].*') between 97 and 99, null, columns('^h?v[12].*'))::smallint as "\0"  -- noqa: RF05
from households
where sample_weight > 0
