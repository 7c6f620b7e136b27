-- One row per survey and pattern of blanks, with the facts that its women were not asked.
{{ batched_view() }}

select
    patterns.survey_id,
    patterns.pattern_id,
    coalesce(list(coverage.fact) filter (
        where not coverage.is_present or list_contains(coverage.skipped_patterns, patterns.pattern_id)
    ), []) as not_asked
from {{ ref('stg_patterns') }} as patterns
inner join {{ ref('stg_coverage') }} as coverage on patterns.survey_id = coverage.survey_id
group by all
