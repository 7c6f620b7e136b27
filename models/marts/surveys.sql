select
    surveys.survey_id,
    surveys.country_code,
    surveys.country,
    surveys.survey_year,
    surveys.source,
    surveys.collection,
    surveys.is_simulated,
    surveys.subregion,
    surveys.phase,
    samples.is_ever_married_sample,
    nullif(surveys.women, 0)::integer as women,
    if(samples.has_clusters, domains.clusters, null)::integer as clusters,
    surveys.file_name,
    surveys.sha256,
    samples.fieldwork_start,
    samples.fieldwork_end,
    surveys.survey_year || if(
        coalesce(year(samples.fieldwork_end), surveys.last_year) > surveys.survey_year,
        '-' || right(coalesce(year(samples.fieldwork_end), surveys.last_year)::varchar, 2),
        ''
    ) as label,
    surveys.programme,
    if(samples.has_clusters, {{ setting('standard_errors') }}, null) as standard_errors,
    leads.lead_method,
    samples.youngest_age::integer as youngest_age,
    least(samples.oldest_age, if(samples.oldest_age is null, null, 49))::integer as oldest_age,
    if(surveys.is_simulated, null, coalesce(own.title, usual.title, surveys.programme)) as title,
    if(surveys.is_simulated, null, coalesce(own.publisher, usual.publisher)) as publisher
from {{ ref('stg_surveys') }} as surveys
left join {{ ref('samples') }} as samples on surveys.survey_id = samples.survey_id
left join {{ ref('domain_quality') }} as domains
    on surveys.survey_id = domains.survey_id and domains.dimension = 'total'
left join {{ ref('lead_methods') }} as leads on surveys.survey_id = leads.survey_id
left join {{ ref('publishers') }} as own
    on surveys.programme = own.programme and surveys.country_code = own.country_code
left join {{ ref('publishers') }} as usual on surveys.programme = usual.programme and usual.country_code is null
