-- One row per domain, method of the 1978 model and target.
-- A summary row with no observed TFR starts from its predicted one.
{{ by_survey('scenarios') }}

with goals as (
    select unnest(coalesce({{ setting('target_tfr') }}, [{{ constant('target_tfr') }}])) as target_tfr
),

replicates as not materialized (
    select
        indices.survey_id,
        indices.domain_id,
        indices.replicate,
        indices.method_id,
        goals.target_tfr,
        indices.u as cpr_now,
        coalesce(indices.tfr_observed, indices.tfr_predicted) as tfr_now,
        {{ prevalence_needed('indices.cc', 'tfr_now', 'goals.target_tfr', 'indices.e') }} as cpr_needed
    from {{ ref('int_indices') }} as indices
    inner join {{ ref('stg_methods') }} as methods on indices.method_id = methods.method_id
    cross join goals
    where methods.model = 'bongaarts_1978'
),

estimates as (
    {{ jackknife('replicates', ['domain_id', 'method_id', 'target_tfr'], ['cpr_now', 'cpr_needed']) }}
)

select * from estimates
