-- Arithmetic on the 1978 model, and no forecast. `all` is the sum of the other rows.
-- A census table must name every category and no other, and leaves no women in none.
with parts as (
    select * from {{ ref('parts_of_survey') }}
    union all by name
    select * from {{ ref('parts_of_areas') }}
),

plans as (
    select
        plans.* exclude (census),
        plans.census is not null as has_census,
        nations.domain_id as nation_id,
        nations.country,
        nations.survey_year,
        nations.t_95
    from {{ setting_rows('plans') }} as plans
    inner join {{ ref('domain_quality') }} as nations
        on plans.survey_id = nations.survey_id and nations.dimension = 'total'
    anti join {{ ref('census') }} as census
        on plans.plan = census.plan and (census.category is null or census.name_in_table is null)
),

years as (
    select
        parts.*,
        steps.step_year,
        (steps.step_year - plans.survey_year) / (plans.last_year - plans.survey_year) as progress,
        -- The need is met a little more each year.
        if(progress = 0, 0, if(progress * parts.need_met <= parts.most_need_met + 1e-9, progress, null)) as done,
        if(
            plans.has_census,
            {{ women_in('steps.step_year', 'census.years', 'census.women') }},
            parts.women_share * {{ women_in('steps.step_year', 'plans.years', 'plans.women') }}
        ) as population
    from parts
    inner join plans on parts.plan = plans.plan
    cross join generate_series(plans.survey_year, plans.last_year) as steps (step_year)
    left join {{ ref('census') }} as census on parts.plan = census.plan and parts.category_code = census.category_code
    where population is not null
),

categories as (
    select
        * exclude (population, married, u, birth_rate, fall, in_need, added, added_se, tfr),
        population as women,
        population * married as married_women,
        population * (married * u + done * added) as users,
        population * done * added as added_users,
        population * done * added_se as added_users_se,
        population * in_need as women_in_need,
        tfr * (1 - done * fall) as tfr,
        population * birth_rate * (1 - done * fall) as births,
        population * birth_rate * done * fall as births_averted,
        category_code is null as is_rest
    from years
),

sums as (
    select
        plan,
        step_year,
        sum(columns(['women', 'married_women', 'users', 'added_users', 'women_in_need', 'births', 'births_averted'])),
        any_value(columns([
            'progress', 'done', 'national_added_se', 'national_fall', 'need_met', 'need_met_se', 'most_need_met',
            'lacks_need'
        ])),
        bool_or(list_contains(flags, 'smoothed')) as is_smoothed
    from categories
    group by plan, step_year
),

with_all as (
    select
        categories.*,
        false as is_total
    from categories
    inner join plans on categories.plan = plans.plan and plans.dimension != 'total'
    union all by name
    select
        sums.*,
        'all' as category,
        sums.women * sums.done * sums.national_added_se as added_users_se,
        nation.tfr_observed - sums.done * sums.national_fall as tfr,
        wanted.estimate as wanted_tfr,
        nation.reliability,
        nation.flags || [if(sums.is_smoothed, 'smoothed', null)] as flags,
        false as is_rest,
        true as is_total
    from sums
    inner join plans on sums.plan = plans.plan
    inner join {{ ref('est_indices') }} as nation
        on plans.nation_id = nation.domain_id and nation.method = 'bongaarts_1978'
    left join {{ ref('est_indicators') }} as wanted
        on plans.nation_id = wanted.domain_id and wanted.measure = 'wanted_tfr'
)

select
    plans.plan,
    plans.survey_id,
    plans.country,
    plans.survey_year,
    plans.dimension,
    own.category_code,
    own.category,
    own.step_year::integer as year,
    plans.target_tfr,
    own.women,
    own.married_women,
    {{ ratio('own.users', 'own.married_women') }} as cpr,
    own.users,
    own.added_users,
    own.added_users_se,
    own.added_users * factors.usual / factors.most as added_users_lowest,
    own.added_users * factors.usual / factors.least as added_users_highest,
    own.women_in_need,
    own.tfr,
    own.births,
    own.births_averted,
    if(own.is_rest, 0, own.progress * own.need_met) as need_met,
    if(own.is_rest, 0, own.progress * own.need_met_se) as need_met_se,
    own.wanted_tfr,
    own.reliability,
    {{ flag_text("list_concat(own.flags, [
        'not_a_forecast',
        if(own.lacks_need, 'no_unmet_need', null),
        if(own.need_met = 0, 'already_at_target', null),
        if(own.need_met > 1 and not own.lacks_need, 'beyond_unmet_need', null),
        if(own.need_met <= own.most_need_met + 1e-9 or own.need_met = 0, null, 'not_attainable')
    ], need.flags)") }} as flags,
    plans.t_95,
    own.users - first_value(own.users) over (
        partition by own.plan, own.category_code, own.is_total order by own.step_year
    ) as more_users,
    own.is_total
from with_all as own
inner join plans on own.plan = plans.plan
cross join {{ factors_of_added_use() }} as factors
inner join {{ ref('coverage') }} as need on plans.survey_id = need.survey_id and need.fact = 'unmet_need'
