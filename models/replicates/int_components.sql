-- One row per contrast, method, sample and replicate, with every component as a column.
-- Where either side has no observed TFR, the predicted TFRs are compared. A determinant is no component unless both
-- sides measured it, and alike. The residual is what the components leave of the total.
{{ batched_view() }}
{% set factors = determinants() | list + ['residual'] %}

with ratios as (
    -- The whole samples stand apart, so that a query for them alone reads no replicate.
    {% for is_whole in [true, false] %}
        select
            replicates.* exclude (survey_id, variance_factor),
            one.method_id,
            one.tfr_observed + other.tfr_observed is not null as is_observed,
            not is_observed and one.tfr_predicted + other.tfr_predicted is not null as is_predicted,
            case when is_observed then one.tfr_observed when is_predicted then one.tfr_predicted end as from_tfr,
            case when is_observed then other.tfr_observed when is_predicted then other.tfr_predicted end as to_tfr,
            {% for determinant, index in determinants().items() %}
                {{ ratio('other.' ~ index, 'one.' ~ index) }} as {{ determinant }},
            {% endfor %}
            {{ abortion_sources_differ('one', 'other') }} or {{ share_an_abortion_rate('one', 'other') }}
                as lacks_own_rates,
            coalesce(one.postpartum_source_id != other.postpartum_source_id, false) as is_unlike
        from {{ ref('int_contrast_replicates') }} as replicates
        inner join {{ ref('int_indices') }} as one
            on replicates.from_domain_id = one.domain_id and replicates.from_replicate = one.replicate
        inner join {{ ref('int_indices') }} as other
            on
                replicates.to_domain_id = other.domain_id
                and replicates.to_replicate = other.replicate
                and one.method_id = other.method_id
        where
            replicates.comparison != 'scenario'
            and replicates.replicate {{ '= 0 and one.replicate = 0 and other.replicate = 0' if is_whole else '!= 0' }}
        {{ 'union all' if is_whole }}
    {% endfor %}
),

alike as (
    select * replace (if(is_unlike, null, postpartum) as postpartum, if(lacks_own_rates, null, abortion) as abortion)
    from ratios
),

with_residual as (
    select
        *,
        {{ ratio('to_tfr', 'from_tfr') }}
        {% for determinant in determinants() %}
            / coalesce(nullif({{ determinant }}, 0), 1)
        {% endfor %} as left_over_ratio,
        if({{ is_same('left_over_ratio', 1) }}, 1, left_over_ratio) as residual,
        residual * coalesce(postpartum, 1) as merged_residual
    from alike
),

changes as (
    select
        *,
        {% for factor in factors %}
            {{ factor }} - 1 as {{ factor }}_change,
        {% endfor %}
        if({{ is_same('from_tfr', 'to_tfr') }}, 0, to_tfr - from_tfr) as difference,
        {{ ratio('difference', 'from_tfr') }} as total_change,
        total_change
        {% for determinant in determinants() if determinant != 'postpartum' %}
            - coalesce({{ determinant }}_change, 0)
        {% endfor %} as left_over,
        left_over - residual_change - coalesce(postpartum_change, 0) as interaction_change,
        {{ log_mean('from_tfr', 'to_tfr') }} as log_mean_tfr
    from with_residual
),

births as (
    select
        *,
        {% for factor in factors %}
            {{ factor }}_change * from_tfr as bongaarts_potter_{{ factor }}_births,
            log_mean_tfr * {{ log_of(factor) }} as log_mean_{{ factor }}_births,
        {% endfor %}
        interaction_change * from_tfr as bongaarts_potter_interaction_births,
        -- With the postpartum component in the residual, for a change in a gap between unlike surveys.
        (merged_residual - 1) * from_tfr as bongaarts_potter_merged_residual,
        (left_over - (merged_residual - 1)) * from_tfr as bongaarts_potter_merged_interaction,
        log_mean_tfr * {{ log_of('merged_residual') }} as log_mean_merged_residual,
        difference as bongaarts_potter_total_births,
        difference as log_mean_total_births
    from changes
)

select
    {% for scheme, components in schemes().items() %}
        {% for component in components %}
            {{ ratio(scheme ~ '_' ~ component ~ '_births', 'difference') }} as {{ scheme }}_{{ component }}_share,
        {% endfor %}
    {% endfor %}
    *
from births
