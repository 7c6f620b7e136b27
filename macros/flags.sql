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

{% macro worst_of(marks) -%}
    case
        when 'low' in ({{ marks | join(', ') }}) then 'low'
        when 'caution' in ({{ marks | join(', ') }}) then 'caution'
        else coalesce({{ marks | join(', ') }})
    end
{%- endmacro %}

{% macro mark_for(count, unit) -%}
    case
        when {{ count }} < {{ constant('low_' ~ unit) }} then 'low'
        when {{ count }} < {{ constant('caution_' ~ unit) }} then 'caution'
    end
{%- endmacro %}

{% macro mark_for_flags(flags) -%}
    if(list_contains({{ flags }}, 'subsample_not_random'), 'caution', null)
{%- endmacro %}

{# Whether two rows of indices measured i in different ways. Of a Ci that was given, nothing is known. #}
{% macro postpartum_sources_differ(one, other) -%}
    coalesce(nullif({{ one }}.postpartum_source, 'given') != nullif({{ other }}.postpartum_source, 'given'), false)
{%- endmacro %}
