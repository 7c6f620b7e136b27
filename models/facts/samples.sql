-- One row per survey of women: its design, and any sign that the file is a filtered extract.
-- A sign needs enough women for chance to be no explanation.
{{ by_survey('facts') }}

with tallies as (
    select
        survey_id,
        count(*) as women,
        min(age_years) as youngest,
        max(age_years) as oldest,
        count(distinct age_years // 5) as age_groups,
        count(*) filter (where coalesce(births_months_ago, []) = [] and coalesce(children_ever_born, 0) = 0)
            as childless,
        coalesce(bool_or(abortions_months_ago != []), false) as has_reported_abortions,
        coalesce(bool_and(is_ever_married), false) as are_all_ever_married,
        count(is_married) >= 200 and min(is_married) = max(is_married) as has_one_marital_status,
        count(is_using) >= 500 and min(is_using) = max(is_using) as has_one_use,
        count(is_pregnant) >= 1000 and min(is_pregnant) = max(is_pregnant) as has_one_pregnancy_status,
        {% for dimension in ['residence', 'region', 'education', 'wealth_quintile'] %}
            if(min({{ dimension }}) = max({{ dimension }}), min({{ dimension }}), null) as only_{{ dimension }},
        {% endfor %}
        sum(sample_weight * {{ cmc_of('interview_month') }}) / sum(sample_weight) as mean_interview,
        count(distinct cluster_id) as clusters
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
    tallies.mean_interview,
    -- Rates up to age 34 need women who were that old at the time.
    least(samples.whole_months, 12 * (tallies.oldest // 5 * 5 - 30)) as months_of_past_rates,
    samples.has_last_birth and coalesce(samples.history_months >= samples.postpartum_months - 1, true)
        as has_durations,
    coalesce(samples.history_months < rates.window_months, false) as is_window_past_history,
    samples.has_birth_history and (is_window_past_history or samples.has_last_few_births_only or not has_durations)
        as has_short_history,
    coalesce(tallies.has_reported_abortions, false) as has_reported_abortions,
    -- An extract may have lost the mark of an ever-married sample, or may keep the married alone.
    coalesce(tallies.are_all_ever_married and not samples.is_ever_married_sample, false) as looks_ever_married,
    if(tallies.women >= 100, list_sort(list_distinct([
        if(tallies.childless = 0, 'every woman is a mother', null),
        if(tallies.age_groups <= tallies.oldest // 5 - tallies.youngest // 5, 'an age group has no women', null),
        -- Some surveys of the first phase stopped at 44.
        if(
            tallies.youngest - greatest(samples.youngest_age, 15)
            > if(tallies.women >= 1000, 1, 4) + if(samples.is_ever_married_sample, 3, 0)
            or least(samples.oldest_age, 49) - tallies.oldest
            > case when samples.phase = 1 then 5 when tallies.women >= 1000 then 1 else 4 end,
            format('ages run from {} to {}', tallies.youngest, tallies.oldest),
            null
        ),
        if(looks_ever_married, 'every woman has been married', null),
        -- The simulation has no widows.
        if(tallies.has_one_marital_status and not surveys.is_simulated, 'all have one marital status', null),
        if(tallies.has_one_use, 'all or none use contraception', null),
        if(tallies.has_one_pregnancy_status, 'all or none are pregnant', null),
        if(tallies.clusters > 1, 'all are ' || tallies.only_residence, null),
        -- Ondo State has a country code of its own.
        if(
            tallies.clusters > 1 and surveys.area is null and surveys.country_code is distinct from 'OS',
            'all live in the region ' || tallies.only_region,
            null
        ),
        'all have the education ' || tallies.only_education,
        'all are in the wealth quintile ' || tallies.only_wealth_quintile
    ])), []) as signs_of_filter
from {{ ref('stg_samples') }} as samples
inner join {{ ref('stg_surveys') }} as surveys on samples.survey_id = surveys.survey_id
cross join {{ rate_window() }} as rates
left join tallies on samples.survey_id = tallies.survey_id
