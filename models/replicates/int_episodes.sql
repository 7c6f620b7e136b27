-- One row per episode of use that counts towards 12-month discontinuation (DHS report table 7.9).
-- Months from 3 to 62 before the interview count, since a woman may not yet know of a later failure.
-- An episode that includes the calendar's first month has no known start, and is left out.
{{ by_survey('results', is_scratch=true) }}

with users as (
    select
        women.survey_id,
        checks.has_reasons,
        cluster_id,
        sample_weight,
        calendar,
        coalesce(calendar_reasons, '') as reasons,
        {{ runs_of('calendar') }} as runs
    from {{ ref('women') }} as women
    inner join {{ ref('calendar_checks') }} as checks on women.survey_id = checks.survey_id and checks.is_usable
    inner join {{ ref('selections') }} as selections
        on
            women.survey_id = selections.survey_id and selections.dimension = 'total'
            and not {{ is_lost("'ever_married'", "['calendar']") }}
    where regexp_matches(calendar, '[^{{ letters_of_non_use() }}]') and profile_id is not null and age_years <= 49
),

runs as (
    select
        *,
        unnest(runs) as run,
        generate_subscripts(runs, 1) as place
    from users
),

dated as (
    select
        *,
        run[-1] as letter,
        length(ltrim(run, '{{ letters_of_non_use() }}')) as months,
        list_sum([length(later) for later in runs[1:place]])::integer - 1 as began_ago,
        began_ago - months + 1 as ended_ago,
        trim(reasons[ended_ago + 1]) as reason_letter,
        -- The month after it, and the one after that.
        calendar[ended_ago] as next_letter,
        calendar[ended_ago - 1] as second_letter
    from runs
)

select
    dated.survey_id,
    dated.cluster_id,
    dated.sample_weight,
    coalesce(methods.contraceptive, 'country_specific') as contraceptive,
    greatest(1, began_ago - 61)::tinyint as first_duration,
    least(12, months, began_ago - 2)::tinyint as last_duration,
    ended_ago > 3 or (ended_ago = 3 and (reason_letter != '' or not has_reasons)) as has_ended,
    if(has_ended and months <= 12, months, 0)::tinyint as ended_at,
    reason_letter in ('', '?') as lacks_reason,
    case
        {% for reason, letters in stopping_reasons().items() %}
            when reason_letter in {{ letters | list }} then {{ loop.index }}
        {% endfor %}
        else {{ stopping_reasons() | length + 1 }}
    end::tinyint as reason_number,
    {{ is_method('next_letter') }} or (
        reason_letter = '{{ stopping_reasons().more_effective }}' and next_letter = '0'
        and {{ is_method('second_letter') }} and second_letter != dated.letter
    ) as has_switched
from dated
left join {{ ref('contraceptives') }} as methods on dated.letter = methods.letter
where began_ago < length(calendar) - 1 and began_ago >= 3 and ended_ago <= 62
