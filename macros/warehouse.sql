{# What happens before and after a run. #}

{# Refuses a warehouse or a selection that cannot be built, before anything is written. #}
{% macro prepare_warehouse() -%}
    {%- if execute and flags.WHICH not in ('generate', 'compile') -%}
        {%- if not adapter.get_relation(target.database, 'raw', 'warehouse') -%}
            {{ exceptions.raise_compiler_error(
                'The warehouse is empty. Ingest first: run `proxfert ingest PATH` or `proxfert demo`.'
            ) }}
        {%- endif -%}
        {%- set version = run_query('select max(format_version) from raw.warehouse')[0][0] -%}
        {%- if version > 2 -%}
            {{ exceptions.raise_compiler_error(
                'The warehouse has format ' ~ version ~ ', from a newer proxfert. Upgrade proxfert.'
            ) }}
        {%- endif -%}
        {%- do proxfert.require_parents() -%}
    {%- endif -%}
    create schema if not exists meta;
    create table if not exists meta.built (model varchar, survey_id varchar, fingerprint varchar)
{%- endmacro %}

{% macro require_parents() -%}
    {%- for id in selected_resources if id.startswith('model.proxfert.') -%}
        {%- for parent_id in graph.nodes[id].depends_on.nodes if parent_id not in selected_resources -%}
            {%- set parent = graph.nodes.get(parent_id) -%}
            {%- if parent and parent.name != 'build_plan' and parent.config.materialized != 'ephemeral'
                and not adapter.get_relation(parent.database, parent.schema, parent.alias) -%}
                {{ exceptions.raise_compiler_error(
                    graph.nodes[id].name ~ ' needs ' ~ parent.name ~ ', which is not built, or is a scratch step '
                    ~ 'that lasts for one build. Run `dbt build`, or select +' ~ graph.nodes[id].name ~ '.'
                ) }}
            {%- endif -%}
        {%- endfor -%}
    {%- endfor -%}
{%- endmacro %}

{# Scratch steps outlast a failed build, for `dbt retry`. They go when one begins and when one succeeds. #}
{% macro drop_scratch() -%}
    {%- for node in (graph.nodes.values() if execute else []) -%}
        {%- if node.resource_type == 'model' and node.package_name == 'proxfert' and node.config.schema == 'scratch'
            and node.database == target.database and node.alias != this.identifier -%}
            {%- set relation = adapter.get_relation(node.database, node.schema, node.alias) -%}
            {%- if relation %}{% do adapter.drop_relation(relation) %}{% endif -%}
            {%- if relation and relation.is_view %}drop table if exists {{ proxfert.batches_of(relation) }};{% endif -%}
        {%- endif -%}
    {%- endfor -%}
{%- endmacro %}

{# While a build is under way, nothing vouches for the marts. #}
{% macro withdraw_stamp() -%}
    {%- if execute and adapter.get_relation(target.database, 'meta', 'ledger') -%}
        update meta.ledger set stamp = null
    {%- endif -%}
{%- endmacro %}
