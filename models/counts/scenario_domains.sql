-- One row per domain and scenario, with the domain whose indices `like` borrows.
select
    domains.survey_id,
    domains.domain_id,
    scenarios.*,
    min(models.domain_id) as like_domain_id
from {{ ref('domains') }} as domains
cross join {{ ref('stg_scenarios') }} as scenarios
left join {{ ref('domains') }} as models
    on
        domains.survey_id = models.survey_id
        and {{ is_named('models', 'scenarios.like_dimension', 'scenarios.like_category') }}
group by all
