-- One row per pair of surveys to compare: consecutive rounds, first and latest, and those that the settings name.
select
    earlier.survey_id as from_survey_id,
    later.survey_id as to_survey_id
from {{ ref('stg_surveys') }} as earlier
inner join {{ ref('stg_surveys') }} as later on earlier.series = later.series
where later.round = earlier.round + 1 or (earlier.round = 1 and later.round = later.rounds and later.round > 1)
union distinct
select
    named.from_survey_id,
    named.to_survey_id
from {{ setting_rows('comparisons') }} as named
inner join {{ ref('stg_surveys') }} as earlier on named.from_survey_id = earlier.survey_id
inner join {{ ref('stg_surveys') }} as later on named.to_survey_id = later.survey_id
where earlier.summary_table is not distinct from later.summary_table and earlier.survey_id != later.survey_id
