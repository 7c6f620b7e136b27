-- One row per domain of women and method.
{{ config(materialized='ephemeral') }}

select
    domains.domain_id,
    methods.* exclude (for_exposure, for_contraception, for_abortion, for_postpartum, for_sterility),
    supplied.tar as supplied_tar
from {{ ref('domains') }} as domains
inner join {{ ref('survey_methods') }} as methods on domains.survey_id = methods.survey_id
left join {{ ref('supplied_abortion') }} as supplied on domains.domain_id = supplied.domain_id
