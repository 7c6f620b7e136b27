{# Who was asked, for the staging models of every source. #}

{# A column of stg_women, null for a woman who was not asked. #}
{% macro fact(name, answer) -%}
    if(list_contains(asked.not_asked, '{{ name }}'), null, {{ answer }}) as {{ name }}
{%- endmacro %}

{# Women with one pattern were asked the same questions. #}
{% macro pattern_of(blanks, marked_blocks, marital_status) -%}
    md5_number_lower(concat({{ blanks }}::varchar, {{ marked_blocks }}::varchar, {{ marital_status }}))
{%- endmacro %}

{% macro said_yes(answer) -%}
    {{ answer }} is not distinct from 'yes'
{%- endmacro %}

{# A row of fact_variables: the variables and entries whose blanks show who was not asked, and any marker. #}
{% macro witnesses_of(facts) -%}
    regexp_split_to_array(concat_ws(' ', {{ facts }}.witnesses, {{ facts }}.entries, 'marker'), '[ |]')
{%- endmacro %}

{# Over patterns of blanks: the share of their women of whom something holds, where it is known. #}
{% macro share_of_women(holds, among='true') -%}
    {%- set known = 'if(' ~ among ~ ', (' ~ holds ~ ')::integer, null)' -%}
    {{ ratio('sum(women * ' ~ known ~ ')', 'sum(women * (' ~ known ~ ' is not null)::integer)') }}
{%- endmacro %}
