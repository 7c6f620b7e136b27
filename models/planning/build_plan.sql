-- One row per survey and stage. The rule: a stage is kept when each of its models holds the survey
-- as built from the same fingerprint. The rest is due, in batches of women.
-- `proxfert build` takes one batch in each run.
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
        list_position({{ stages() }}, fingerprints.stage) as place,
        bool_and(coalesce(held.models = list_extract({{ models_by_stage() }}, place), false))
            over (partition by fingerprints.survey_id order by place) as is_kept
    from {{ ref('fingerprints') }} as fingerprints
    left join held on fingerprints.survey_id = held.survey_id and fingerprints.fingerprint = held.fingerprint
),

outdated as (
    select
        surveys.survey_id,
        row_number() over in_turn as turn,
        sum(surveys.women) over in_turn as women_so_far
    from {{ ref('stg_surveys') }} as surveys
    inner join judged on surveys.survey_id = judged.survey_id
    where judged.stage = 'scenarios' and not judged.is_kept
    window in_turn as (order by surveys.series, surveys.round, surveys.survey_id)
),

batches as (
    select
        survey_id,
        dense_rank() over (order by (coalesce(women_so_far, 0) - 1) // {{ setting('batch_women') }}) as batch
    from outdated
    where
        turn = 1
        or coalesce(women_so_far, 0) <= {{ setting('batch_women') }}
        or not {{ setting('takes_one_batch') }}
),

-- A comparison needs the replicates of both its surveys.
needed as (
    select * from batches
    union distinct
    select
        pairs.from_survey_id as survey_id,
        batches.batch
    from {{ ref('stg_pairs') }} as pairs
    inner join batches on pairs.to_survey_id = batches.survey_id
),

due as (
    select
        *,
        unnest(['estimates', 'scenarios']) as stage
    from batches
    union all
    select
        survey_id,
        min(batch) as batch,
        'counts' as stage
    from needed
    group by survey_id
)

select
    judged.* exclude (place),
    due.batch,
    not judged.is_kept and due.batch is not null as is_due
from judged
left join due on judged.survey_id = due.survey_id and judged.stage = due.stage
union all by name
select
    *,
    'replicates' as stage,
    false as is_kept,
    true as is_due
from needed
