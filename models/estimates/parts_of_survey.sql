-- One row per plan on the survey's own figures, and category: what it has for each of its women, and what the plan
-- changes in all. The women in no category have no code, and stay as they are.
{{ config(group='build', materialized='view') }}

with plans as (
    select
        plans.dimension,
        totals.*
    from {{ setting_rows('plans') }} as plans
    inner join {{ ref('est_plans') }} as totals on plans.plan = totals.plan and totals.category_id = -2
),

-- Weighted sums by age: of each category, and of the nation less those.
sums as (
    select
        plans.plan,
        unnest(
            if(domains.dimension = plans.dimension, [domains.domain_id, -1], [])
            || if(domains.dimension = 'total', [-1], [])
        )
            as category_id,
        unnest(if(domains.dimension = plans.dimension, [1, -1], []) || if(domains.dimension = 'total', [1], []))
            as sign,
        counts.* exclude (survey_id, domain_id)
    from {{ ref('est_counts') }} as counts
    inner join {{ ref('domains') }} as domains on counts.domain_id = domains.domain_id
    inner join plans on domains.survey_id = plans.survey_id
    where counts.age is not null
),

by_age as (
    select
        plan,
        category_id,
        {{ sums_by_age('sign') }}
    from sums
    group by plan, category_id, age
),

categories as (
    select
        plan,
        category_id,
        sum(weight) / sum(sum(weight)) over (partition by plan) as women_share,
        sum(weight * asfr) / sum(weight) as birth_rate,
        sum(married) / sum(sum(married)) over (partition by plan) as of_married,
        coalesce({{ ratio('sum(using_now)', 'sum(asked)') }}, 0) as u,
        {{ total_rate('asfr') }} as tfr
    from by_age
    group by plan, category_id
    having sum(cases) > 0
)

select
    plans.plan,
    domains.category_code,
    coalesce(domains.category, 'rest') as category,
    categories.women_share,
    categories.of_married * married.estimate / categories.women_share as married,
    categories.u,
    categories.birth_rate,
    if(indices.tfr_observed is null, null, categories.tfr) as tfr,
    coalesce(own.fall, 0) as fall,
    own.need_share / categories.women_share as in_need,
    coalesce(own.added_share, 0) / categories.women_share as added,
    if(own.plan is null, 0, own.added_share_se) / categories.women_share as added_se,
    plans.added_share_se as national_added_se,
    plans.national_fall,
    plans.need_met,
    plans.need_met_se,
    plans.most_need_met,
    plans.lacks_need,
    wanted.estimate as wanted_tfr,
    indices.reliability,
    indices.flags
from categories
inner join plans on categories.plan = plans.plan
inner join {{ ref('est_indicators') }} as married
    on plans.domain_id = married.domain_id and married.measure = 'proportion_married'
inner join {{ ref('est_indices') }} as indices
    on
        if(categories.category_id > 0, categories.category_id, plans.domain_id) = indices.domain_id
        and plans.method_id = indices.method_id
left join {{ ref('domains') }} as domains on categories.category_id = domains.domain_id
left join {{ ref('est_plans') }} as own on categories.plan = own.plan and categories.category_id = own.category_id
left join {{ ref('est_indicators') }} as wanted
    on categories.category_id = wanted.domain_id and wanted.measure = 'wanted_tfr'
