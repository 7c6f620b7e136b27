{#
    How relations are named. Without the database's name, SQL runs on the warehouse under any file name.
    In a model that is built in batches, the raw tables and the `by_survey` models give only that batch.
#}

{% macro generate_schema_name(custom_schema_name, node) -%}
    {{ custom_schema_name or target.schema }}
{%- endmacro %}

{% macro ref() -%}
    {%- set relation = builtins.ref(*varargs, **kwargs) -%}
    {%- set is_at_home = relation.database == target.database == (this.database if this else target.database) -%}
    {%- set relation = relation.include(database=not is_at_home) -%}
    {%- set parent = graph.nodes.get('model.proxfert.' ~ varargs[-1]) if proxfert.is_batched() -%}
    {{ return(proxfert.in_batch(relation) if parent and parent.config.materialized == 'by_survey' else relation) }}
{%- endmacro %}

{% macro source(source_name, table_name) -%}
    {%- set relation = builtins.source(source_name, table_name).include(database=false) -%}
    {{ return(proxfert.in_batch(relation) if proxfert.is_batched() else relation) }}
{%- endmacro %}

{% macro is_batched() -%}
    {{ return(execute and model.resource_type == 'model' and model.config.meta.get('is_batched')) }}
{%- endmacro %}
