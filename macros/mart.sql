{# A table that must have the columns of its contract, by name, type and order. They get their descriptions. #}
{% materialization mart, adapter='duckdb' %}
    {% set promised = [] %}
    {% for name, column in model.columns.items() %}{% do promised.append(name ~ ' ' ~ column.data_type) %}{% endfor %}
    {% call statement('main') %}
        create or replace table {{ this }} as ({{ compiled_code }}
        );
        select error('The columns break the contract in _marts.yml. They are ' || found::varchar)
        from (select list(column_name || ' ' || lower(column_type)) as found from (describe {{ this }}))
        where found != {{ promised }};
        comment on table {{ this }} is {{ duckdb_escape_comment(model.description) }}
        {%- for name, column in model.columns.items() %};
            comment on column {{ this }}.{{ adapter.quote(name) }} is {{ duckdb_escape_comment(column.description) }}
        {%- endfor %}
    {% endcall %}
    {% do adapter.commit() %}
    {{ return({'relations': [this.incorporate(type='table')]}) }}
{% endmaterialization %}

{# No two rows of a mart have one key, and only its parts in `or_null` may be null. #}
{% test unique_key(model, columns, or_null=[]) -%}
    select {{ (columns + or_null) | join(', ') }}
    from {{ model }}
    group by all
    having count(*) > 1 or {{ columns | join(' is null or ') }} is null
{%- endtest %}
