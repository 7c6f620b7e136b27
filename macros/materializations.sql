{#
    Leaner stand-ins for dbt's `table`, `view` and `incremental`, which build under another name, rename and
    drop, and append through a temporary table. DuckDB replaces a table within a transaction, so a failed
    step still changes nothing. They also run their SQL once for each batch of surveys, so memory stays flat.
#}

{% materialization step, adapter='duckdb' %}
    {{ return(proxfert.run_step('table', proxfert.replaced('table', this, compiled_code))) }}
{% endmaterialization %}

{% materialization step_view, adapter='duckdb' %}
    {{ return(proxfert.run_step('view', proxfert.replaced('view', this, compiled_code))) }}
{% endmaterialization %}

{# A table that must have the columns of its contract, by name, type and order. They get their descriptions. #}
{% materialization mart, adapter='duckdb' %}
    {% set promised = [] %}
    {% for name, column in model.columns.items() %}{% do promised.append(name ~ ' ' ~ column.data_type) %}{% endfor %}
    {% set sql %}
        {{ proxfert.replaced('table', this, compiled_code) }};
        select error('The columns break the contract in _marts.yml. They are ' || found::varchar)
        from (select list(column_name || ' ' || lower(column_type)) as found from (describe {{ this }}))
        where found != {{ promised }};
        comment on table {{ this }} is {{ duckdb_escape_comment(model.description) }}
        {%- for name, column in model.columns.items() %};
            comment on column {{ this }}.{{ adapter.quote(name) }} is {{ duckdb_escape_comment(column.description) }}
        {%- endfor %}
    {% endset %}
    {{ return(proxfert.run_step('table', sql)) }}
{% endmaterialization %}

{# Keeps the rows of the surveys that are up to date, and adds those that are due (macros/by_survey.sql). #}
{% materialization by_survey, adapter='duckdb' %}
    {% set stage = config.get('meta')['stage'] %}
    {% set kept, batches = proxfert.planned(stage) %}
    {% set is_appended = kept > 0 and load_cached_relation(this) is not none %}
    {% set sql %}
        {{ proxfert.make_room(stage, is_appended) }};
        {% for batch in batches or ([] if is_appended else [0]) %}
            {{ proxfert.choose_surveys(stage, batch) }}
            {% if loop.first and not is_appended %}
                {{ proxfert.replaced('table', this, compiled_code) }};
            {% else %}
                {{ proxfert.appended(this, compiled_code) }};
            {% endif %}
        {% endfor %}
        {{ proxfert.record_built(stage) }}
    {% endset %}
    {{ return(proxfert.run_step('table', proxfert.joined_as_written(sql))) }}
{% endmaterialization %}

{# A scratch step. With several batches it is a view, which shows later steps the batch that they are on. #}
{% materialization replicate_step, adapter='duckdb' %}
    {% set stage = config.get('meta').get('stage', 'replicates') %}
    {% set _, batches = proxfert.planned('replicates') %}
    {% set store = proxfert.batches_of(this) %}
    {% set sql %}
        {% for batch in batches if batches[1:] %}
            {% set rows = 'select ' ~ batch ~ ' as batch, * from (' ~ compiled_code ~ '\n)' %}
            {{ proxfert.choose_surveys(stage, batch) }}
            {{ proxfert.replaced('table', store, rows) if loop.first else proxfert.appended(store, rows) }};
            {% if loop.last %}
                {{ proxfert.replaced(
                    'view', this, 'select * exclude (batch) from ' ~ store ~ " where batch = getvariable('batch')"
                ) }}
            {% endif %}
        {% else %}
            {{ proxfert.choose_surveys(stage) }}
            {{ proxfert.replaced('table', this, compiled_code) }}
        {% endfor %}
    {% endset %}
    {{ return(proxfert.run_step('view' if batches[1:] else 'table', proxfert.joined_as_written(sql))) }}
{% endmaterialization %}

{% macro batches_of(step) -%}
    {{ return(api.Relation.create(step.database, step.schema, step.identifier ~ '_batches', type='table')) }}
{%- endmacro %}

{% macro replaced(kind, relation, query) -%}
    {%- set existing = load_cached_relation(relation) -%}
    {%- if existing and existing.type != kind -%}
        drop {{ existing.type }} {{ existing }};
    {%- endif %}
    create or replace {{ kind }} {{ relation }} as ({{ query }}
    )
{%- endmacro %}

{% macro appended(relation, query) -%}
    insert into {{ relation }} by name ({{ query }}
    )
{%- endmacro %}

{% macro run_step(kind, sql) -%}
    {%- set relation = this.incorporate(type=kind) -%}
    {%- if pre_hooks %}{% do run_hooks(pre_hooks) %}{% endif -%}
    {#- DuckDB's Python client plans the last statement of a script twice, so that one is trivial. -#}
    {%- call statement('main') %}{{ sql }}; select 1{% endcall -%}
    {%- if config.get('persist_docs') %}{% do persist_docs(relation, model) %}{% endif -%}
    {%- if post_hooks %}{% do run_hooks(post_hooks) %}{% endif -%}
    {%- do adapter.commit() -%}
    {{ return({'relations': [relation]}) }}
{%- endmacro %}
