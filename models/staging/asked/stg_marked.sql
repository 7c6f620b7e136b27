-- One row per woman whom a marker shows not to have been asked, with the blocks that she skipped.
{{ batched_view() }}

with women as (
    select
        markers.survey_id,
        markers.variable,
        unnest(generate_series(1, any_value(surveys.women)::integer)) as row_number
    from {{ ref('stg_markers') }} as markers
    inner join {{ ref('stg_surveys') }} as surveys on markers.survey_id = surveys.survey_id
    group by markers.survey_id, markers.variable
),

codes as (
    select
        women.*,
        own.code,
        avg((own.code is null)::integer) over (partition by women.survey_id, women.variable) as share_blank
    from women
    left join {{ ref('stg_own_codes') }} as own
        on women.survey_id = own.survey_id and women.row_number = own.row_number and women.variable = own.variable
)

select
    codes.survey_id,
    codes.row_number,
    list_sort(list_distinct(flatten(list(markers.blocks)))) as blocks
from codes
inner join {{ ref('stg_markers') }} as markers
    on
        codes.survey_id = markers.survey_id
        and codes.variable = markers.variable
        and codes.code is not distinct from markers.code
-- A few blanks in a known survey's marker are women who gave no answer.
where codes.code is not null or markers.is_own or codes.share_blank > {{ constant('partial_block_share') }}
group by all
