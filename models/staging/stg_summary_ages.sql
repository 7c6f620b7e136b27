-- One row per row of a summary table and age group that it gives, as rates and shares.
{{ batched_view() }}

with ages as (
    select
        survey_id,
        domain_id,
        method,
        unnest(ages, max_depth := 2) -- noqa: AL03
    from {{ ref('stg_summary_rows') }}
)

select
    ages.survey_id,
    ages.domain_id,
    methods.method_id,
    methods.model,
    methods.age_weights,
    methods.adjusts_teenagers,
    ages.age,
    ages.asfr_per_1000 / 1000 as asfr,
    ages.married_percent / 100 as proportion_married,
    ages.exposed_percent / 100 as proportion_exposed,
    ages.protected_percent / 100 as protected
from ages
inner join {{ ref('stg_methods') }} as methods on ages.method = methods.method
