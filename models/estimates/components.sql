-- One row per contrast, method, scheme and component, with the flags of both sides.
{{ config(materialized='view', group='build') }}

with described as (
    select
        estimates.*,
        one.method,
        other.abortion_source,
        other.postpartum_source,
        {{ worst_of(['one.reliability', 'other.reliability']) }} as reliability,
        {{ flags_of_comparison('one', 'other') }}
        || [
            if(estimates.is_predicted, 'predicted_tfr_used', null),
            if(doubted.survey_id is null, null, 'birth_histories_disagree')
        ] as all_flags,
        {% for determinant in determinants() %}
            {{ status_of_comparison(determinant, 'one', 'other') }} as {{ determinant }}_status,
        {% endfor %}
        one.ca = 1 and other.ca = 1 as is_abortion_fixed,
        one.cs = 1 and other.cs = 1 as is_sterility_fixed,
        {{ flag_text('all_flags') }} as flags
    from {{ ref('est_components') }} as estimates
    inner join {{ ref('est_indices') }} as one
        on estimates.from_domain_id = one.domain_id and estimates.method_id = one.method_id
    inner join {{ ref('est_indices') }} as other
        on estimates.to_domain_id = other.domain_id and estimates.method_id = other.method_id
    left join {{ doubted_pairs() }} as doubted
        on one.survey_id = doubted.from_survey_id and other.survey_id = doubted.survey_id
)

select
    survey_id,
    comparison,
    from_domain_id,
    to_domain_id,
    method_id,
    method,
    from_tfr,
    to_tfr,
    abortion_source,
    postpartum_source,
    unnest([
        {% for scheme, components in schemes().items() %}
            {% for component in components %}
                {% set merged = {
                    'postpartum': none,
                    'residual': scheme ~ '_merged_residual',
                    'interaction': scheme ~ '_merged_interaction'
                }.get(component, scheme ~ '_' ~ component ~ '_births') %}
                {% set is_fixed = 'is_%s_fixed' % component if component in ('abortion', 'sterility') else 'false' %}
                {% set status = component ~ '_status' if component in determinants() else "'measured'" %}
                {{ ',' if not (loop.first and scheme == 'bongaarts_potter') }} {
                    'scheme': '{{ scheme }}',
                    'component': '{{ component }}',
                    'proportional_change': {{ component }}_change,
                    'proportional_change_se': {{ component }}_change_se,
                    'is_fixed': {{ is_fixed }},
                    'status': case
                        when {{ status }} != 'measured' then {{ status }}
                        when {{ scheme }}_{{ component }}_births is null then 'not_for_these_women'
                        else if({{ is_fixed }}, 'no_effect', 'measured')
                    end,
                    'births': {{ scheme }}_{{ component }}_births,
                    'births_se': {{ scheme }}_{{ component }}_births_se,
                    'share': {{ scheme }}_{{ component }}_share,
                    'share_se': {{ scheme }}_{{ component }}_share_se,
                    'merged_births': {{ merged or 'null::double' }},
                    'merged_births_se': {{ merged ~ '_se' if merged else 'null::double' }}
                }
            {% endfor %}
        {% endfor %}
    ], max_depth := 2),
    reliability,
    flags
from described
