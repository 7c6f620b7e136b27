-- One row per survey of women and fact: whether the survey has it, and the flags of every figure that needs it.
with parts as (
    select
        fact,
        unnest(split(coalesce(made_of, fact), ' ')) as part
    from {{ ref('fact_variables') }}
)

select
    coverage.survey_id,
    parts.fact,
    bool_and(coverage.is_present) as is_present,
    list_sort(list_distinct(flatten(list(coverage.flags)))) as flags
from parts
inner join {{ ref('stg_coverage') }} as coverage on parts.part = coverage.fact
group by all
