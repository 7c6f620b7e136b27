-- One row per change or gap: its part in each age group and in each birth order, with errors.
-- An age group with no rate counts as 0, as it does in the TFR.
{{ by_survey('results', compares=true) }}
{% set measures = ['total'] + birth_orders() | list %}
{% for age in ages() %}{% do measures.append('age_' ~ age) %}{% endfor %}

with sides as not materialized (
    select * from {{ ref('int_births') }}
    where tfr is not null and domain_id not in {{ domains_losing('tfr') }}
),

differences as materialized (
    select
        replicates.sample_id,
        replicates.contrast_id,
        replicates.replicate,
        {% for name in birth_orders() %}
            other.{{ name }} - one.{{ name }} as {{ name }},
        {% endfor %}
        {% for age in ages() %}
            5 * (coalesce(other.asfr[{{ loop.index }}], 0) - coalesce(one.asfr[{{ loop.index }}], 0)) as age_{{ age }},
        {% endfor %}
        other.tfr - one.tfr as total
    from {{ ref('int_contrast_replicates') }} as replicates
    inner join sides as one on replicates.from_domain_id = one.domain_id and replicates.from_replicate = one.replicate
    inner join sides as other on replicates.to_domain_id = other.domain_id and replicates.to_replicate = other.replicate
    where replicates.comparison in ('time', 'gap')
)

{{ estimates_of_contrasts('differences', [], measures) }}
