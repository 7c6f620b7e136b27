-- One row per survey of women: its design, and what its histories cover.
{{ by_survey('facts') }}

with tallies as (
    select
        survey_id,
        max(age_years) as oldest,
        coalesce(bool_or(abortions_months_ago != []), false) as has_reported_abortions,
        sum(sample_weight * {{ cmc_of('interview_month') }}) / sum(sample_weight) as mean_interview
    from {{ ref('women') }}
    where sample_weight > 0 and age_years between 15 and 49
    group by survey_id
)

select
    samples.survey_id,
    samples.is_ever_married_sample,
    samples.fieldwork_start,
    samples.fieldwork_end,
    samples.has_all_women,
    samples.own_factors,
    samples.has_clusters,
    samples.youngest_age,
    samples.oldest_age,
    samples.has_birth_history,
    samples.has_unknown_kinds,
    samples.postpartum_months,
    samples.has_amenorrhea_alone,
    samples.history_months,
    samples.whole_months,
    -- The life tables of intervals reach back fifteen years.
    samples.has_birth_history and coalesce(samples.whole_months >= 180, true) as has_whole_history,
    tallies.mean_interview,
    -- Rates up to age 34 need women who were that old at the time.
    least(samples.whole_months, 12 * (tallies.oldest // 5 * 5 - 30)) as months_of_past_rates,
    samples.has_last_birth and coalesce(samples.history_months >= samples.postpartum_months - 1, true)
        as has_durations,
    coalesce(samples.history_months < rates.window_months, false) or samples.has_last_few_births_only
        as is_window_past_history,
    samples.has_birth_history and (is_window_past_history or not has_durations) as has_short_history,
    coalesce(tallies.has_reported_abortions, false) as has_reported_abortions,
    coalesce(list_contains(files.file_lacks, 'never_married'), false) as looks_ever_married,
    coalesce(files.file_signs, []) as signs_of_filter
from {{ ref('stg_samples') }} as samples
cross join {{ rate_window() }} as rates
left join tallies on samples.survey_id = tallies.survey_id
left join {{ ref('selections') }} as files on samples.survey_id = files.survey_id and files.dimension = 'total'
