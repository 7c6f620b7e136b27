-- One row per contrast, method, sample and replicate, with every component as a column.
-- Where either side has no observed TFR, the predicted TFRs are compared. Where the two measured i in different
-- ways, the postpartum component is unknown, and the residual takes it.
{{ batched_view() }}
{% set factors = determinants() | list + ['residual'] %}

with ratios as (
    -- The whole samples stand apart, so that a query for them alone reads no replicate.
    {% for is_whole in [true, false] %}
        select
            replicates.sample_id,
            replicates.contrast_id,
            one.method_id,
            replicates.replicate,
            one.tfr_observed is null or other.tfr_observed is null as is_predicted,
            if(is_predicted, one.tfr_predicted, one.tfr_observed) as from_tfr,
            if(is_predicted, other.tfr_predicted, other.tfr_observed) as to_tfr,
            {% for determinant, index in determinants().items() %}
                {{ ratio('other.' ~ index, 'one.' ~ index) }} as {{ determinant }},
            {% endfor %}
            if(is_predicted, other.tf / one.tf, {{ ratio('other.tf_implied', 'one.tf_implied') }}) as residual,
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
    select
        * exclude (postpartum, residual),
        residual * postpartum as merged_residual,
        if(is_unlike, null, postpartum) as postpartum,
        if(is_unlike, merged_residual, residual) as residual
    from ratios
),

changes as (
    select
        *,
        {% for factor in factors %}
            {{ factor }} - 1 as {{ factor }}_change,
        {% endfor %}
        if({{ is_same('from_tfr', 'to_tfr') }}, 0, to_tfr - from_tfr) as difference,
        {{ ratio('difference', 'from_tfr') }} as total_change,
        total_change - exposure_change - contraception_change - abortion_change - sterility_change as left_over,
        left_over - residual_change - if(is_unlike, 0, postpartum_change) as interaction_change,
        {{ log_mean('from_tfr', 'to_tfr') }} as log_mean_tfr
    from alike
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
