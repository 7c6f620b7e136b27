{# Who was asked, for the staging models of every source. #}

{# A column of stg_women, null for a woman who was not asked. #}
{% macro fact(name, answer) -%}
    if(list_contains(asked.not_asked, '{{ name }}'), null, {{ answer }}) as {{ name }}
{%- endmacro %}

{#
    The columns `blanks` and `pattern_id`, from each witness's test, which is `is null` unless it is given.
    Women with one pattern were asked the same questions. The tests go into the id as digits in base 3,
    which is many times quicker than as text.
#}
{% macro blanks_and_pattern(witnesses, given) -%}
    {%- set tests = dict(given) -%}
    {%- for witness in witnesses if witness not in given -%}
        {%- do tests.update({witness: witness ~ ' is null'}) -%}
    {%- endfor -%}
    {
        {%- for witness, test in tests.items() %}
        '{{ witness }}': {{ test }}{{ ',' if not loop.last }}
        {%- endfor %}
    } as blanks,
    md5_number_lower(concat(
        {%- for test in tests.values() %}
        {{ 3 ** loop.index0 }} * coalesce(({{ test }})::bigint, 2){{ ' +' if not loop.last }}
        {%- endfor %},
        if(marked_blocks = [], '', marked_blocks::varchar), marital_status
    )) as pattern_id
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
