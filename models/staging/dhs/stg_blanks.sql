-- One row per woman: her variables, and a pattern of what she may not have been asked.
-- In `blanks`, a witness is true where she should have it and has not, and null where it does not concern her.
{{ batched_view() }}

with calendars as (
    {{ abortion_calendars() }}
),

women as (
    select
        women.*,
        samples.* exclude (survey_id, variables),
        v005 / samples.weight_unit as weight,
        v008 - v011 as age_months,
        age_months // 12 as age_years,
        if(samples.calendar_variable is null, null, {{ in_our_letters('calendars.outcomes', 'outcomes') }}) as outcomes,
        coalesce(marked.blocks, []) as marked_blocks,
        greatest({{ history('b3_#') }}) as last_birth,
        -- In DHS-8 the first entry, v405 and v406 describe the last pregnancy, whatever its outcome.
        -- A stillborn twin of a live child is no lost pregnancy.
        case
            when p32_01 in (1, 2, 3, 4)
                then p32_01 != 1 and not coalesce(p3_01 in (if(p32_02 = 1, p3_02, 0), if(p32_03 = 1, p3_03, 0)), false)
            when m80_1 is not null then m80_1 in (3, 4, 5)
            -- An extract with neither: a termination since the last birth, and no answer on breastfeeding.
            when samples.phase >= 8 and v231 between coalesce(last_birth + 1, 0) and v008 then m4_1 is null
            else false
        end as lost_last_pregnancy,
        case
            {% for entry in range(1, 7) %}
                when m80_{{ entry }} = 1 then m4_{{ entry }}
            {% endfor %}
            when m80_1 is null then if(lost_last_pregnancy, coalesce(m4_1, m4_2, m4_3), m4_1)
        end as breastfeeding,
        case coalesce(if(v502 < 3, v502, null), case when v501 in (1, 2) then 1 when v501 <= 5 then least(v501, 2) end)
            when 0 then 'never' when 1 then 'married' when 2 then 'formerly'
        end as marital_status
    from {{ source('raw', 'women') }} as women
    inner join {{ ref('stg_dhs_samples') }} as samples on women.survey_id = samples.survey_id
    left join {{ ref('stg_marked') }} as marked
        on women.survey_id = marked.survey_id and women.row_number = marked.row_number
    left join calendars on women.survey_id = calendars.survey_id and women.row_number = calendars.row_number
)

select
    *,
    {{ blanks_and_pattern(values_in('fact_variables', "unnest(split(witnesses, ' '))"), {
        'v502': 'coalesce(v502, v501) is null',
        'v302a': 'coalesce(v302a, v302) is null',
        'v528': "if(v531 > 0 or marital_status != 'never' or last_birth is not null, v528 is null, null)",
        'v511': "if(marital_status != 'never', v511 is null, null)",
        'v626a': "if(marital_status = 'married', v626a is null, null)",
        'v626': "if(marital_status = 'married' and not has_v626a, v626 is null, null)",
        'v613': 'v613 is null and (has_ideals_in_words or if(has_v626a, v626a, coalesce(v626, v623)) is null)',
        'p32': 'not has_pregnancy_history and coalesce(has_events_calendar, false) and vcal_1 is null',
        'm6_1': 'if(v008 - last_birth < 36, m6_1 is null, null)',
        'm8_1': 'if(v008 - last_birth < 36, m8_1 is null, null)',
        'm4_1': 'if(v008 - last_birth < 36, breastfeeding is null, null)'
    }) }}
from women
