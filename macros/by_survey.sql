{#
    Models that are stored survey by survey. `build_plan` says which surveys are due. When a model
    is run with no plan, as by `--select women`, all of them are.
#}

{# When one stage of a survey is due, so are those after it. `scenarios` has the targets too. #}
{% macro stages() -%}
    {{ return(['counts', 'estimates', 'scenarios']) }}
{%- endmacro %}

{# The config of such a model. #}
{% macro stored_by_survey(stage) -%}
    {{ config(materialized='by_survey', group='build', tags=[stage], meta={'stage': stage}) }}
    {%- if not execute %}{% do ref('build_plan') %}{% endif -%}
{%- endmacro %}

{#
    True for the surveys being built. Outside a build the variable is unset, and it is true for all.
    The range lets DuckDB skip the other surveys' rows unread.
#}
{% macro is_being_built(survey_id='survey_id') -%}
    (getvariable('surveys') is null or (
        {{ survey_id }} between getvariable('first_survey')::varchar and getvariable('last_survey')::varchar
        and list_contains(getvariable('surveys')::varchar[], {{ survey_id }})
    ))
{%- endmacro %}

{% macro plan_if_any() -%}
    {%- set plan = api.Relation.create(target.database, 'scratch', 'build_plan') -%}
    {{ return(load_cached_relation(plan) and plan) }}
{%- endmacro %}

{# How many surveys are kept, and the numbers of the batches that are due. #}
{% macro planned(stage) -%}
    {%- set plan = proxfert.plan_if_any() -%}
    {%- set kept, batches = run_query(
        'select count(*) filter (where is_kept), coalesce(max(batch) filter (where is_due), 0) from ' ~ plan
        ~ " where stage = '" ~ stage ~ "'"
    )[0] if plan else [0, 0] -%}
    {{ return([kept, range(1, batches | int + 1) | list]) }}
{%- endmacro %}

{# The surveys that are due: those of one batch, or of all. #}
{% macro choose_surveys(stage, batch=none) -%}
    {%- set plan = proxfert.plan_if_any() -%}
    {%- if plan -%}
        set variable batch = {{ batch or 'null' }};
        set variable surveys = (
            select coalesce(list(survey_id), []) from {{ plan }}
            where stage = '{{ stage }}' and is_due {{ 'and batch = ' ~ batch if batch }}
        );
        set variable first_survey = list_min(getvariable('surveys'));
        set variable last_survey = list_max(getvariable('surveys'));
    {%- endif -%}
{%- endmacro %}

{#
    DuckDB cannot tell how many rows a batch has, and may then hash the women or the replicates in place of
    a small table, and run out of memory. So these models join in the order written: put the large table first.
#}
{% macro joined_as_written(statements) -%}
    set disabled_optimizers = 'join_order,build_side_probe_side';
    {{ statements }};
    reset disabled_optimizers
{%- endmacro %}

{% macro make_room(stage, is_appended) -%}
    {%- set plan = proxfert.plan_if_any() -%}
    {%- set kept = 'select survey_id from ' ~ plan ~ " where stage = '" ~ stage ~ "' and is_kept"
        if plan and is_appended else "select '' where false" -%}
    {% if is_appended %}delete from {{ this }} where survey_id not in ({{ kept }});{% endif %}
    delete from meta.built where model = '{{ this.identifier }}' and survey_id not in ({{ kept }})
{%- endmacro %}

{# In the model's own transaction, so that `meta.built` never vouches for rows that are not there. #}
{% macro record_built(stage) -%}
    {%- set plan = proxfert.plan_if_any() -%}
    {%- if plan -%}
        insert into meta.built
        select '{{ this.identifier }}', survey_id, fingerprint from {{ plan }} where stage = '{{ stage }}' and is_due;
        reset variable surveys
    {%- endif -%}
{%- endmacro %}

{# How many models each stage has. #}
{% macro models_by_stage() -%}
    {%- set ours = (graph.nodes.values() if execute else []) | selectattr('package_name', '==', 'proxfert') -%}
    {%- set tags = ours | selectattr('resource_type', '==', 'model') | sum(attribute='tags', start=[]) -%}
    {%- set counts = [] -%}
    {%- for stage in stages() %}{% do counts.append(tags.count(stage)) %}{% endfor -%}
    {{ return(counts) }}
{%- endmacro %}
