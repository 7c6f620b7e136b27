-- One row per profile of women and domain that it is in, crossed dimensions included.
-- `factor` is the dimension whose all-women factor it takes. In an ever-married sample it may have none.
{{ by_survey('facts') }}
{% set dimensions = ['residence', 'region', 'education', 'wealth_quintile', 'asset_tercile'] %}
{% set factors = all_women_factors()[1:] %}

with profiles as (
    select
        profile_id,
        survey_id,
        any_value(columns({{ dimensions + ['own_categories'] }})),
        -- How many more women each dimension's all-women factor gives than the national one.
        [
            {% for name in factors %}
                sum(sample_weight * (all_women_factor_{{ name }} - all_women_factor_total)){{ ',' if not loop.last }}
            {% endfor %}
        ] as more_women
    from {{ ref('women') }}
    where profile_id is not null
    group by profile_id, survey_id
),

answers as (
    select
        profile_id,
        survey_id,
        unnest({{ ['total'] + dimensions }} || [own['dimension'] for own in own_categories]) as dimension,
        unnest(['total', {{ dimensions | join(', ') }}] || [own['category'] for own in own_categories]) as category
    from profiles
),

own_categories as (
    select * from {{ ref('stg_categories') }}
    union all by name
    select
        survey_id,
        dimension,
        category_code,
        category,
        {{ folded_region('category') }} as match_name,
        true as is_local
    from {{ ref('stg_districts') }}
),

plain as (
    select
        answers.*,
        categories.category_code,
        categories.category as match_name,
        false as is_local
    from answers
    inner join {{ ref('categories') }} as categories
        on answers.dimension = categories.dimension and answers.category = categories.category
    union distinct
    select
        answers.*,
        categories.category_code,
        categories.match_name,
        categories.is_local
    from answers
    inner join own_categories as categories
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
),

listed as (
    select
        survey_id,
        unnest(own_factors) as factor
    from {{ ref('stg_samples') }}
),

departures as (
    select
        memberships.survey_id,
        memberships.dimension,
        listed.factor,
        abs(sum(profiles.more_women[list_position({{ factors }}, listed.factor)])) as women
    from memberships
    inner join profiles on memberships.profile_id = profiles.profile_id
    inner join listed on memberships.survey_id = listed.survey_id and listed.factor != 'total'
    group by memberships.survey_id, memberships.dimension, memberships.category_code, listed.factor
),

-- A dimension of the user's own borrows the factor that tells its categories apart best.
borrowed as (
    select distinct on (survey_id, dimension)
        survey_id,
        dimension,
        factor
    from departures
    group by all
    order by round(sum(women), 6) desc, factor asc
)

select
    memberships.*,
    {{ domain_id('memberships') }} as domain_id,
    case
        when not samples.is_ever_married_sample or memberships.dimension = 'total' then 'total'
        when memberships.dimension not in {{ dimensions }} then borrowed.factor
        when memberships.dimension = 'asset_tercile' then list_intersect(samples.own_factors, ['wealth_quintile'])[1]
        else list_intersect(samples.own_factors, [memberships.dimension])[1]
    end as factor
from memberships
inner join {{ ref('stg_samples') }} as samples on memberships.survey_id = samples.survey_id
left join borrowed on memberships.survey_id = borrowed.survey_id and memberships.dimension = borrowed.dimension
