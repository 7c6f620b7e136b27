-- One row per survey, column of its calendar, and letter that is not standard there, with the letter that we give it.
-- A method of the country's own gets one in lower case, and = stands for the same method going on.
{{ by_survey('facts') }}
{% set reasons = {'other': 'W'} %}
{% for reason, letters in stopping_reasons().items() %}{% do reasons.update({reason: letters[0]}) %}{% endfor %}

with odd_months as (
    {% for name, (variable, usual) in {'use': ('vcal_1', '0-9ABNPTW'), 'reasons': ('vcal_2', '0-9ACDFKW')}.items() %}
        select distinct
            survey_id,
            '{{ name }}' as calendar_column,
            regexp_replace({{ variable }}, '[ ?{{ usual }}]+', '', 'g') as letters
        from {{ source('raw', 'women') }}
        where regexp_matches({{ variable }}, '[^ ?{{ usual }}]')
        union all
    {% endfor %}
    select distinct
        survey_id,
        'outcomes' as calendar_column,
        regexp_replace(if(
            events is null,
            regexp_replace(outcomes, '[0BP]', '', 'g'),
            array_to_string([outcomes[place] for place in range(1, 81) if events[place] = 'T'], '')
        ), '[ ?AMS]', '', 'g') as letters
    from ({{ abortion_calendars() }})
    where variable != 'vcal_1' and coalesce(contains(events, 'T'), true)
),

found as (
    select distinct
        survey_id,
        calendar_column,
        unnest(split(letters, '')) as letter
    from odd_months
    where letters != ''
),

own as (
    select found.*
    from found
    inner join {{ ref('stg_surveys') }} as surveys on found.survey_id = surveys.survey_id
    anti join {{ ref('contraceptives') }} as methods
        on
            found.calendar_column = 'use' and found.letter = methods.letter
            and coalesce(surveys.phase, 4) >= methods.fixed_from_phase
    -- From DHS-8 on, M is bleeding.
    where not (found.calendar_column = 'reasons' and found.letter = 'M' and coalesce(surveys.phase, 4) >= 8)
),

listed as (
    select distinct on (surveys.survey_id, seed.calendar_column, seed.letter)
        surveys.survey_id,
        seed.calendar_column,
        seed.letter,
        seed.counts_as
    from {{ ref('stg_surveys') }} as surveys
    inner join {{ ref('calendar_letters') }} as seed
        on
            surveys.country_code = seed.country_code
            and surveys.survey_year <= seed.last_year and surveys.last_year >= seed.first_year
    order by seed.first_year desc
),

letters as (
    select * from own
    full join listed using (survey_id, calendar_column, letter)  -- noqa: ST07
)

select
    letters.*,
    case letters.calendar_column
        when 'reasons' then coalesce(map({{ reasons | list }}, {{ reasons.values() | list }})[letters.counts_as], 'W')
        when 'outcomes' then coalesce(upper(letters.counts_as[1]), '?')
        else coalesce(
            map(['none', 'same'], ['0', '='])[letters.counts_as],
            methods.letter,
            chr(96 + least(26, row_number() over own_column)::integer)
        )
    end as our_letter
from letters
left join {{ ref('contraceptives') }} as methods on letters.counts_as = methods.contraceptive
window own_column as (partition by letters.survey_id, letters.calendar_column order by letters.letter)
