-- Each district's own figure y is drawn toward its region's, and that toward the nation's, after Fay and Herriot
-- (1979), with the variances of DerSimonian and Laird (1986). docs/districts.md has the steps, under the same letters.
-- A district that is too small to show counts as having no figure, or that could be worked out from the others.
{% set indicators = ['tfr', 'cpr_married', 'mcpr_married', 'unmet_need_married'] %}
{% set fit = 'survey_id, dimension, measure' %}

with own_figures as (
    select
        domain_id,
        measure,
        null as method,
        estimate,
        se,
        ['all', measure] as rests_on
    from {{ ref('est_indicators') }}
    where measure in {{ indicators }}
    union all
    select
        indices.domain_id,
        unnest(['cm', 'cc', 'ci']) as measure,
        indices.method,
        unnest([indices.cm, indices.cc, indices.ci]) as estimate,
        unnest([indices.cm_se, indices.cc_se, indices.ci_se]) as se,
        ['indices'] as rests_on
    from {{ ref('est_indices') }} as indices
    inner join {{ ref('lead_methods') }} as leads
        on indices.survey_id = leads.survey_id and indices.method = leads.lead_method
),

hidden as (
    select
        survey_id,
        dimension,
        category,
        list(part) as parts
    from {{ ref('hidden') }}
    group by all
),

districts as (
    select
        areas.*,
        measures.measure,
        max(own.method) over fit as method,
        own.estimate as direct,
        own.se as direct_se,
        if(list_has_any(hidden.parts, own.rests_on), null, own.estimate) as y,
        if(y is null or own.se is null, null, areas.clusters - 1) as freedom
    from {{ ref('areas') }} as areas
    cross join unnest({{ indicators + ['cm', 'cc', 'ci'] }}) as measures (measure)
    left join own_figures as own on areas.domain_id = own.domain_id and measures.measure = own.measure
    left join hidden
        on
            areas.survey_id = hidden.survey_id
            and areas.dimension = hidden.dimension
            and areas.category = hidden.category
    window fit as (partition by areas.survey_id, areas.dimension, measures.measure)
),

-- With few districts to a region, the nation is one region.
sampled as (
    select
        *,
        sum(freedom * women * direct_se * direct_se) over fit / nullif(sum(freedom) over fit, 0) as s,
        if(y is null, 0, women / s) as precision,
        if(count(y) over fit - count(distinct if(y is null, null, region)) over fit < 5, '', coalesce(region, ''))
            as pool
    from districts
    window fit as (partition by {{ fit }})
    qualify count(y) over fit >= 6 and sum(freedom) over fit >= 10 and s > 1e-18
),

weighted as (
    select
        *,
        if(y is null, 0, 1 / (a + 1 / precision)) as w,
        a * w as gamma
    from ({{ with_variance_between('sampled', 'y', 'precision', fit, 'pool', 'a') }})
),

regions as (
    select
        {{ fit }},
        pool,
        sum(w) as region_w,
        sum(w * y) / nullif(region_w, 0) as m
    from weighted
    group by all
),

region_weights as (
    select
        *,
        if(m is null, 0, 1 / (b + 1 / region_w)) as h,
        b * h as g
    from ({{ with_variance_between('regions', 'm', 'region_w', fit, "''", 'b') }})
),

region_means as (
    select
        {{ fit }},
        pool,
        sum(h * m) over fit / sum(h) over fit as mu,
        mu + g * coalesce(m - mu, 0) as region_mean,
        b * (1 - g) + pow(1 - g, 2) / sum(h) over fit as region_variance
    from region_weights
    window fit as (partition by {{ fit }})
),

smoothed as (
    select
        *,
        region_mean + gamma * coalesce(y - region_mean, 0) as estimate,
        sqrt(a * (1 - gamma) + pow(1 - gamma, 2) * (region_variance + 4 * w / sum(w * w) over fit)) as se,
        if(measure = 'tfr', null, 1) as highest
    from weighted
    inner join region_means using ({{ fit }}, pool)  -- noqa: ST07
    window fit as (partition by {{ fit }})
)

select
    smoothed.survey_id,
    nations.country,
    nations.survey_year,
    smoothed.dimension,
    smoothed.category_code,
    smoothed.category,
    smoothed.measure,
    smoothed.method,
    smoothed.region,
    smoothed.direct,
    smoothed.direct_se,
    smoothed.estimate,
    smoothed.se,
    {% for name, sign in {'lower_95': '-', 'upper_95': '+'}.items() %}
        {{ capped('smoothed.estimate ' ~ sign ~ ' 1.96 * smoothed.se', 0, 'smoothed.highest') }} as {{ name }},
    {% endfor %}
    if(smoothed.y is null, 'caution', 'ok') as reliability,
    {{ flag_text("nations.flags || ['smoothed', if(smoothed.y is null, 'no_own_estimate', null)]") }} as flags
from smoothed
inner join {{ ref('domain_quality') }} as nations
    on smoothed.survey_id = nations.survey_id and nations.dimension = 'total'
