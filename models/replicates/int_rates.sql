-- One row per domain, replicate and kind of event: events per woman-year at each age (DHS report table 5.1).
-- The window ends with the month before the interview. `rate_id` is 0 for births, -1 for reported abortions,
-- -2 for wanted births (table 6.6), and a method's id for the last terminations that its options count.
{{ by_survey('replicates', is_scratch=true) }}
{% set monthly = share('events', of_all_women=true, per='months_lived') %}

with kinds as (
    select
        survey_id,
        unnest([0, -1, -2])::smallint as rate_id,
        unnest([null, 'abortions', 'wanted_births']) as fact,
        {{ rate_window_months() }} as window_months,
        if(is_window_past_history and rate_id != -1, null, 1)::double as share_counted
    from {{ ref('samples') }}
    where has_birth_history
    union all by name
    select
        survey_id,
        rate_id,
        termination_window_months as window_months,
        termination_share as share_counted,
        termination_under_months
    from {{ ref('survey_methods') }}
    where abortion = 'last_termination' and has_abortion and not is_variation
),

measured as (
    select
        kinds.* exclude (fact),
        -- A woman who has just passed the ages that were sampled makes no rate for the next group.
        least(45, samples.oldest_age) as last_age
    from kinds
    inner join {{ ref('samples') }} as samples on kinds.survey_id = samples.survey_id
    left join {{ ref('coverage') }} as coverage on kinds.survey_id = coverage.survey_id and kinds.fact = coverage.fact
    where coverage.is_present is not false
),

histories as not materialized (
    select
        women.*,
        measured.* exclude (survey_id),
        case
            when rate_id = 0 then births_months_ago
            when rate_id = -1 then abortions_months_ago
            when rate_id = -2 then wanted_births_months_ago
            when not was_asked_terminations then null
            when termination_under_months is null or last_termination_gestation < termination_under_months
                then [last_termination_months_ago]
            else []
        end as events_months_ago,
        unnest(generate_series(
            greatest(15, (age_months - window_months) // 60 * 5), least(last_age, (age_months - 1) // 12), 5
        )) as age
    from {{ ref('women') }} as women
    inner join measured on women.survey_id = measured.survey_id
    where events_months_ago is not null and births_months_ago is not null
),

spells as not materialized (
    select
        *,
        {{ began_ago('age', 'window_months') }} as began_ago,
        {{ ended_ago('age', 1) }} as ended_ago,
        began_ago - ended_ago + 1 as months_lived,
        len([ago for ago in events_months_ago if ago between ended_ago and began_ago]) * share_counted as events
    from histories
),

sums as (
    {{ shares_by_replicate('spells', {'monthly': monthly}, by=('age', ages()), key='rate_id', keys='measured') }}
),

-- Months are counted even where the window is too long for a rate.
counts as (
    {{ counts_by_domain('(select * from spells where rate_id <= 0)', {
        'births': dict(
            share('events', among='rate_id = 0', of_all_women=true), base='if(rate_id = 0, months_lived, null)'
        ),
        'wanted_births': share('events', among='rate_id = -2', of_all_women=true, per='months_lived'),
        'abortions': share('events', among='rate_id = -1', per='months_lived'),
        'women_behind_rate': share('1', among='rate_id = 0')
    }, age='age') }}
)

select
    sums.survey_id,
    sums.domain_id,
    sums.replicate,
    sums.rate_id,
    [12 * rate for rate in sums.monthly] as rates,
    {{ total_rate('rates', 'list_sum') }} as total_rate,
    {% for name, sums in {'events': 'monthly_count_', 'months': 'monthly_base_'}.items() %}
        if(sums.rate_id = 0 and total_rate is not null, [{{ sums ~ ages() | join(', ' ~ sums) }}], null) as {{ name }},
    {% endfor %}
    counts.counts
from sums
left join counts on sums.rate_id = 0 and sums.domain_id = counts.domain_id and sums.replicate = counts.replicate
