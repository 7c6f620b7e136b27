select
    components.comparison,
    one.survey_id as from_survey_id,
    other.survey_id as to_survey_id,
    other.country,
    one.survey_year as from_year,
    other.survey_year,
    other.dimension,
    one.category as from_category,
    other.category as to_category,
    components.* exclude (
        survey_id, comparison, from_domain_id, to_domain_id, abortion_source, postpartum_source, merged_births,
        merged_births_se
    )
from {{ ref('components') }} as components
inner join {{ ref('domains') }} as one on components.from_domain_id = one.domain_id
inner join {{ ref('domains') }} as other on components.to_domain_id = other.domain_id
where components.comparison in ('time', 'gap')
