-- One row per domain, cluster, kind of event and age group: events, and months lived by the women who were asked
-- (DHS report table 5.1). The window ends with the month before the interview.
-- Last terminations are counted for each method that uses them, since its options say which count.
{{ stored_by_survey('counts') }}

with kinds as (
    select
        survey_id,
        unnest(['births', 'abortions']) as event,
        0::smallint as method_id,
        {{ rate_window_months() }} as window_months,
        unnest([if(is_window_past_history, null, 1), 1])::double as share_counted
    from {{ ref('samples') }}
    where has_birth_history
    union all by name
    select
        survey_id,
        'terminations' as event,
        method_id,
        termination_window_months as window_months,
        termination_share as share_counted,
        termination_under_months
    from {{ ref('survey_methods') }}
    where abortion = 'last_termination' and has_abortion
),

histories as (
    select
        women.*,
        kinds.* exclude (survey_id),
        case
            when kinds.event = 'births' then births_months_ago
            when kinds.event = 'abortions' then abortions_months_ago
            when not was_asked_terminations then null
            when termination_under_months is null or last_termination_gestation < termination_under_months
                then [last_termination_months_ago]
            else []
        end as events_months_ago
    from {{ ref('women') }} as women
    inner join kinds on women.survey_id = kinds.survey_id
    where {{ is_being_built('women.survey_id') }}
),

ages_lived as (
    select
        *,
        unnest(generate_series(
            greatest(15, (age_months - window_months) // 60 * 5), least(45, (age_months - 1) // 12), 5
        )) as age
    from histories
    where events_months_ago is not null and births_months_ago is not null
),

spells as (
    select
        *,
        least(window_months, age_months - 12 * age) as began_ago,
        greatest(1, age_months - 12 * age - 59) as ended_ago,
        began_ago - ended_ago + 1 as months_lived,
        len([ago for ago in events_months_ago if ago between ended_ago and began_ago]) * share_counted as event_count
    from ages_lived
)

select
    {{ cluster_keys() }},
    event,
    method_id,
    age::tinyint as age,
    {{ total('sample_weight * event_count') }} as events,
    {{ total('all_women_weight * months_lived') }} as months,
    sum(months_lived)::integer as unweighted_months,
    count(*)::integer as women
from {{ in_each_domain('spells') }}
group by all
