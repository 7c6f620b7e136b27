-- One row per survey and region that the settings rename for matching. An entry for the survey
-- wins over one for its country.
select
    surveys.survey_id,
    {{ folded_region('entries.old_name') }} as old_name,
    arg_min({{ folded_region('entries.new_name') }}, entries.place != surveys.survey_id) as new_name
from {{ ref('stg_surveys') }} as surveys
inner join {{ setting_rows('region_crosswalk') }} as entries
    on entries.place in (surveys.survey_id, surveys.country_code, surveys.country)
group by all
