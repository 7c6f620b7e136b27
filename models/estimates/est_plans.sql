-- One row per plan and category, and one for all: what meeting the same share of every category's unmet need would do
-- to reach the target. `added_share` is new users per woman, and `fall` the share by which fertility falls.
-- Each cluster is dropped from all categories at once.
{{ by_survey('scenarios') }}

with plans as (
    select
        plans.*,
        nations.domain_id as nation_id
    from {{ setting_rows('plans') }} as plans
    inner join {{ ref('domains') }} as nations on plans.survey_id = nations.survey_id and nations.dimension = 'total'
    where
        plans.last_year > nations.survey_year and nations.source = 'microdata'
        and plans.dimension not in (select areas.dimension from {{ setting_rows('small_areas') }} as areas)
),

methods as (
    select * from {{ ref('stg_methods') }}
    where method = 'bongaarts_1978'
),

-- With no plan, no replicate is read.
{% for name, topic in {'indices': ref('int_indices'), 'shares': ref('int_shares'), 'rates': ref('int_rates')}.items() %}
    {{ name }} as not materialized (
        select * from {{ topic }}
        where
            survey_id in (select plans.survey_id from plans)
            and {{ {'rates': 'rate_id = 0', 'indices': 'method_id in (select method_id from methods)'}[name] or true }}
    ),
{% endfor %}

mixes as (
    {{ effectiveness_of_mixes('plans', 'plan') }}
),

cells as (
    select
        plans.survey_id,
        plans.plan,
        plans.nation_id as domain_id,
        design.replicate,
        nation.method_id,
        categories.domain_id as category_id,
        nation.tfr_observed - plans.target_tfr as excess,
        nation_shares.unmet_need is null as lacks_need,
        own.u,
        coalesce(if(lacks_need, 1 - own.u, shares.unmet_need), 0) as need,
        coalesce({{ fall_from_added_use('need * coalesce(mixes.e, own.e, nation.e)', 'own.cc') }}, 0) as whole_fall,
        {{ total_rate(
            '[12 * ' ~ ratio('pair[1]', 'pair[2]') ~ ' for pair in list_zip(rates.events, nation_rates.months)]', 'list_sum'
        ) }} as part_of_tfr,
        shares.married_women * nation_shares.proportion_married / nation_shares.married_women as married_share
    from {{ ref('int_replicates') }} as design
    inner join plans on design.domain_id = plans.nation_id
    inner join {{ ref('domains') }} as categories
        on plans.survey_id = categories.survey_id and plans.dimension = categories.dimension
    {{ join_matching_replicate('category', 'categories.domain_id') }}
    inner join indices as nation on design.domain_id = nation.domain_id and design.replicate = nation.replicate
    {% for topic in ['shares', 'rates'] %}
        inner join {{ topic }} as nation_{{ topic }}
            on design.domain_id = nation_{{ topic }}.domain_id and design.replicate = nation_{{ topic }}.replicate
        inner join {{ topic }}
            on
                categories.domain_id = {{ topic }}.domain_id
                and {{ matching_replicate('category') }} = {{ topic }}.replicate
    {% endfor %}
    inner join indices as own
        on shares.domain_id = own.domain_id and shares.replicate = own.replicate and nation.method_id = own.method_id
    inner join methods on nation.method_id = methods.method_id
    cross join {{ factors_of_added_use() }} as factors
    left join mixes
        on plans.survey_id = mixes.survey_id and methods.effectiveness = mixes.table_name and plans.plan = mixes.plan
    where nation.cc + nation.tfr_observed is not null and categories.domain_id not in {{ domains_losing('parts') }}
),

solved as materialized (
    select
        *,
        {{ need_to_meet('nation') }}
    from cells
    window nation as (partition by plan, replicate, method_id)
),

-- noqa: disable=RF03
figures as materialized (
    select
        survey_id,
        plan,
        domain_id,
        replicate,
        method_id,
        coalesce(category_id, -2) as category_id,
        any_value(need_met) as need_met,
        any_value(most_need_met) as most_need_met,
        any_value(lacks_need) as lacks_need,
        sum(married_share * need) as need_share,
        sum(married_share * need * need_met) as added_share,
        {{ ratio('sum(part_of_tfr * whole_fall * need_met)', 'sum(part_of_tfr)') }} as fall,
        sum(part_of_tfr * whole_fall * need_met) as national_fall
    from solved
    group by survey_id, plan, domain_id, replicate, method_id, rollup (solved.category_id)
),
-- noqa: enable=RF03

estimates as (
    {{ jackknife('figures', ['domain_id', 'plan', 'method_id', 'category_id'], ['need_met', 'added_share']) }}
)

select * from estimates
