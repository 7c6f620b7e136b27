-- As parts_of_survey, for a plan by small areas. A district has its smoothed TFR, prevalence and need. Its ages,
-- marriage, effectiveness and pattern of fertility are its region's, or the nation's where the region is too small.
{{ config(group='build', materialized='view') }}

with plans as (
    select
        plans.*,
        nations.domain_id as nation_id,
        nation.e as national_e,
        nation.tfr_observed as national_tfr,
        nation.effectiveness_table,
        nation.flags
    from {{ setting_rows('plans') }} as plans
    inner join {{ ref('domains') }} as nations on plans.survey_id = nations.survey_id and nations.dimension = 'total'
    inner join {{ ref('est_indices') }} as nation
        on nations.domain_id = nation.domain_id and nation.method = 'bongaarts_1978'
    where plans.last_year > nations.survey_year and nation.cc + nation.tfr_observed is not null
),

mixes as (
    {{ effectiveness_of_mixes('plans', 'plan') }}
),

regions as (
    select
        domains.survey_id,
        domains.category as region,
        domains.domain_id,
        indices.e
    from {{ ref('domains') }} as domains
    inner join {{ ref('est_indices') }} as indices
        on domains.domain_id = indices.domain_id and indices.method = 'bongaarts_1978'
    anti join {{ ref('hidden') }} as hidden
        on
            domains.survey_id = hidden.survey_id and domains.dimension = hidden.dimension
            and domains.category = hidden.category and hidden.part = 'indices'
    where domains.dimension = 'region' and indices.tfr_observed > 0
),

smoothed as (
    select
        survey_id,
        dimension,
        category_code,
        max(estimate) filter (where measure = 'tfr') as tfr,
        max(estimate) filter (where measure = 'cpr_married') as u,
        max(estimate) filter (where measure = 'unmet_need_married') as unmet_need,
        min(reliability) as reliability
    from {{ ref('small_areas') }}
    where measure in ('tfr', 'cpr_married', 'unmet_need_married')
    group by all
),

districts as (
    select
        plans.plan,
        areas.category_code,
        areas.category,
        smoothed.* exclude (survey_id, dimension, category_code, unmet_need),
        coalesce(regions.domain_id, plans.nation_id) as like_id,
        if(plans.census is null, areas.weight, {{ women_in('plans.last_year', 'census.years', 'census.women') }})
            as women,
        smoothed.unmet_need is null as lacks_need,
        coalesce(smoothed.unmet_need, 1 - smoothed.u) as need,
        coalesce(regions.e, plans.national_e) as own_e,
        {{ capped(contraception_index('smoothed.u * own_e', fecundity_adjustment_1978())) }} as cc,
        coalesce({{ fall_from_added_use('need * coalesce(mixes.e, own_e)', 'cc') }}, 0) as whole_fall,
        plans.national_tfr,
        plans.national_tfr - plans.target_tfr as excess,
        plans.flags || ['smoothed', if(smoothed.reliability = 'ok', null, 'no_own_estimate')] as flags
    from plans
    inner join {{ ref('areas') }} as areas on plans.survey_id = areas.survey_id and plans.dimension = areas.dimension
    inner join smoothed
        on
            areas.survey_id = smoothed.survey_id and areas.dimension = smoothed.dimension
            and areas.category_code = smoothed.category_code
    cross join {{ factors_of_added_use() }} as factors
    left join regions on areas.survey_id = regions.survey_id and areas.region = regions.region
    left join {{ ref('census') }} as census on plans.plan = census.plan and areas.category_code = census.category_code
    left join mixes
        on
            plans.survey_id = mixes.survey_id and plans.effectiveness_table = mixes.table_name
            and plans.plan = mixes.plan
    where smoothed.tfr + smoothed.u is not null and coalesce(areas.weight, census.women[1]) > 0
),

by_age as (
    select
        domain_id,
        age,
        {{ sums_by_age() }}
    from {{ ref('est_counts') }}
    where age is not null and domain_id in (select districts.like_id from districts)
    group by domain_id, age
),

schedules as (
    select
        domain_id,
        age,
        weight / sum(weight) over own as at_age,
        asfr / (5 * sum(asfr) over own) as per_birth
    from by_age
    window own as (partition by domain_id)
),

cells as (
    select
        districts.plan,
        districts.category_code,
        schedules.at_age,
        districts.tfr * schedules.per_birth as asfr,
        {{ ratio(
            'districts.women * schedules.at_age',
            'sum(districts.women * schedules.at_age) over (partition by districts.plan, schedules.age)'
        ) }} as of_age_group
    from districts
    inner join schedules on districts.like_id = schedules.domain_id
),

parts as (
    select
        plan,
        category_code,
        sum(at_age * asfr) as birth_rate,
        sum(of_age_group * asfr) / sum(sum(of_age_group * asfr)) over (partition by plan) as share_of_tfr
    from cells
    group by plan, category_code
),

solved as (
    select
        districts.*,
        parts.birth_rate,
        parts.share_of_tfr * districts.national_tfr as part_of_tfr,
        {{ need_to_meet('nation') }}
    from districts
    inner join parts on districts.plan = parts.plan and districts.category_code = parts.category_code
    window nation as (partition by districts.plan)
)

select
    solved.plan,
    solved.category_code,
    solved.category,
    solved.women / sum(solved.women) over nation as women_share,
    married.estimate as married,
    solved.u,
    solved.birth_rate,
    solved.tfr,
    solved.whole_fall * solved.need_met as fall,
    married.estimate * solved.need as in_need,
    in_need * solved.need_met as added,
    sum(solved.part_of_tfr * solved.whole_fall * solved.need_met) over nation as national_fall,
    solved.need_met,
    solved.most_need_met,
    solved.lacks_need,
    solved.reliability,
    solved.flags
from solved
inner join {{ ref('est_indicators') }} as married
    on solved.like_id = married.domain_id and married.measure = 'proportion_married'
window nation as (partition by solved.plan)
