-- One row per profile of women and domain that it is in, crossed dimensions included.
{{ by_survey('facts') }}
{% set dimensions = ['residence', 'region', 'education', 'wealth_quintile', 'asset_tercile'] %}

with profiles as (
    select distinct on (profile_id)
        profile_id,
        survey_id,
        {{ dimensions | join(', ') }},
        own_categories
    from {{ ref('women') }}
    where profile_id is not null
),

answers as (
    select
        profile_id,
        survey_id,
        unnest({{ ['total'] + dimensions }} || [own['dimension'] for own in own_categories]) as dimension,
        unnest(['total', {{ dimensions | join(', ') }}] || [own['category'] for own in own_categories]) as category
    from profiles
),

plain as (
    select
        answers.*,
        categories.category_code,
        categories.category as match_name,
        false as is_local,
        null as former_name
    from answers
    inner join {{ ref('categories') }} as categories
        on answers.dimension = categories.dimension and answers.category = categories.category
    union distinct
    select
        answers.*,
        categories.category_code,
        categories.match_name,
        categories.is_local,
        categories.former_name
    from answers
    inner join {{ ref('stg_categories') }} as categories
        on
            answers.survey_id = categories.survey_id
            and answers.dimension = categories.dimension
            and answers.category = categories.category
),

memberships as (
    select * from plain
    union all by name
    select
        one.profile_id,
        one.survey_id,
        crosses.dimension,
        dense_rank() over (
            partition by one.survey_id, crosses.dimension order by one.category_code, other.category_code
        ) as category_code,
        one.category || ' / ' || other.category as category,
        one.match_name || '/' || other.match_name as match_name,
        one.is_local or other.is_local as is_local
    from {{ setting_rows('dimensions') }} as crosses
    inner join plain as one on crosses.first_crossed = one.dimension
    inner join plain as other on crosses.second_crossed = other.dimension and one.profile_id = other.profile_id
)

select
    memberships.*,
    {{ domain_id('memberships') }} as domain_id,
    if(list_contains(samples.own_factors, memberships.dimension), memberships.dimension, 'total') as factor
from memberships
inner join {{ ref('samples') }} as samples on memberships.survey_id = samples.survey_id
