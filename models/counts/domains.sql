-- One row per domain: a category of a dimension in a survey.
{{ by_survey('facts') }}

with of_women as (
    select distinct * exclude (profile_id)
    from {{ ref('profile_domains') }}
),

of_tables as (
    select
        summary_rows.domain_id,
        summary_rows.survey_id,
        summary_rows.dimension,
        summary_rows.category_code,
        summary_rows.category as typed_name,
        crosswalk.new_name,
        coalesce(crosswalk.match_name, {{ folded_region('summary_rows.category') }}) as match_name,
        summary_rows.dimension = 'region' as is_local,
        max(summary_rows.reliability) as typed_reliability
    from {{ ref('stg_summary_rows') }} as summary_rows
    left join {{ ref('stg_crosswalk') }} as crosswalk
        on
            summary_rows.dimension = 'region'
            and summary_rows.survey_id = crosswalk.survey_id
            and {{ folded_region('summary_rows.category') }} = crosswalk.old_name
    group by all
),

domains as (
    select * from of_women
    union all by name
    -- Published figures cannot be merged, so two regions with one new name keep their own.
    select
        * exclude (typed_name, new_name),
        coalesce(if(count(*) over (partition by survey_id, dimension, new_name) = 1, new_name, null), typed_name)
            as category
    from of_tables
)

select
    domains.* exclude (match_name, category_code),
    domains.category_code::integer as category_code,
    surveys.country,
    surveys.survey_year,
    surveys.source,
    surveys.series,
    -- Two categories with one name cannot be told apart.
    if(
        count(*) over (partition by domains.survey_id, domains.dimension, domains.match_name) = 1,
        domains.match_name,
        null
    ) as match_name
from domains
inner join {{ ref('stg_surveys') }} as surveys on domains.survey_id = surveys.survey_id
