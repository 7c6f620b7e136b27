-- One row, written when every mart is built and has passed its checks. The stamp vouches for the marts.
-- Only a whole build, of every seed and model in one go, also records its surveys and its recipe.
-- depends_on: {{ ref('shared_marts') }}
{{ config(
    group='build',
    access='private',
    post_hook="{% if proxfert.plan_if_any() %}
        delete from meta.record where (select is_whole from {{ this }});
        insert into meta.record select survey_id, facts_hash, results_hash, scenarios_hash from {{ proxfert.plan_if_any() }}
        where (select is_whole from {{ this }})
    {% endif %}"
) }}

with run as (
    select
        coalesce(bool_and(runs_every_model), true) as has_run_every_model,
        has_run_every_model
        and coalesce(bool_and(whole_run is not distinct from '{{ invocation_id }}'), true) as is_whole
    from {{ plan_if_any() or '(select false as runs_every_model, null as whole_run)' }}
)

select
    run.is_whole,
    if(run.has_run_every_model, raw_data.files_hash || if(run.is_whole, settings.recipe_stamp, ''), null) as stamp,
    settings.config_path,
    settings.as_given,
    settings.version
from {{ ref('settings') }} as settings
cross join {{ ref('raw_data') }} as raw_data
cross join run
