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
        when contains(women.outcomes, '{{ letter }}')
            then [
                (v008 - (v017 + 80 - place))::integer for place in range(1, 81)
                if women.outcomes[place] = '{{ letter }}' and coalesce(women.events[place] = 'T', true)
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
