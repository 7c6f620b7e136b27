-- One row per survey with a calendar of use: how well it agrees with the women's other answers.
{{ by_survey('facts') }}

with women as (
    select
        women.survey_id,
        calendar_reasons,
        calendar[1] as letter_now,
        length(calendar) - length(replace(calendar, 'B', '')) as in_calendar,
        list_distinct([ago for ago in births_months_ago if ago < length(calendar)]) as in_history,
        len([ago for ago in in_history if calendar[ago + 1] = 'B']) as in_both,
        -- A method of the country's own, or of unknown kind, may be any.
        coalesce(is_pregnant != (letter_now = 'P'), false)
        or coalesce(is_using != {{ is_method('letter_now') }}, false)
        or coalesce(
            nullif(shown.contraceptive, 'kind_unknown') != nullif(women.contraceptive, 'country_specific'), false
        )
            as differs_now
    from {{ ref('women') }} as women
    left join {{ ref('contraceptives') }} as shown on women.calendar[1] = shown.letter
    where calendar is not null and profile_id is not null
)

select
    survey_id,
    count(*) as women,
    coalesce(bool_or(calendar_reasons != ''), false) as has_reasons,
    sum(differs_now::integer)::integer as women_who_differ,
    sum(len(in_history) + in_calendar - in_both)::integer as births,
    sum(len(in_history) + in_calendar - 2 * in_both)::integer as births_that_differ,
    coalesce(births_that_differ <= {{ constant('calendar_broken_share') }} * births, true) as is_usable,
    coalesce(
        greatest(women_who_differ / count(*), {{ ratio('births_that_differ', 'births') }})
        > {{ constant('calendar_mismatch_share') }},
        false
    ) as disagrees
from women
group by survey_id
