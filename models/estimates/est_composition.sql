-- One row per pair of surveys, dimension and matched category, with `rest` and `all`: the change in the national TFR,
-- split into the change in who the women are and the change within their groups (Kitagawa 1955).
-- Each survey takes a turn to lose its clusters, from all its categories at once, while the other stays whole.
{{ by_survey('results', compares=true) }}
{% set groups = range(1, 8) | list %}
{% set sides = ['one', 'other'] %}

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

fixed as materialized (
    select
        {% for g in groups %}
            other.events[{{ g }}] as other_births_{{ g }},
            other.months[{{ g }}] as other_months_{{ g }},
        {% endfor %}
        turns.*
    from turns
    left join births as other on turns.fixed_id = other.domain_id and other.replicate = 0
),

varied as materialized (
    select
        {% for g in groups %}
            events[{{ g }}] as one_births_{{ g }},
            months[{{ g }}] as one_months_{{ g }},
        {% endfor %}
        domain_id,
        replicate
    from births
),

categories as not materialized (
    select
        columns('^(one|other)_'),
        fixed.split_id,
        fixed.domain_id,
        design.replicate,
        fixed.category_id
    from {{ ref('int_replicates') }} as design
    inner join fixed on design.domain_id = fixed.domain_id
    {{ join_matching_replicate('category', 'fixed.varied_id') }}
    left join varied  -- noqa: ST11
        on fixed.varied_id = varied.domain_id and {{ matching_replicate('category') }} = varied.replicate
),

matched as (
    select
        split_id,
        domain_id,
        replicate,
        sum(columns('_(births|months)_'))
    from categories
    group by all
),

whole_turns as (
    select distinct
        split_id,
        domain_id,
        fixed_nation_id,
        direction,
        survey_id,
        from_survey_id,
        dimension
    from turns
),

nations as materialized (
    select
        {% for side in sides %}
            {% for g in groups %}
                {{ side }}.months[{{ g }}] as {{ side }}_all_{{ g }},
                {{ side }}.events[{{ g }}] - coalesce({{ side }}_births_{{ g }}, 0) as {{ side }}_births_{{ g }},
                {{ side }}.months[{{ g }}] - coalesce({{ side }}_months_{{ g }}, 0) as {{ side }}_months_{{ g }},
            {% endfor %}
        {% endfor %}
        matched.split_id,
        matched.domain_id,
        matched.replicate
    from matched
    inner join whole_turns as turn on matched.split_id = turn.split_id and matched.domain_id = turn.domain_id
    inner join births as one on matched.domain_id = one.domain_id and matched.replicate = one.replicate
    inner join births as other on turn.fixed_nation_id = other.domain_id and other.replicate = 0
),

-- What the matched categories leave of the nation is the rest.
cells as not materialized (
    select
        categories.*,
        columns('_all_')
    from categories
    inner join nations using (split_id, domain_id, replicate)  -- noqa: ST07
    union all by name
    select
        *,
        -1 as category_id
    from nations
),

own_rates as not materialized (
    select
        {% for side in sides %}
            {% for g in groups %}
                {{ ratio('coalesce(' ~ side ~ '_months_' ~ g ~ ', 0)', side ~ '_all_' ~ g) }} as {{ side }}_w_{{ g }},
                case
                    when {{ side }}_all_{{ g }} = 0 then 0
                    when abs({{ side }}_w_{{ g }}) > 1e-10
                        then 12 * {{ side }}_births_{{ g }} / {{ side }}_months_{{ g }}
                end as {{ side }}_f_{{ g }},
            {% endfor %}
        {% endfor %}
        split_id,
        domain_id,
        replicate,
        category_id
    from cells
),

-- With no woman-years at an age, a side takes the other's rate; or its shares, if the whole survey has none.
means as not materialized (
    select
        {% for g in groups %}
            {% for name in ['w', 'f'] %}
                {% set one, other = 'one_' ~ name ~ '_' ~ g, 'other_' ~ name ~ '_' ~ g %}
                coalesce(({{ one }} + {{ other }}) / 2, {{ one }}, {{ other }}, 0) as mean_{{ name }}_{{ g }},
                coalesce({{ other }} - {{ one }}, 0) as change_{{ name }}_{{ g }},
            {% endfor %}
        {% endfor %}
        split_id,
        domain_id,
        replicate,
        category_id
    from own_rates
),

standards as materialized (
    select
        {% for g in groups %}
            sum(mean_w_{{ g }} * mean_f_{{ g }}) as standard_{{ g }},
        {% endfor %}
        split_id,
        domain_id,
        replicate
    from means
    group by all
),

parts as materialized (
    select
        domain_id,
        split_id,
        replicate,
        category_id,
        5 * (
            {% for g in groups %}
                {{ '+' if not loop.first }} change_w_{{ g }} * (mean_f_{{ g }} - standard_{{ g }})
            {% endfor %}
        ) as composition,
        5 * (
            {% for g in groups %}
                {{ '+' if not loop.first }} mean_w_{{ g }} * change_f_{{ g }}
            {% endfor %}
        ) as rates,
        greatest(
            {% for g in groups %}
                abs(mean_w_{{ g }}){{ ',' if not loop.last }}
            {% endfor %}
        ) > 1e-10 as has_women
    from means
    inner join standards using (split_id, domain_id, replicate)  -- noqa: ST07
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
)

select
    {% for name in ['composition', 'rates'] %}
        any_value(direction * {{ name }}) as {{ name }},
        {{ combined_error(name ~ '_se') }} as {{ name }}_se,
    {% endfor %}
    turn.survey_id,
    turn.from_survey_id,
    turn.dimension,
    by_turn.category_id
from by_turn
inner join whole_turns as turn on by_turn.split_id = turn.split_id and by_turn.domain_id = turn.domain_id
where by_turn.has_women
group by all
