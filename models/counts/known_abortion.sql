-- One row per domain: the total abortion rate that the settings give it, and the one published for its country.
-- A rate for the domain wins over a rate for its whole survey.
with supplied as (
    select distinct on (domains.domain_id)
        domains.domain_id,
        rates.entry,
        rates.tar,
        rates.low,
        rates.high
    from {{ ref('domains') }} as domains
    inner join {{ setting_rows('abortion_rates') }} as rates on domains.survey_id = rates.survey_id
    where rates.dimension is null or ({{ is_named('domains', 'rates.dimension', 'rates.category') }})
    order by rates.dimension is null
),

published as (
    select
        surveys.survey_id,
        {{ lifetime_rate('rates.rate') }} as published_tar,
        {{ lifetime_rate('rates.low') }} as published_low,
        {{ lifetime_rate('rates.high') }} as published_high
    from {{ ref('stg_surveys') }} as surveys
    inner join {{ ref('published_abortion') }} as rates on surveys.iso_code = rates.iso_code
    where
        surveys.last_year >= {{ constant('published_abortion_from') }}
        and surveys.survey_year <= {{ constant('published_abortion_to') }}
)

select
    domains.domain_id,
    supplied.* exclude (domain_id),
    published.* exclude (survey_id)
from {{ ref('domains') }} as domains
left join supplied on domains.domain_id = supplied.domain_id
left join published on domains.survey_id = published.survey_id
