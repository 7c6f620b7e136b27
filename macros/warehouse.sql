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
        {%- if version > 2 -%}
            {{ exceptions.raise_compiler_error(
                'The warehouse has format ' ~ version ~ ', from a newer proxfert. Upgrade proxfert.'
            ) }}
        {%- endif -%}
        {%- set own = proxfert.own_nodes() -%}
        {%- set chosen = selected_resources | select('in', own) | list -%}
        {%- if chosen and flags.WHICH in ('build', 'run', 'seed') -%}
            {%- set is_retry = proxfert.is_retry(chosen) -%}
            {%- if not is_retry %}{% do proxfert.require_parents(own, chosen) %}{% endif -%}
            {%- do proxfert.begin_run(is_retry) -%}
        {%- endif -%}
    {%- endif -%}
{%- endmacro %}

{# dbt runs a retry with the first run's arguments, and without the steps that are done. #}
{% macro is_retry(chosen) -%}
    {%- set plan = proxfert.plan_if_any() -%}
    {{ return(
        plan and 'model.proxfert.build_plan' not in chosen and not proxfert.selection()
        and 'selection' in adapter.get_columns_in_relation(plan) | map(attribute='name')
        and run_query('select count(*) from ' ~ plan ~ " where selection = '" ~ proxfert.selection(true) ~ "'")[0][0] > 0
    ) }}
{%- endmacro %}

{% macro selection(is_hashed=false) -%}
    {%- set named = invocation_args_dict.get('select') or invocation_args_dict.get('selector') -%}
    {{ return(local_md5([named or [], invocation_args_dict.get('exclude') or []] | tojson) if is_hashed else named) }}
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
{% macro begin_run(is_retry) -%}
    {%- if not is_retry and proxfert.plan_if_any() -%}
        {%- do adapter.drop_relation(proxfert.plan_if_any().incorporate(type='table')) -%}
    {%- endif -%}
    {%- set path = run_query("select path from duckdb_databases() where database_name = '" ~ target.database ~ "'") -%}
    {%- set scratch = path[0][0] ~ '.scratch' -%}
    {%- call statement() -%}
        create schema if not exists meta;
        create table if not exists meta.record (survey_id varchar, facts_hash varchar, results_hash varchar);
        {% if adapter.get_relation(target.database, 'meta', 'ledger') %}update meta.ledger set stamp = null;{% endif %}
        attach if not exists '{{ scratch | replace("'", "''") }}' as proxfert_scratch
    {%- endcall -%}
    {%- do adapter.commit() -%}
{%- endmacro %}
