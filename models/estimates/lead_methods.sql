-- One row per survey: the method that its country's sentence, first view and tables take.
-- Stover's needs all its indices in every survey, and single women's answers on sex.
{{ config(group='build') }}

with by_survey as (
    select
        domains.series,
        domains.survey_id,
        indices.method,
        count(distinct domains.survey_id) over (partition by domains.series) as surveys,
        bool_or(domains.dimension = 'total' and indices.tfr_predicted is not null) as has_all_indices
    from {{ ref('est_indices') }} as indices
    inner join {{ ref('domains') }} as domains on indices.domain_id = domains.domain_id
    group by domains.series, domains.survey_id, indices.method
),

candidates as (
    select
        by_survey.series,
        by_survey.method,
        case
            when by_survey.method = {{ setting('lead_method') }} then 1
            when
                by_survey.method = 'stover_1998' and count(*) filter (
                    where by_survey.has_all_indices and samples.is_ever_married_sample is not true
                ) = max(by_survey.surveys)
                then 2
            when by_survey.method = 'bongaarts_1978' then 3
            else 4
        end as place
    from by_survey
    left join {{ ref('samples') }} as samples on by_survey.survey_id = samples.survey_id
    group by by_survey.series, by_survey.method
)

select
    surveys.survey_id,
    arg_min(candidates.method, (candidates.place, candidates.method)) as lead_method
from {{ ref('stg_surveys') }} as surveys
inner join candidates on surveys.series = candidates.series
group by surveys.survey_id
