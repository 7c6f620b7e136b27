-- One row per plan with a census table, and name that the table or the survey has. A side that lacks it is null.
{{ config(group='build') }}

with plans as (
    select * from {{ setting_rows('plans') }}
    where census is not null
),

listed as (
    select
        plan,
        unnest(census, max_depth := 2)  -- noqa: AL03
    from plans
),

categories as (
    select
        survey_id,
        dimension,
        category_code,
        category
    from {{ ref('domains') }}
    union distinct
    select
        survey_id,
        dimension,
        category_code,
        category
    from {{ ref('areas') }}
),

wanted as (
    select
        plans.plan,
        categories.*
    from plans
    inner join categories on plans.survey_id = categories.survey_id and plans.dimension = categories.dimension
)

select
    coalesce(wanted.plan, listed.plan) as plan,
    wanted.category_code,
    wanted.category,
    listed.category as name_in_table,
    listed.years,
    listed.women
from wanted
full join listed
    on wanted.plan = listed.plan and {{ folded_region('wanted.category') }} = {{ folded_region('listed.category') }}
