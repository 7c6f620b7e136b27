{# Idioms of the DHS recode, for the staging models. #}

{# The household that a case id belongs to: all but the woman's three-character line number. #}
{% macro household_of(caseid) -%}
    trim(left({{ caseid }}, -3))
{%- endmacro %}

{# The 20 entries of a birth or pregnancy history, with `#` for the entry's number. #}
{% macro history(entry, first=1) -%}
    {% for number in range(first, 21) -%}
        {{ entry | replace('#', '%02d' % number) }}{{ ', ' if not loop.last }}
    {%- endfor %}
{%- endmacro %}

{#
    How many months ago each pregnancy with one outcome ended: by its code in the pregnancy history,
    else by its letter in the calendar, whose last position is the month v017. A stillborn twin of a
    live child is no pregnancy of its own.
#}
{% macro pregnancies_ending(code, letter) -%}
    case
        when list_contains(asked.not_asked, 'abortions') then null
        when women.has_pregnancy_history
            then list_distinct([
                v008 - ended for ended in [{{ history('if(p32_# = ' ~ code ~ ', p3_#, null)') }}]
                if ended <= v008{{ ' and not list_contains(birth_dates, ended)' if letter == 'S' }}
            ])
        {%- if letter != 'A' %}
        when women.has_unknown_outcomes then null
        {%- endif %}
        when contains(women.outcomes, '{{ letter }}')
            then [
                (v008 - (v017 + 80 - place))::integer for place in range(1, 81)
                if women.outcomes[place] = '{{ letter }}' and coalesce(women.vcal_1[place] = 'T', true)
            ]
        else []
    end
{%- endmacro %}

{# The variable that holds each dimension's all-women factor. #}
{% macro factor_variables() -%}
    {{ return(dict(zip(all_women_factors(), ['awfactt', 'awfactu', 'awfactr', 'awfacte', 'awfactw']))) }}
{%- endmacro %}

{% macro cluster_of_woman() -%}
    case when has_v021 then v021 when has_v001 then v001 else 0 end
{%- endmacro %}

{# One row per woman of a survey whose settings name a calendar of abortions: that column, and the first. #}
{% macro abortion_calendars() -%}
    select
        women.survey_id,
        women.row_number,
        named.variable,
        women.vcal_1 as events,
        if(named.variable = 'vcal_2', women.vcal_2, extras.text_value) as outcomes
    from {{ source('raw', 'women') }} as women
    inner join {{ setting_rows('abortion_calendar') }} as named on women.survey_id = named.survey_id
    left join {{ source('raw', 'extra_values') }} as extras
        on women.survey_id = extras.survey_id and women.row_number = extras.row_number and named.variable = extras.variable
{%- endmacro %}

{# Whether her calendar runs from its first month to the interview, with no gap. Null if she has none. #}
{% macro is_whole_calendar() -%}
    (not contains(ltrim(vcal_1), ' ') and if(
        coalesce(v019, v018, v017) is null,
        length(vcal_1) = 80,
        length(ltrim(vcal_1)) in (coalesce(v019, 0), coalesce(81 - v018, 0), coalesce(v008 - v017 + 1, 0))
    ))
{%- endmacro %}

{# A column of her calendar, in the letters of stg_calendar_letters. #}
{% macro in_our_letters(months, column) -%}
    if({{ column }}_letters is null, {{ months }}, translate({{ months }}, {{ column }}_letters, our_{{ column }}_letters))
{%- endmacro %}

{# A month of the same method takes the letter of the last one that she used. #}
{% macro with_same_method(calendar) -%}
    case
        when not contains({{ calendar }}, '=') then {{ calendar }}
        else array_to_string([
            if(
                {{ calendar }}[place] = '=',
                (ltrim({{ calendar }}[place:], '={{ letters_of_non_use() }}') || '?')[1],
                {{ calendar }}[place]
            )
            for place in generate_series(1, length({{ calendar }}))
        ], '')
    end
{%- endmacro %}
