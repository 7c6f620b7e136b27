-- One row per survey and period of the past, for the nation: the TFR at ages 15 to 34, which no year of the last 15
-- truncates. The periods are those years, the survey's own rate window, and that of each earlier survey that it is
-- compared with. The windows also have the share of women aged 15 to 43 who used a method at that interview.
{{ by_survey('results') }}
{% set young = ages()[:4] %}
{% set sums = ['users', 'women_then'] %}
{% for age in young %}{% do sums.extend(['births_' ~ age, 'months_' ~ age, 'lived_' ~ age]) %}{% endfor %}

with spans as (
    select
        survey_id,
        unnest(generate_series(1, 15)) as years_ago,
        12 * years_ago - 11 as ended,
        12 * years_ago as began
    from {{ ref('samples') }}
    union all by name
    select
        survey_id,
        survey_id as window_of,
        1 as ended,
        {{ rate_window_months() }} as began
    from {{ ref('samples') }}
    union all by name
    select
        to_survey_id as survey_id,
        from_survey_id as window_of,
        round(from_interview) as then_interview,
        round(months) + 1 as ended,
        round(months) + {{ rate_window_months() }} as began
    from {{ ref('survey_intervals') }}
),

periods as materialized (
    select
        spans.* replace (ended::integer as ended, began::integer as began, then_interview::integer as then_interview),
        domains.domain_id,
        row_number() over (partition by spans.survey_id order by years_ago, window_of)::smallint as period,
        samples.has_birth_history and began <= samples.months_of_past_rates as is_reached,
        is_reached and not {{ is_lost("'age_rates'", '[]', 15, '34 + (began::integer + 11) // 12') }} as is_covered,
        not {{ is_lost("'all_women'", "['is_using']", 15, '43 + ended::integer // 12') }} as has_use
    from spans
    inner join {{ ref('samples') }} as samples on spans.survey_id = samples.survey_id
    inner join {{ ref('domains') }} as domains on spans.survey_id = domains.survey_id and domains.dimension = 'total'
    inner join {{ ref('selections') }} as selections on domains.domain_id = selections.domain_id
),

women as not materialized (
    select * from {{ ref('women') }}
    where profile_id is not null
),

-- The months that a woman of each age lived in each age group and period.
lives as materialized (
    select
        {% for age in young %}
            greatest(0, {{ began_ago(age, 'began') }} - {{ ended_ago(age, 'ended') }} + 1) as lived_{{ age }},
        {% endfor %}
        survey_id,
        domain_id,
        period,
        age_months
    from periods
    cross join generate_series(15 * 12 + ended, 35 * 12 + began) as ages (age_months)
    where is_covered
),

lived as not materialized (
    select
        {% for age in young %}
            lives.lived_{{ age }}::double as lived_{{ age }},
            sample_weight * all_women_factor_total * lives.lived_{{ age }} as months_{{ age }},
        {% endfor %}
        lives.domain_id,
        lives.period,
        women.cluster_id
    from women
    inner join lives on women.survey_id = lives.survey_id and women.age_months = lives.age_months
    where births_months_ago is not null
),

born as not materialized (
    select
        {% for age in young %}
            if({{ five_year_group('mother_age_years') }} = {{ age }}, sample_weight, 0) as births_{{ age }},
        {% endfor %}
        periods.domain_id,
        periods.period,
        births.cluster_id
    from {{ ref('births') }} as births
    inner join periods on births.survey_id = periods.survey_id and periods.is_covered
    where births.months_ago between ended and began and mother_age_years between 15 and 34 and profile_id is not null
),

recalled as not materialized (
    select
        periods.domain_id,
        periods.period,
        women.cluster_id,
        coalesce({{ cmc_of('interview_month') }} - then_interview, 0) as ago,
        if(then_interview is null, is_using, {{ is_method("nullif(calendar[ago + 1], '')") }}) as was_using,
        sample_weight * was_using::integer as users,
        sample_weight * all_women_factor_total as women_then
    from women
    inner join periods on women.survey_id = periods.survey_id and periods.window_of is not null and periods.has_use
    where was_using is not null and ago between 0 and 72 and (age_months - ago) // 12 between 15 and 43
),

amounts as not materialized (
    select * from lived
    union all by name
    select * from born
    union all by name
    select * from recalled
),

sums as (
    {{ summed_by_replicate('amounts', sums, ['period'], 'periods') }}
),

figures as materialized (
    select
        domain_id,
        period,
        replicate,
        [
            {% for age in young %}
                12 * {{ ratio('coalesce(births_' ~ age ~ ', 0)', 'months_' ~ age) }}{{ ',' if not loop.last }}
            {% endfor %}
        ] as rates,
        if(list_count(rates) = len(rates), {{ total_rate('rates', 'list_sum') }}, null) as tfr_15_34,
        least(lived_{{ young | join(', lived_') }}) / 12 as fewest_woman_years,
        {{ ratio('users', 'women_then') }} as share_using
    from sums
),

estimates as (
    {{ jackknife('figures', ['domain_id', 'period'], ['tfr_15_34', 'share_using']) }}
)

select
    periods.survey_id,
    periods.years_ago::integer as years_ago,
    periods.window_of,
    periods.is_reached,
    estimates.* exclude (domain_id, period, rates)
from periods
left join estimates on periods.domain_id = estimates.domain_id and periods.period = estimates.period
