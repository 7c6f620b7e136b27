-- One row per pair of surveys, dimension and matched category, with `rest` and `all`: the change in the national TFR,
-- split into the change in who the women are and the change within their groups (Kitagawa 1955).
-- Each survey takes a turn to lose its clusters, from all its categories at once, while the other stays whole.
-- `one` is the survey whose turn it is, and `direction` is -1 where that is the later.
{{ by_survey('results', compares=true) }}

with turns as (
    select
        pairs.to_survey_id as survey_id,
        pairs.from_survey_id,
        pairs.dimension,
        pairs.to_domain_id as category_id,
        hash(pairs.from_survey_id, pairs.to_survey_id, pairs.dimension) as split_id,
        unnest([1, -1]) as direction,
        unnest([pairs.from_domain_id, pairs.to_domain_id]) as varied_id,
        unnest([pairs.to_domain_id, pairs.from_domain_id]) as fixed_id,
        unnest([nations.from_domain_id, nations.to_domain_id]) as domain_id,
        unnest([nations.to_domain_id, nations.from_domain_id]) as fixed_nation_id
    from {{ ref('domain_pairs') }} as pairs
    inner join {{ ref('domain_pairs') }} as nations
        on pairs.from_survey_id = nations.from_survey_id and pairs.to_survey_id = nations.to_survey_id
    where
        nations.dimension = 'total' and pairs.dimension != 'total'
        and pairs.to_survey_id in (select samples.survey_id from {{ ref('samples') }} as samples)
        and pairs.from_domain_id not in {{ domains_losing('parts') }}
        and pairs.to_domain_id not in {{ domains_losing('parts') }}
        and nations.from_domain_id not in {{ domains_losing('tfr') }}
        and nations.to_domain_id not in {{ domains_losing('tfr') }}
),

-- With no pair of surveys, no replicate is read.
births as not materialized (
    select * from {{ ref('int_rates') }}
    where rate_id = 0 and months is not null and exists (from turns)
),

categories as not materialized (
    select
        turns.split_id,
        turns.domain_id,
        design.replicate,
        turns.category_id,
        unnest({{ ages() }}) as age,
        coalesce(unnest(one.events), 0) as one_births,
        coalesce(unnest(one.months), 0) as one_months,
        coalesce(unnest(other.events), 0) as other_births,
        coalesce(unnest(other.months), 0) as other_months,
        unnest(one_nation.events) as one_all_births,
        unnest(one_nation.months) as one_all_months,
        unnest(other_nation.events) as other_all_births,
        unnest(other_nation.months) as other_all_months
    from {{ ref('int_replicates') }} as design
    inner join turns on design.domain_id = turns.domain_id
    inner join births as one_nation
        on design.domain_id = one_nation.domain_id and design.replicate = one_nation.replicate
    inner join births as other_nation on turns.fixed_nation_id = other_nation.domain_id and other_nation.replicate = 0
    {{ join_matching_replicate('category', 'turns.varied_id') }}
    left join births as one on turns.varied_id = one.domain_id and {{ matching_replicate('category') }} = one.replicate
    left join births as other on turns.fixed_id = other.domain_id and other.replicate = 0
),

-- What the matched categories leave of the nation.
rest as materialized (
    select
        split_id,
        domain_id,
        replicate,
        -1 as category_id,
        age,
        any_value(one_all_births) - sum(one_births) as one_births,
        any_value(one_all_months) - sum(one_months) as one_months,
        any_value(other_all_births) - sum(other_births) as other_births,
        any_value(other_all_months) - sum(other_months) as other_months,
        any_value(columns('_all_'))
    from categories
    group by split_id, domain_id, replicate, age
),

cells as not materialized (
    select * from categories
    union all by name
    select * from rest
),

-- w is a category's share of the woman-years at an age, and f its rate there.
sides as not materialized (
    select
        {% for side in ['one', 'other'] %}
            {{ side }}_months / nullif({{ side }}_all_months, 0) as {{ side }}_w,
            case
                when {{ side }}_all_months = 0 then 0
                when abs({{ side }}_w) > 1e-10 then 12 * {{ side }}_births / {{ side }}_months
            end as {{ side }}_f,
        {% endfor %}
        *
    from cells
),

-- With no woman-years at an age, a side takes the other's rate; or its shares, if the whole survey has none.
means as not materialized (
    select
        *,
        coalesce((one_w + other_w) / 2, one_w, other_w, 0) as mean_w,
        coalesce((one_f + other_f) / 2, one_f, other_f, 0) as mean_f,
        coalesce(other_w - one_w, 0) as change_w,
        coalesce(other_f - one_f, 0) as change_f
    from sides
),

standards as materialized (
    select
        split_id,
        domain_id,
        replicate,
        age,
        sum(mean_w * mean_f) as national_f
    from means
    group by all
),

parts as materialized (
    select
        domain_id,
        split_id,
        replicate,
        category_id,
        5 * sum(change_w * (mean_f - national_f)) as composition,
        5 * sum(mean_w * change_f) as rates,
        max(abs(mean_w)) > 1e-10 as has_women
    from means
    inner join standards using (split_id, domain_id, replicate, age)  -- noqa: ST07
    group by all
),

figures as not materialized (
    select * from parts
    union all by name
    select
        domain_id,
        split_id,
        replicate,
        -2 as category_id,
        sum(composition) as composition,
        sum(rates) as rates,
        true as has_women
    from parts
    group by domain_id, split_id, replicate
),

by_turn as (
    {{ jackknife('figures', ['domain_id', 'split_id', 'category_id'], ['composition', 'rates']) }}
),

whole_turns as (
    select distinct on (split_id, domain_id) * from turns
)

select
    turns.survey_id,
    turns.from_survey_id,
    turns.dimension,
    by_turn.category_id,
    any_value(turns.direction * by_turn.composition) as composition,
    {{ combined_error('by_turn.composition_se') }} as composition_se,
    any_value(turns.direction * by_turn.rates) as rates,
    {{ combined_error('by_turn.rates_se') }} as rates_se
from by_turn
inner join whole_turns as turns on by_turn.split_id = turns.split_id and by_turn.domain_id = turns.domain_id
where by_turn.has_women
group by all
