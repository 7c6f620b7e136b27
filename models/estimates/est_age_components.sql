-- One row per change or gap, method of the 2015 model and age group: each index's part of that group's difference.
-- The national components weight the ages in another way, and the row of age 0 has what they add by that.
{{ by_survey('results', compares=true) }}
{% set indices = determinants().items() | rejectattr(0, '==', 'sterility') | list %}
{% set parts = indices | map(attribute=0) | list + ['residual'] %}
{#- Parsing and linting need only the shape. #}
{% set groups = ages()[:none if execute else 1] %}
{% set measures = [] %}
{% for part in parts %}
    {% for age in [0] + groups %}
        {% do measures.append(part ~ '_' ~ age) %}
    {% endfor %}
{% endfor %}

with pivoted as (
    select
        {% for age in groups %}
            {% for name in ['asfr', 'cm', 'cc', 'ca'] %}
                max(if(age = {{ age }}, {{ name }}, null)) as {{ name }}_{{ age }},
            {% endfor %}
        {% endfor %}
        domain_id,
        replicate,
        method_id
    from {{ ref('int_age_indices') }}
    where method_id < {{ first_variation_id() }}
    group by all
),

schedules as materialized (
    select
        pivoted.*,
        overall.tfr_observed,
        overall.{{ indices | map(attribute=1) | join(', overall.') }}
    from {{ ref('int_indices') }} as overall
    inner join pivoted
        on
            overall.domain_id = pivoted.domain_id and overall.replicate = pivoted.replicate
            and overall.method_id = pivoted.method_id
),

-- A determinant has parts only where it has a national component.
compared as (
    select * from {{ ref('est_components') }}
    where
        comparison in ('time', 'gap') and from_tfr is not null and not is_predicted
        and method_id in (
            select methods.method_id from {{ ref('stg_methods') }} as methods
            where methods.model = 'bongaarts_2015'
        )
),

by_age as (
    select
        {% for age in groups %}
            if(
                one.asfr_{{ age }} * other.asfr_{{ age }} > 0,
                5 * {{ log_mean('one.asfr_' ~ age, 'other.asfr_' ~ age) }},
                0
            ) as weight_{{ age }},
            5 * (coalesce(other.asfr_{{ age }}, 0) - coalesce(one.asfr_{{ age }}, 0)) as total_{{ age }},
            {% for part, index in indices %}
                {% set own = index if index == 'ci' else index ~ '_' ~ age %}
                if(compared.log_mean_{{ part }}_births is null, null, {{ ratio('other.' ~ own, 'one.' ~ own) }})
                    as ratio_{{ part }}_{{ age }},
            {% endfor %}
        {% endfor %}
        {{ log_mean('one.tfr_observed', 'other.tfr_observed') }} as weight,
        {% for part, index in indices %}
            weight * if(compared.log_mean_{{ part }}_births is null, null, 1)
            * {{ log_of(ratio('other.' ~ index, 'one.' ~ index)) }} as national_{{ part }},
        {% endfor %}
        replicates.sample_id,
        replicates.contrast_id,
        replicates.replicate,
        compared.method_id
    from {{ ref('int_contrast_replicates') }} as replicates
    inner join compared
        on
            replicates.comparison = compared.comparison
            and replicates.from_domain_id = compared.from_domain_id and replicates.to_domain_id = compared.to_domain_id
    inner join schedules as one
        on
            replicates.from_domain_id = one.domain_id and replicates.from_replicate = one.replicate
            and compared.method_id = one.method_id
    inner join schedules as other
        on
            replicates.to_domain_id = other.domain_id and replicates.to_replicate = other.replicate
            and compared.method_id = other.method_id
),

of_indices as (
    select
        {% for part, _ in indices %}
            {% for age in groups %}
                weight_{{ age }} * {{ log_of('ratio_' ~ part ~ '_' ~ age) }} as {{ part }}_{{ age }},
            {% endfor %}
        {% endfor %}
        *
    from by_age
),

weighted as (
    select
        {% for part, _ in indices %}
            {{ less_all('national_' ~ part, part ~ '_%s', groups) }} as {{ part }}_0,
        {% endfor %}
        0 as total_0,
        *
    from of_indices
),

figures as materialized (
    select
        {% for age in [0] + groups %}
            {{ less_all('total_' ~ age, '%s_' ~ age, parts[:-1]) }} as residual_{{ age }},
        {% endfor %}
        columns('^({{ parts[:-1] | join("|") }})_[0-9]+$'),
        sample_id,
        contrast_id,
        replicate,
        method_id
    from weighted
)

select
    {% for part in parts %}
        {% for suffix in ['', '_se'] %}
            {% set own = part ~ '_' ~ ([0] + groups) | join(suffix ~ ', ' ~ part ~ '_') ~ suffix %}
            unnest([{{ own }}]) as {{ part ~ suffix }},
        {% endfor %}
    {% endfor %}
    unnest({{ [0] + groups }})::tinyint as age,
    * exclude ({{ measures | join(', ') }}, {{ measures | join('_se, ') }}_se)
from ({{ estimates_of_contrasts('figures', ['method_id'], measures) }})
