{# How relations are named. Without the database's name, SQL runs on the warehouse under any file name. #}

{% macro generate_schema_name(custom_schema_name, node) -%}
    {{ custom_schema_name or target.schema }}
{%- endmacro %}

{% macro ref() -%}
    {%- set relation = builtins.ref(*varargs, **kwargs) -%}
    {%- set is_at_home = relation.database == target.database == (this.database if this else target.database) -%}
    {{ return(relation.include(database=not is_at_home)) }}
{%- endmacro %}

{% macro source(source_name, table_name) -%}
    {{ return(builtins.source(source_name, table_name).include(database=false)) }}
{%- endmacro %}
