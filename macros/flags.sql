{# Flags and reliability marks. #}

{# A list of flags, in which nulls stand for flags that do not apply, as text. #}
{% macro flag_text(flags) -%}
    coalesce(array_to_string(list_sort(list_distinct({{ flags }})), ','), '')
{%- endmacro %}

{# A survey's flags on some facts. That the unmarried were not asked does not touch a figure on the married. #}
{% macro flags_on(facts, survey_id, is_on_married='false') -%}
    (
        select coalesce(list_distinct(flatten(list([
            flag for flag in coverage.flags if not ({{ is_on_married }} and flag = 'unmarried_not_asked')
        ]))), [])
        from {{ ref('coverage') }} as coverage
        where coverage.survey_id = {{ survey_id }} and list_contains({{ facts }}, coverage.fact)
    )
{%- endmacro %}

{# Each mark is written once, since DuckDB plans every copy of its subqueries. #}
{% macro worst_of(marks) -%}
    {%- set worst_first = ['low', 'caution', 'ok'] -%}
    {{ worst_first }}[least(
        {%- for mark in marks %}list_position({{ worst_first }}, {{ mark }}){{ ', ' if not loop.last }}{% endfor -%}
    )]
{%- endmacro %}

{% macro mark_for(count, unit) -%}
    case
        when {{ count }} < {{ constant('low_' ~ unit) }} then 'low'
        when {{ count }} < {{ constant('caution_' ~ unit) }} then 'caution'
    end
{%- endmacro %}

{% macro mark_for_flags(flags) -%}
    case
        when list_contains({{ flags }}, 'selected_on_marriage') then 'low'
        when list_contains({{ flags }}, 'subsample_not_random') then 'caution'
    end
{%- endmacro %}

{% macro flag_of_abortion(source) -%}
    case {{ source }} when 'none' then 'abortion_not_measured' when 'published' then 'abortion_modelled' end
{%- endmacro %}

{# What can mislead in a comparison of two rows of indices, with the flags of both. #}
{% macro flags_of_comparison(one, other, borders_may_differ) -%}
    list_concat({{ one }}.flags, {{ other }}.flags, [
        if({{ one }}.abortion_source != {{ other }}.abortion_source, 'abortion_sources_differ', null),
        if(
            list_has_all(['supplied', 'published'], [{{ one }}.abortion_source, {{ other }}.abortion_source])
            and {{ is_same(one ~ '.tar', other ~ '.tar') }},
            'abortion_rate_assumed_equal',
            null
        ),
        if({{ postpartum_sources_differ(one, other) }}, 'postpartum_sources_differ', null),
        if({{ borders_may_differ }}, 'borders_may_differ', null)
    ])
{%- endmacro %}

{# Whether two rows of indices measured i in different ways. Of a Ci that was given, nothing is known. #}
{% macro postpartum_sources_differ(one, other) -%}
    coalesce(nullif({{ one }}.postpartum_source, 'given') != nullif({{ other }}.postpartum_source, 'given'), false)
{%- endmacro %}
