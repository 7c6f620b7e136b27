-- One row per domain and contraceptive in use there: its share of all women and of the married (DHS report table 7.3).
{{ by_survey('results') }}
{% set shares = {} %}
{% set names = [] %}
{% for name in values_in('stg_contraceptives', 'contraceptive') or ['pill'] %}
    {% do names.append("'" ~ name | replace("'", "''") ~ "'") %}
{% endfor %}
{% for name in names %}
    {% set uses_it = 'contraceptive is not distinct from ' ~ name %}
    {% do shares.update({
        'of_all_' ~ loop.index: dict(share('is_using', of_all_women=true), count=share(uses_it).count),
        'of_married_' ~ loop.index: dict(
            share('is_using', among='is_married'), count=share(uses_it, among='is_married').count
        )
    }) %}
{% endfor %}

with women as (
    select * from {{ ref('women') }}
    where age_years <= 49
),

sums as materialized (
    select
        survey_id,
        domain_id,
        replicate,
        columns('^of_(all|married)_[0-9]+$|^of_all_[0-9]+_count_0$')
    from ({{ shares_by_replicate('women', shares) }})
),

estimates as materialized (
    {{ jackknife('sums', ['domain_id'], shares | list) }}
)

{% for name in names %}
    select
        survey_id,
        domain_id,
        {{ name }} as contraceptive,
        of_all_{{ loop.index }} as of_all,
        of_all_{{ loop.index }}_se as of_all_se,
        of_married_{{ loop.index }} as of_married,
        of_married_{{ loop.index }}_se as of_married_se
    from estimates
    where of_all_{{ loop.index }}_count_0 > 0
    {{ 'union all' if not loop.last }}
{% endfor %}
