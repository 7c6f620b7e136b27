-- One row per survey and pattern of blanks. There are few, so who was asked is worked out on them.
{{ stored_by_survey('counts') }}

select
    survey_id,
    pattern_id,
    any_value(blanks) as blanks,
    any_value(marked_blocks) as marked_blocks,
    any_value(marital_status) as marital_status,
    count(*) filter (where v005 > 0 and (v008 - v011) // 12 between 15 and 49) as women
from {{ ref('stg_blanks') }}
group by survey_id, pattern_id
