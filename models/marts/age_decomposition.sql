-- A method's rows have the marks of its national components, and the others those of the two domains.
{% set spans = {'15-24': [15, 20], '25-34': [25, 30], '35-49': [35, 40, 45]} %}
{% set parts = determinants() | reject('==', 'sterility') | list + ['residual'] %}
{% set errors = 'age_' ~ ages() | join('_se, age_') ~ '_se' %}

with comparisons as (
    select
        *,
        list_max([
            {% for name, own in spans.items() %}
                { 'share': {{ ratio('age_' ~ own | join(' + age_'), 'total') }}, 'ages': '{{ name }}' }
                {{- ',' if not loop.last }}
            {% endfor %}
        ]) as largest,
        if({{ is_significant('total', 'total_se', 't_95') }} and largest['share'] > 0.5, largest['ages'], null)
            as main_ages
    from ({{ described_comparisons(ref('est_differences')) }})
),

totals as (
    select
        *,
        null as method,
        'total' as component,
        unnest({{ [0] + ages() }}) as age,
        unnest([0, age_{{ ages() | join(', age_') }}]) as births,
        unnest([0, {{ errors }}]) as births_se,
        'measured' as status
    from comparisons
),

parts as (
    select
        from_domain_id,
        to_domain_id,
        method_id,
        age,
        unnest({{ parts }}) as component,
        unnest([{{ parts | join(', ') }}]) as births,
        unnest([{{ parts | join('_se, ') }}_se]) as births_se
    from {{ ref('est_age_components') }}
),

by_method as (
    select
        comparisons.* exclude (reliability, flags, main_ages),
        parts.age,
        parts.component,
        parts.births,
        parts.births_se,
        national.method,
        national.reliability,
        national.flags,
        if(parts.births is null and national.births is not null, 'not_for_these_women', national.status) as status
    from parts
    inner join comparisons
        on parts.from_domain_id = comparisons.from_domain_id and parts.to_domain_id = comparisons.to_domain_id
    inner join {{ ref('components') }} as national
        on
            parts.from_domain_id = national.from_domain_id and parts.to_domain_id = national.to_domain_id
            and parts.method_id = national.method_id and parts.component = national.component
    where national.scheme = 'log_mean'
),

rates as (
    select
        domain_id,
        age,
        asfr
    from {{ ref('est_ages') }}
),

every_row as (
    select * from totals
    union all by name
    select * from by_method
)

select
    {{ comparison_key() }},
    coalesce(age_groups.age_group, 'weighting') as age_group,
    method,
    component,
    births,
    births_se,
    {{ p_value('births', 'births_se', 'freedom') }} as p_value,
    t_95,
    reliability,
    flags,
    status,
    component = 'total' as is_total,
    -- An age group that one side has no rate for did not change: it was not seen.
    {{ is_significant('births', 'births_se', 't_95') }}
    and (one.asfr is null) = (other.asfr is null) as is_significant,
    main_ages
from every_row
left join {{ ref('age_groups') }} as age_groups on every_row.age = age_groups.age
left join rates as one on every_row.from_domain_id = one.domain_id and every_row.age = one.age
left join rates as other on every_row.to_domain_id = other.domain_id and every_row.age = other.age
