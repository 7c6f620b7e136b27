-- One row per row of a summary table, in the shape of `int_inputs_from_women`.
{{ config(materialized='ephemeral') }}

select
    domains.domain_id,
    0 as replicate,
    methods.method_id,
    summary_rows.row_number,
    summary_rows.tfr,
    summary_rows.tmfr,
    {% for index in determinants().values() %}
        summary_rows.{{ index }} as given_{{ index }},
    {% endfor %}
    summary_rows.tf as given_tf,
    summary_rows.cpr as u,
    summary_rows.effectiveness as e,
    if(summary_rows.cpr = 0, 0, summary_rows.cpr * summary_rows.effectiveness) as protected,
    coalesce(supplied.tar, summary_rows.tar) as supplied_tar,
    summary_rows.insusceptibility_months,
    summary_rows.breastfeeding_months,
    summary_rows.ever_breastfed
from {{ ref('stg_summary_rows') }} as summary_rows
inner join {{ ref('stg_methods') }} as methods on summary_rows.method = methods.method
inner join {{ ref('domains') }} as domains
    on
        summary_rows.survey_id = domains.survey_id
        and summary_rows.dimension = domains.dimension
        and summary_rows.category_code = domains.category_code
left join {{ ref('supplied_abortion') }} as supplied on domains.domain_id = supplied.domain_id
where {{ is_being_built('domains.survey_id') }}
