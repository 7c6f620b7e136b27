{#
    Makes the views of macros/sharing.sql. Each has its mart's columns, blanked and rounded, and the ends of the 95%
    interval of each figure that has an error. With the variable `keeps_small_cells`, nothing is blanked or rounded.
#}
{% macro create_shared_views() -%}
    {%- if execute -%}
        {%- set rules, keys, units = proxfert.sharing_rules(), proxfert.shared_keys(), {} -%}
        {%- for unit in proxfert.shared_units() -%}
            {%- for name in unit.columns.split() %}{% do units.update({name: unit}) %}{% endfor -%}
        {%- endfor -%}
        create schema if not exists shared
        {%- for id in model.depends_on.nodes if graph.nodes[id].schema == 'marts' -%}
            {%- set mart = graph.nodes[id] %};
            create or replace view shared.{{ mart.name }} as
            {% if mart.name not in rules -%}
                from marts.{{ mart.name }} where {{ proxfert.keeps_small_cells() }}
            {%- elif not rules[mart.name].row -%}
                from marts.{{ mart.name }}
            {%- else -%}
                {{ proxfert.shared_view(mart, rules[mart.name], keys, units) }}
            {%- endif -%}
        {%- endfor -%}
    {%- endif -%}
{%- endmacro %}

{% macro keeps_small_cells() -%}
    (getvariable('keeps_small_cells') is true)
{%- endmacro %}

{% macro shared_view(mart, rule, keys, units) -%}
    {%- set keeps, partly = proxfert.keeps_small_cells(), rule.get('columns', {}) -%}
    {%- set count = {'indicators': 'cases', 'age_specific': 'woman_years'}.get(mart.name) -%}
    {%- set figures, ends = [], [] -%}
    {%- for name, column in mart.columns.items() -%}
        {%- set blank = ['is_blank'] -%}
        {%- for start in partly if name.startswith(start) %}{% do blank.append('hides_' ~ start) %}{% endfor -%}
        {%- set unit = units.se if name.endswith('_se') else units.get(mart.name ~ '.' ~ name, units.get(name)) -%}
        {%- set shown = 'if(' ~ blank | join(' or ') ~ ', null, {})::' ~ column.data_type ~ ' as {}' -%}
        {%- if name in keys or name in rule.get('keys', []) -%}
            {%- do figures.append('"' ~ name ~ '"') -%}
        {%- elif name == 'flags' -%}
            {#- A blank row's other flags could tell as much as a figure. #}
            {%- do figures.append("if(is_blank, 'suppressed', concat_ws(',', nullif(flags, ''), if(is_rounded, "
                ~ "'count_rounded', null), if(" ~ (['false'] + partly | list) | join(' or hides_')
                ~ ", 'suppressed', null))) as flags") -%}
        {%- elif name == 'detail' -%}
            {%- do figures.append(shown.format(proxfert.without_folders(name), name)) -%}
        {%- elif column.data_type in ('varchar', 'boolean') -%}
            {%- do figures.append(shown.format('own.' ~ name, name)) -%}
        {%- elif not unit -%}
            {{ exceptions.raise_compiler_error('Give ' ~ mart.name ~ '.' ~ name ~ ' a unit in macros/sharing.sql.') }}
        {%- else -%}
            {#- Rounding down to fives keeps a count on its side of 10, 25 and 50. #}
            {%- set value = 'if(is_rounded, floor({0} / 5) * 5, {0})'.format(name) if name == count
                else 'own.' ~ name -%}
            {%- do figures.append(shown.format(proxfert.rounded(value, unit), name)) -%}
            {%- for end, sign in {'_lower': '-', '_upper': '+'}.items()
                if name ~ '_se' in mart.columns and 't_95' in mart.columns -%}
                {%- set bound = proxfert.capped(
                    'own.%s %s own.t_95 * own.%s_se' % (name, sign, name), *unit.get('bounds', ['null', 'null'])
                ) -%}
                {%- do ends.append(shown.format(proxfert.rounded(bound, unit), name ~ end)) -%}
            {%- endfor -%}
        {%- endif -%}
    {%- endfor -%}
    select {{ (figures + ends) | join(', ') }}
    from (
        select
            *,
            not {{ keeps }} and ({{ rule.row | join(' or ') }}) is true as is_blank,
            {%- for start, test in partly.items() %}
                not {{ keeps }} and ({{ test }}) is true as hides_{{ start }},
            {%- endfor %}
            not {{ keeps }}
            and {{ proxfert.rests_on(['survey_id, dimension, category'], "'exact counts'") if count else 'false' }}
                as is_rounded
        from marts.{{ mart.name }}
    ) as own
{%- endmacro %}

{# Adding 0 takes the sign from a zero. #}
{% macro rounded(figure, unit) -%}
    {%- set decimals = unit.decimals if 'digits' not in unit
        else 'least(%s, %s - floor(log10(nullif(abs(%s), 0))))::integer'
        % (unit.decimals, unit.digits - 1, figure) -%}
    if({{ proxfert.keeps_small_cells() }}, {{ figure }}, round(({{ figure }})::double, {{ decimals }}) + 0)
{%- endmacro %}

{# A finding may say where one of the user's files is. #}
{% macro without_folders(text) -%}
    regexp_replace({{ text }}, (
        select coalesce(string_agg(regexp_escape(folder), '|' order by length(folder) desc), '^$')
        from (select distinct regexp_extract(path, '^.+[/\\]') as folder from raw.files) where folder != ''
    ), '', 'g')
{%- endmacro %}
