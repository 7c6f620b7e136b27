-- One row per survey and stage, with a hash of all that goes into it.
-- A survey's estimates include its comparisons with earlier surveys, so they depend on those too.
{% set seeds = [
    ref('age_groups'), ref('assets'), ref('categories'), ref('constants'), ref('contraceptives'), ref('countries'),
    ref('effectiveness'), ref('fact_variables'), ref('fertility_models'), ref('methods'), ref('subsamples')
] %}

-- The seeds as loaded, which after `dbt run` alone may differ from their files.
with seed_rows as (
    {% for seed in seeds %}
        select concat_ws('|', *columns(*)) as seed_row from {{ seed }}
        {{ 'union all' if not loop.last }}
    {% endfor %}
),

counts as (
    select
        surveys.survey_id,
        md5(to_json([
            {{ setting('counts_hash') }},
            (select md5(string_agg(seed_row order by seed_row)) from seed_rows),
            surveys.content_hash,
            (
                select string_agg(assets.variable, ',' order by assets.variable)
                from {{ ref('stg_asset_lists') }} as assets
                where assets.survey_id = surveys.survey_id
            )
        ])) as fingerprint
    from {{ ref('stg_surveys') }} as surveys
),

partners as (
    select
        pairs.to_survey_id as survey_id,
        string_agg(counts.fingerprint order by counts.survey_id) as fingerprints
    from {{ ref('stg_pairs') }} as pairs
    inner join counts on pairs.from_survey_id = counts.survey_id
    group by all
)

select
    counts.survey_id,
    unnest({{ stages() }}) as stage,
    unnest([
        counts.fingerprint,
        md5(concat(counts.fingerprint, partners.fingerprints, {{ setting('estimates_hash') }})),
        md5(concat(counts.fingerprint, {{ setting('scenarios_hash') }}))
    ]) as fingerprint
from counts
left join partners on counts.survey_id = partners.survey_id
