-- One row per survey and region that the settings rename. An entry for the survey wins over one for its country.
-- A region that already bears a new name takes that spelling. One that is given its own name `is_unchanged`.
with entries as (
    select
        *,
        unnest([{{ folded_region('old_name') }}, {{ folded_region('new_name') }}]) as named,
        unnest([false, true]) as is_implied
    from {{ setting_rows('region_crosswalk') }}
)

select distinct on (surveys.survey_id, entries.named)
    surveys.survey_id,
    entries.named as old_name,
    {{ folded_region('entries.new_name') }} as match_name,
    min(entries.new_name) over (partition by surveys.survey_id, match_name) as new_name,
    not entries.is_implied and entries.named = match_name as is_unchanged
from {{ ref('stg_surveys') }} as surveys
inner join entries on entries.place in (surveys.survey_id, surveys.country_code, surveys.country)
order by entries.is_implied, entries.place != surveys.survey_id
