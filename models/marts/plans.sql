-- Arithmetic on the 1978 model, and no forecast. Women keep the survey's ages, marriage and categories.
-- The women in no category are `rest`, and stay as they are. `all` is the sum of the others.
with plans as (
    select
        plans.*,
        totals.* exclude (survey_id, plan)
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
        sum(sign * women) filter (where measure = 'proportion_married') as cases,
        greatest(0, sum(sign * denominator) filter (where measure = 'proportion_married')) as weight,
        sum(sign * numerator) filter (where measure = 'proportion_married') as married,
        sum(sign * numerator) filter (where measure = 'cpr_married') as using_now,
        sum(sign * denominator) filter (where measure = 'cpr_married') as asked,
        sum(sign * denominator) filter (where measure = 'births') as months,
        if(months > 1e-6, 12 * sum(sign * numerator) filter (where measure = 'births') / months, 0) as asfr
    from sums
    group by plan, category_id, age
),

categories as (
    select
        plan,
        category_id,
        sum(weight) / sum(sum(weight)) over (partition by plan) as women_share,
        sum(weight * asfr) / sum(sum(weight)) over (partition by plan) as birth_share,
        sum(married) / sum(sum(married)) over (partition by plan) as of_married,
        coalesce({{ ratio('sum(using_now)', 'sum(asked)') }}, 0) as u,
        {{ total_rate('asfr') }} as tfr
    from by_age
    group by plan, category_id
    having sum(cases) > 0
),

shares as (
    select
        categories.* exclude (of_married, u),
        categories.of_married * married.estimate as married_share,
        categories.of_married * married.estimate * categories.u as user_share,
        categories.birth_share * coalesce(own.fall, 0) as averted_share,
        categories.tfr * coalesce(own.fall, 0) as tfr_fall
    from categories
    inner join plans on categories.plan = plans.plan
    inner join {{ ref('est_indicators') }} as married
        on plans.domain_id = married.domain_id and married.measure = 'proportion_married'
    left join {{ ref('est_plans') }} as own on categories.plan = own.plan and categories.category_id = own.category_id
),

with_all as (
    select shares.* from shares
    inner join plans on shares.plan = plans.plan and plans.dimension != 'total'
    union all by name
    select
        plans.plan,
        -2 as category_id,
        nation.estimate as tfr,
        plans.national_fall as tfr_fall,
        sum(columns(['women_share', 'birth_share', 'averted_share'])),
        sum(shares.married_share) as married_share,
        sum(shares.user_share) as user_share
    from shares
    inner join plans on shares.plan = plans.plan
    inner join {{ ref('est_indicators') }} as nation on plans.domain_id = nation.domain_id and nation.measure = 'tfr'
    group by all
),

-- Women grow geometrically between the two nearest years that are given, and at that rate beyond them.
years as (
    select
        plans.*,
        nations.country,
        nations.survey_year,
        nations.t_95,
        steps.step_year,
        (steps.step_year - nations.survey_year) / (plans.last_year - nations.survey_year) as progress,
        progress * plans.need_met <= plans.most_need_met + 1e-9 as is_possible,
        greatest(1, least(len([given for given in plans.years if given <= steps.step_year]), len(plans.years) - 1))
            as k,
        plans.women[k] * coalesce(
            pow(
                plans.women[k + 1] / plans.women[k],
                (steps.step_year - plans.years[k]) / (plans.years[k + 1] - plans.years[k])
            ),
            1
        ) as population
    from plans
    inner join {{ ref('domain_quality') }} as nations on plans.domain_id = nations.domain_id
    cross join generate_series(nations.survey_year, plans.last_year) as steps (step_year)
),

planned as (
    select
        years.*,
        with_all.* exclude (plan, category_id, married_share, user_share),
        with_all.category_id as own_id,
        with_all.married_share as own_married,
        with_all.user_share as own_users,
        if(with_all.category_id > 0, with_all.category_id, years.domain_id) as marked_id,
        -- The need is met a little more each year.
        if(years.progress = 0, 0, if(years.is_possible, years.progress, null)) as done
    from years
    inner join with_all on years.plan = with_all.plan
)

select
    planned.plan,
    planned.survey_id,
    planned.country,
    planned.survey_year,
    planned.dimension,
    if(own_id > 0, domains.category_code, null) as category_code,
    case own_id when -1 then 'rest' when -2 then 'all' else domains.category end as category,
    step_year::integer as year,
    planned.target_tfr,
    population * women_share as women,
    population * own_married as married_women,
    {{ ratio('own_users + done * coalesce(own.added_share, 0)', 'own_married') }} as cpr,
    population * (own_users + done * coalesce(own.added_share, 0)) as users,
    population * done * if(own_id = -1, 0, own.added_share) as added_users,
    population * done * if(own_id = -1, 0, own.added_share_se) as added_users_se,
    added_users * factors.usual / factors.most as added_users_lowest,
    added_users * factors.usual / factors.least as added_users_highest,
    population * own.need_share as women_in_need,
    if(indices.tfr_observed is null, null, planned.tfr - done * tfr_fall) as tfr,
    population * (birth_share - done * averted_share) as births,
    population * done * averted_share as births_averted,
    if(own_id = -1, 0, progress * planned.need_met) as need_met,
    if(own_id = -1, 0, progress * planned.need_met_se) as need_met_se,
    if(own_id = -1, null, wanted.estimate) as wanted_tfr,
    indices.reliability,
    {{ flag_text("list_concat(indices.flags, [
        'not_a_forecast',
        if(planned.lacks_need, 'no_unmet_need', null),
        if(planned.need_met = 0, 'already_at_target', null),
        if(planned.need_met > 1 and not planned.lacks_need, 'beyond_unmet_need', null),
        if(planned.need_met <= planned.most_need_met + 1e-9 or planned.need_met = 0, null, 'not_attainable')
    ], need.flags)") }} as flags,
    planned.t_95,
    users - first_value(users) over (partition by planned.plan, own_id order by step_year) as more_users,
    own_id = -2 as is_total
from planned
cross join {{ factors_of_added_use() }} as factors
inner join {{ ref('domains') }} as domains on planned.marked_id = domains.domain_id
inner join {{ ref('est_indices') }} as indices
    on planned.marked_id = indices.domain_id and planned.method_id = indices.method_id
inner join {{ ref('coverage') }} as need on planned.survey_id = need.survey_id and need.fact = 'unmet_need'
left join {{ ref('est_plans') }} as own on planned.plan = own.plan and planned.own_id = own.category_id
left join {{ ref('est_indicators') }} as wanted
    on planned.marked_id = wanted.domain_id and wanted.measure = 'wanted_tfr'
