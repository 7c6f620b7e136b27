-- One row per survey and stage. The rule: a stage is kept when each of its models holds the survey
-- as built from the same fingerprint. The rest is due, or as much of it as fits in a batch of women.
{{ config(
    schema='scratch',
    group='build',
    access='private',
    pre_hook="{{ proxfert.drop_scratch() }}",
    post_hook=[
        "delete from meta.built where (survey_id, fingerprint) not in "
        ~ "(select (survey_id, fingerprint) from {{ this }} where is_kept)",
        "{{ proxfert.withdraw_stamp() }}"
    ]
) }}

with held as (
    select
        built.survey_id,
        built.fingerprint,
        count(distinct built.model) as models
    from {{ source('meta', 'built') }} as built
    inner join duckdb_tables() as tables
        on built.model = tables.table_name and tables.database_name = current_database()
    where tables.schema_name in ('staging', 'facts', 'counts', 'estimates') and not {{ setting('is_full_refresh') }}
    group by all
),

judged as (
    select
        fingerprints.*,
        bool_and(coalesce(
            held.models
            = if(stage = 'counts', {{ models_of('counts') | length }}, {{ models_of('estimates') | length }}),
            false
        )) over (partition by fingerprints.survey_id order by stage) as is_kept
    from {{ ref('fingerprints') }} as fingerprints
    left join held on fingerprints.survey_id = held.survey_id and fingerprints.fingerprint = held.fingerprint
),

batch as (
    select surveys.survey_id
    from {{ ref('stg_surveys') }} as surveys
    inner join judged on surveys.survey_id = judged.survey_id
    where judged.stage = 'estimates' and not judged.is_kept
    window in_turn as (order by surveys.series, surveys.round)
    qualify
        row_number() over in_turn = 1
        or coalesce(sum(surveys.women) over in_turn <= {{ setting('batch_women') }}, true)
),

-- A comparison needs the replicates of both its surveys.
needed as (
    select survey_id from batch
    union distinct
    select pairs.from_survey_id as survey_id
    from {{ ref('stg_pairs') }} as pairs
    inner join batch on pairs.to_survey_id = batch.survey_id
)

select
    *,
    not is_kept and if(stage = 'counts', survey_id in (from needed), survey_id in (from batch)) as is_due
from judged
union all by name
select
    survey_id,
    'replicates' as stage,
    false as is_kept,
    true as is_due
from needed
