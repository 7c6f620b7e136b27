-- One row per survey: its hashes, and what of it is due. macros/by_survey.sql has the rule.
{{ config(
    schema='scratch',
    group='build',
    access='private',
    post_hook=[
        "delete from meta.record where survey_id not in (select survey_id from {{ this }} where not needs_facts)",
        "update meta.record set results_hash = if(needs_results, null, record.results_hash), scenarios_hash = null "
        ~ "from {{ this }} as plan where plan.survey_id = record.survey_id and needs_scenarios"
    ]
) }}

with facts as (
    select
        surveys.survey_id,
        surveys.series,
        surveys.women,
        md5(to_json([
            {{ setting('facts_hash') }},
            surveys.content_hash,
            (
                select string_agg(assets.variable, ',' order by assets.variable)
                from {{ ref('stg_asset_lists') }} as assets
                where assets.survey_id = surveys.survey_id
            )
        ])) as facts_hash
    from {{ ref('stg_surveys') }} as surveys
),

of_series as (
    select
        *,
        md5(string_agg(facts_hash order by survey_id) over (partition by series)) as series_hash
    from facts
),

-- A survey's results depend on all its country's rounds, which share their reference categories, and on the
-- earlier surveys that it is compared with.
hashed as (
    select
        own.*,
        coalesce(list(earlier.survey_id) filter (where earlier.survey_id is not null), []) as earlier_surveys,
        list(earlier.series) as earlier_series,
        md5(concat(
            {{ setting('results_hash') }}, own.facts_hash, own.series_hash,
            string_agg(earlier.facts_hash || earlier.series_hash order by earlier.survey_id)
        )) as results_hash
    from of_series as own
    left join {{ ref('stg_pairs') }} as pairs on own.survey_id = pairs.to_survey_id
    left join of_series as earlier on pairs.from_survey_id = earlier.survey_id
    group by own.survey_id, own.series, own.women, own.facts_hash, own.series_hash
),

judged as (
    select
        hashed.*,
        settings.is_full_refresh or {{ lacks_a_stored_table() }}
        or hashed.facts_hash != coalesce(recorded.facts_hash, '') as needs_facts,
        needs_facts or hashed.results_hash != coalesce(recorded.results_hash, '') as needs_results,
        md5(hashed.results_hash || settings.scenarios_hash) as scenarios_hash,
        needs_results
        or md5(hashed.results_hash || settings.scenarios_hash) != coalesce(recorded.scenarios_hash, '')
            as needs_scenarios
    from hashed
    cross join {{ ref('settings') }} as settings
    left join {{ source('meta', 'record') }} as recorded on hashed.survey_id = recorded.survey_id
),

compared as (
    select
        *,
        needs_scenarios or series in (
            select unnest(due.earlier_series) from judged as due
            where due.needs_scenarios
        ) is true as needs_replicates
    from judged
)

select
    *,
    1 + greatest(sum(if(needs_replicates, women, 0)) over (order by survey_id) - 1, 0) // {{ setting('batch_women') }}
        as batch,
    {{ selects_every('model') }} as runs_every_model,
    if({{ selects_every('seed') }} and {{ not is_retry() }}, '{{ invocation_id }}', null) as whole_run
from compared
