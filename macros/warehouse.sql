{# What happens before a run. #}

{# Refuses a warehouse or a selection that cannot be built, before anything is written. #}
{% macro prepare_warehouse() -%}
    {%- if execute and flags.WHICH not in ('generate', 'compile') -%}
        {%- if not adapter.get_relation(target.database, 'raw', 'warehouse') -%}
            {{ exceptions.raise_compiler_error(
                'The warehouse is empty. Ingest first: run `proxfert ingest PATH` or `proxfert demo`.'
            ) }}
        {%- endif -%}
        {%- set version = run_query('select max(format_version) from raw.warehouse')[0][0] -%}
        {%- if version > 4 -%}
            {{ exceptions.raise_compiler_error(
                'The warehouse has format ' ~ version ~ ', from a newer proxfert. Upgrade proxfert.'
            ) }}
        {%- endif -%}
        {%- set own = proxfert.own_nodes() -%}
        {%- set chosen = selected_resources | select('in', own) | list -%}
        {%- if (chosen or proxfert.is_retry()) and flags.WHICH in ('build', 'run', 'seed') -%}
            {%- do proxfert.require_parents(own, chosen) -%}
            {%- do proxfert.begin_run() -%}
        {%- endif -%}
    {%- endif -%}
{%- endmacro %}

{# dbt selects nothing for a retry. It runs what failed or was skipped, with the first run's arguments. #}
{% macro is_retry() -%}
    {{ return(not selected_resources) }}
{%- endmacro %}

{% macro require_parents(own, chosen) -%}
    {%- if invocation_args_dict.get('empty') or invocation_args_dict.get('sample') -%}
        {{ exceptions.raise_compiler_error('--empty and --sample would leave wrong figures. Build without them.') }}
    {%- endif -%}
    {%- for id in chosen -%}
        {%- for parent in own[id].depends_on.get('nodes', []) | select('in', own) | reject('in', chosen) -%}
            {%- set node = own[parent] -%}
            {%- if node.name != 'build_plan'
                and (node.schema == 'scratch' or not adapter.get_relation(node.database, node.schema, node.alias)) -%}
                {{ exceptions.raise_compiler_error(
                    own[id].name ~ ' needs ' ~ node.name ~ ', which is not built, or is a scratch step '
                    ~ 'that lasts for one build. Run `dbt build`, or select +' ~ own[id].name ~ '.'
                ) }}
            {%- endif -%}
        {%- endfor -%}
    {%- endfor -%}
{%- endmacro %}

{#
    Until the ledger is written again, nothing vouches for the marts. Scratch is a file beside the warehouse,
    so that the warehouse does not grow by it. It outlasts a failed run, for `dbt retry`.
#}
{% macro begin_run() -%}
    {%- if not proxfert.is_retry() and proxfert.plan_if_any() -%}
        {%- do adapter.drop_relation(proxfert.plan_if_any().incorporate(type='table')) -%}
    {%- endif -%}
    {%- set path = run_query("select path from duckdb_databases() where database_name = '" ~ target.database ~ "'") -%}
    {%- set scratch = path[0][0] ~ '.scratch' -%}
    {%- call statement() -%}
        create schema if not exists meta;
        create table if not exists meta.record (
            survey_id varchar, facts_hash varchar, results_hash varchar, scenarios_hash varchar
        );
        {% if adapter.get_relation(target.database, 'meta', 'ledger') %}update meta.ledger set stamp = null;{% endif %}
        attach if not exists '{{ scratch | replace("'", "''") }}' as proxfert_scratch
        (recovery_mode no_wal_writes, row_group_size 32768);
        {#- Packing fractions is slow, and saves little. #}
        set disabled_compression_methods = 'alp,alprd'
    {%- endcall -%}
    {%- do adapter.commit() -%}
    {#- Scratch has no log, so an earlier run's steps go now, or they could outlast this run's. -#}
    {%- if not proxfert.is_retry() -%}
        {%- for (name,) in run_query("select name from (show tables from proxfert_scratch)") -%}
            {%- do run_query('drop table proxfert_scratch.' ~ name ~ ('; checkpoint proxfert_scratch' if loop.last)) -%}
        {%- endfor -%}
    {%- endif -%}
{%- endmacro %}
