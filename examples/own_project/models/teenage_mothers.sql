-- The share of women aged 15 to 19 who have had a child, beside the TFR.

with teenagers as (
    select
        survey_id,
        sum(sample_weight * (births_months_ago != [])::integer)
        / sum(sample_weight * all_women_factor_total) as share_mothers
    from {{ ref('proxfert', 'women') }}
    where age_years between 15 and 19 and births_months_ago is not null
    group by survey_id
)

select
    teenagers.survey_id,
    teenagers.share_mothers,
    indicators.estimate as tfr
from teenagers
inner join {{ ref('proxfert', 'indicators') }} as indicators on teenagers.survey_id = indicators.survey_id
where indicators.dimension = 'total' and indicators.indicator = 'tfr'
