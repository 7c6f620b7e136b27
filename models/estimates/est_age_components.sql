-- One row per change or gap, method of the 2015 model and age group: each index's part of that group's difference.
-- The national components weight the ages in another way, and the row of age 0 has what they add by that.
{{ by_survey('results', compares=true) }}
{% set indices = determinants().items() | rejectattr(0, '==', 'sterility') | list %}
{% set parts = indices | map(attribute=0) | list %}

with schedules as materialized (
    select
        domain_id,
        replicate,
        method_id,
        -- noqa: disable=LT02
        {% for name in ['asfr', 'cm', 'cc', 'ca', 'ci'] %}
            [
                {% for age in ages() %}
                    max({{ name }}) filter (where age = {{ age }}){{ ',' if not loop.last }}
                {% endfor %}
            ] as {{ name }}{{ ',' if not loop.last }}
        {% endfor %}
    -- noqa: enable=LT02
    from {{ ref('int_age_indices') }}
    where method_id < {{ first_variation_id() }}
    group by all
),

paired as (
    select
        national.sample_id,
        national.contrast_id,
        national.replicate,
        national.method_id,
        [
            if(rates[1] * rates[2] > 0, 5 * {{ log_mean('rates[1]', 'rates[2]') }}, 0)
            for rates in list_zip(one.asfr, other.asfr)
        ] as weights,
        {% for part, index in indices %}
            national.log_mean_{{ part }}_births as national_{{ part }},
            if(national_{{ part }} is null, null, [
                own[1] * {{ log_of(ratio('own[3]', 'own[2]')) }}
                for own in list_zip(weights, one.{{ index }}, other.{{ index }})
            ]) as {{ part }},
        {% endfor %}
        [5 * (coalesce(rates[2], 0) - coalesce(rates[1], 0)) for rates in list_zip(one.asfr, other.asfr)] as total
    from {{ ref('int_components') }} as national
    inner join schedules as one
        on
            national.from_domain_id = one.domain_id and national.from_replicate = one.replicate
            and national.method_id = one.method_id
    inner join schedules as other
        on
            national.to_domain_id = other.domain_id and national.to_replicate = other.replicate
            and national.method_id = other.method_id
    where national.comparison in ('time', 'gap') and national.is_observed
),

by_age as materialized (
    select
        *,
        total - coalesce({{ parts | join(', 0) - coalesce(') }}, 0) as residual
    from (
        select
            sample_id,
            contrast_id,
            replicate,
            method_id,
            unnest({{ [0] + ages() }})::tinyint as age,
            {% for part in parts %}
                unnest([national_{{ part }} - coalesce(list_sum({{ part }}), 0)] || {{ part }}) as {{ part }},
            {% endfor %}
            unnest([0] || total) as total
        from paired
    )
)

{{ estimates_of_contrasts('by_age', ['method_id', 'age'], parts + ['residual']) }}
