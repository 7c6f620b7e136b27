with findings as (
    select * from {{ ref('expectation_findings') }}
    union all by name
    select * from {{ ref('file_findings') }}
    union all by name
    select * from {{ ref('survey_findings') }}
    union all by name
    select * from {{ ref('selection_findings') }}
    union all by name
    select * from {{ ref('dimension_findings') }}
    union all by name
    select * from {{ ref('area_findings') }}
    union all by name
    select * from {{ ref('history_findings') }}
    union all by name
    select * from {{ ref('index_findings') }}
    union all by name
    select * from {{ ref('comparison_findings') }}
    union all by name
    select * from {{ ref('setting_findings') }}
)

select distinct
    findings.survey_id,
    surveys.country,
    surveys.survey_year,
    findings.from_survey_id,
    findings.dimension,
    findings.category_code,
    findings.category,
    findings.method,
    findings.check_name as "check",
    findings.severity,
    findings.detail,
    coalesce(findings.subject, subjects.subject, 'file') as subject
from findings
left join {{ ref('stg_surveys') }} as surveys on findings.survey_id = surveys.survey_id
left join {{ ref('subjects') }} as subjects on findings.check_name = subjects.code
