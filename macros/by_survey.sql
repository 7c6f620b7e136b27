{#
    What is out of date. The whole rule:

    1. `build_plan` compares each survey's hashes, of its facts, its results and its scenarios, with those in
       `meta.record`. Each covers the one before it. A survey whose hash differs is due, and the hash is forgotten at once.
    2. A `by_survey` model drops the surveys that are due or gone, and adds those that are due, batch by batch.
    3. `ledger` writes the record last, after the checks, and only in a whole build.

    A plan serves only the run that made it, or its retry. With no plan, every survey is due.
#}

{#
    The config of such a model. Its stage is `facts`, `results` or `scenarios`; or `replicates`, which are also needed
    of the earlier surveys with which the due ones are compared. A model that `compares` can read those too.
#}
{% macro by_survey(stage, is_scratch=false, compares=false) -%}
    {%- set meta = {'stage': stage, 'is_batched': true, 'is_scratch': is_scratch, 'compares': compares} -%}
    {{ config(materialized='by_survey', group='build', meta=meta) }}
    {%- if is_scratch %}{{ config(schema='scratch', access='private') }}{% endif -%}
    {%- if not execute %}{% do ref('build_plan') %}{% endif -%}
{%- endmacro %}

{% macro batched_view() -%}
    {{ config(materialized='view', meta={'is_batched': true}) }}
{%- endmacro %}

{% materialization by_survey, adapter='duckdb' %}
    {% set meta, plan = config.get('meta'), proxfert.plan_if_any() %}
    {% set table = 'proxfert_scratch.' ~ this.identifier if meta.is_scratch else this %}
    {% set due = 'needs_' ~ meta.stage %}
    {% set kept, batches = run_query(
        'select count(*) filter (where not ' ~ due ~ '), coalesce(string_agg(distinct batch) filter (where ' ~ due
        ~ "), '0') from " ~ plan
    )[0] if plan else [0, 'null'] %}
    {% set batches = (batches | string).split(',') | map('int') | sort %}
    {% set is_appended = kept > 0 and not meta.is_scratch %}
    {% call statement('main') %}
        {{ proxfert.make_room(meta.stage, is_appended) if not meta.is_scratch }};
        {#- DuckDB misjudges the size of a batch, so joins run as they are written: put the large table first. #}
        set disabled_optimizers = 'join_order,build_side_probe_side';
        {% for batch in batches if not (is_appended and batch == 0) %}
            {% if kept or batches | length > 1 %}{{ proxfert.choose_batch(plan, due, batch, meta.compares) }};{% endif %}
            {{ 'insert into ' ~ table ~ ' by name' if is_appended or not loop.first
                else 'create or replace table ' ~ table ~ ' as' }}
            select * from ({{ compiled_code }}
            ) where getvariable('due') is null or list_contains(getvariable('due')::varchar[], survey_id);
        {% endfor %}
        reset variable due;
        reset variable readable;
        {#- The setting is the whole database's, so another thread may still need it. #}
        {{ 'reset disabled_optimizers' if target.threads == 1 }}
    {% endcall %}
    {% if meta.is_scratch %}
        {% do adapter.commit() %}
        {% do run_query('create or replace view ' ~ this ~ ' as from ' ~ table) %}
    {% endif %}
    {% set relation = this.incorporate(type='view' if meta.is_scratch else 'table') %}
    {% if config.get('persist_docs') %}{% do persist_docs(relation, model) %}{% endif %}
    {% do adapter.commit() %}
    {{ return({'relations': [relation]}) }}
{% endmaterialization %}

{% macro plan_if_any() -%}
    {%- set plan = api.Relation.create(target.database, 'scratch', 'build_plan') if execute -%}
    {{ return(plan and load_cached_relation(plan) and plan) }}
{%- endmacro %}

{% macro make_room(stage, is_appended) -%}
    {%- set plan = proxfert.plan_if_any() -%}
    {%- if not plan %}delete from meta.record;{% endif -%}
    {%- if is_appended -%}
        delete from {{ this }} where survey_id not in (
            select {{ 'survey_id from ' ~ plan ~ ' where not needs_' ~ stage if plan else "''" }}
        )
    {%- endif -%}
{%- endmacro %}

{# The surveys to write, and those that `ref` and `source` give. A batch of all the surveys needs no such choice. #}
{% macro choose_batch(plan, due, batch, compares) -%}
    {%- set is_in = '(' ~ due ~ ' and batch = ' ~ batch ~ ')' -%}
    set variable due = (select coalesce(list(survey_id), []) from {{ plan }} where {{ is_in }});
    set variable readable = (
        select list_concat(getvariable('due'), flatten(list(earlier_surveys)))
        from {{ plan }} where {{ is_in }} and {{ compares }}
    )
{%- endmacro %}

{# The rows of the batch that is being built, or else all. The range lets DuckDB skip the others unread. #}
{% macro in_batch(relation) -%}
    {%- set surveys = "getvariable('readable')::varchar[]" -%}
    (select * from {{ relation }} where {{ surveys }} is null or (
        survey_id between list_min({{ surveys }}) and list_max({{ surveys }})
        and list_contains({{ surveys }}, survey_id)
    ))
{%- endmacro %}

{# Our own models and seeds: all that the ledger waits for. A user's models are none of them. #}
{% macro own_nodes() -%}
    {%- set found = {} -%}
    {%- for id in ['model.proxfert.ledger'] if execute and id in graph.nodes and id not in found recursive -%}
        {%- do found.update({id: graph.nodes[id]}) -%}
        {%- do loop(graph.nodes[id].depends_on.get('nodes', [])) -%}
    {%- endfor -%}
    {{ return(found) }}
{%- endmacro %}

{# Whether this run has all our models, or all our seeds. #}
{% macro selects_every(kind) -%}
    {%- if execute and is_retry() -%}
        {%- set given = invocation_args_dict -%}
        {{ not (given.get('select') or given.get('selector') or given.get('exclude')) }}
    {%- else -%}
        {%- set nodes = own_nodes().values() | selectattr('resource_type', '==', kind) -%}
        {{ nodes | map(attribute='unique_id') | reject('in', selected_resources) | list == [] }}
    {%- endif -%}
{%- endmacro %}

{% macro lacks_a_stored_table() -%}
    false {%- for node in own_nodes().values()
        if node.config.meta.get('stage') and not node.config.meta.get('is_scratch')
        and not adapter.get_relation(node.database, node.schema, node.alias) %} or true{% endfor -%}
{%- endmacro %}
