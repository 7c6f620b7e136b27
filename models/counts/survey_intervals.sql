-- One row per pair of a country's surveys of women that are compared: the months between their mean interviews.
select
    pairs.from_survey_id,
    pairs.to_survey_id,
    earlier.mean_interview as from_interview,
    later.mean_interview - earlier.mean_interview as months,
    coalesce(other.round = one.round + 1, false) as is_previous_round
from {{ ref('stg_pairs') }} as pairs
inner join {{ ref('stg_surveys') }} as one on pairs.from_survey_id = one.survey_id
inner join {{ ref('stg_surveys') }} as other on pairs.to_survey_id = other.survey_id and one.series = other.series
inner join {{ ref('samples') }} as earlier on pairs.from_survey_id = earlier.survey_id
inner join {{ ref('samples') }} as later on pairs.to_survey_id = later.survey_id
where later.mean_interview >= earlier.mean_interview + 1
