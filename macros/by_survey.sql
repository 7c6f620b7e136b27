{#
    Models that are stored survey by survey, as dbt incremental models. `build_plan` says which
    surveys are due. When a model is run with no plan, as by `--select women`, all of them are.
#}

{# The config of such a model. `stage` is `counts` or `estimates`. #}
{% macro stored_by_survey(stage) -%}
    {{ config(
        materialized='incremental',
        incremental_strategy='append',
        on_schema_change='sync_all_columns',
        group='build',
        tags=[stage],
        pre_hook="{{ proxfert.make_room('" ~ stage ~ "') }}",
        post_hook="{{ proxfert.record_built('" ~ stage ~ "') }}"
    ) }}
{%- endmacro %}

{# True for the surveys being built. Outside a build the variable is unset, and it is true for all. #}
{% macro is_being_built(survey_id='survey_id') -%}
    coalesce(list_contains(getvariable('surveys')::varchar[], {{ survey_id }}), true)
{%- endmacro %}

{% macro choose_surveys(stage, which='is_due') -%}
    {%- set plan = ref('build_plan') -%}
    {%- if execute and load_relation(plan) -%}
        set variable surveys = (
            select coalesce(list(survey_id), []) from {{ plan }} where stage = '{{ stage }}' and ({{ which }})
        );
    {%- endif -%}
{%- endmacro %}

{#
    DuckDB cannot tell how many rows `is_being_built` keeps, and may then hash the women in place of
    a small table. So these models join in the order written: put the large table first.
#}
{% macro make_room(stage) -%}
    {%- set plan = ref('build_plan') -%}
    {%- set kept = "select survey_id from " ~ plan ~ " where stage = '" ~ stage ~ "' and is_kept"
        if execute and load_relation(plan) and is_incremental() else "select '' where false" -%}
    {{ proxfert.choose_surveys(stage, 'is_due' if is_incremental() else 'is_due or is_kept') }}
    delete from meta.built where model = '{{ this.identifier }}' and survey_id not in ({{ kept }});
    {% if is_incremental() %}delete from {{ this }} where survey_id not in ({{ kept }});{% endif %}
    set disabled_optimizers = 'join_order,build_side_probe_side'
{%- endmacro %}

{# In the model's own transaction, so that `meta.built` never vouches for rows that are not there. #}
{% macro record_built(stage) -%}
    {%- set plan = ref('build_plan') -%}
    {%- if execute and load_relation(plan) -%}
        insert into meta.built
        select '{{ this.identifier }}', survey_id, fingerprint from {{ plan }} where stage = '{{ stage }}' and is_due;
        reset variable surveys;
    {%- endif %}
    reset disabled_optimizers
{%- endmacro %}

{# The names of a stage's models. #}
{% macro models_of(stage) -%}
    {%- set names = [] -%}
    {%- for node in (graph.nodes.values() if execute else []) -%}
        {%- if node.resource_type == 'model' and node.package_name == 'proxfert' and stage in node.tags -%}
            {%- do names.append(node.alias) -%}
        {%- endif -%}
    {%- endfor -%}
    {{ return(names | sort) }}
{%- endmacro %}
