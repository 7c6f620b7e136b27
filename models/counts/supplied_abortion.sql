-- One row per domain for which the settings give a total abortion rate.
-- A rate for the domain wins over a rate for its whole survey.
select
    domains.domain_id,
    arg_min(rates.tar, rates.dimension is null) as tar,
    arg_min(rates.entry, rates.dimension is null) as entry
from {{ ref('domains') }} as domains
inner join {{ setting_rows('abortion_rates') }} as rates on domains.survey_id = rates.survey_id
where rates.dimension is null or ({{ is_named('domains', 'rates.dimension', 'rates.category') }})
group by domains.domain_id
