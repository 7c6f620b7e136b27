-- One row per domain and method: the indices and their effects with their errors, and every flag that applies.
{{ by_survey('results') }}
{% set measures = index_measures() + ['u', 'e', 'i', 'tar'] %}
{% for determinant in determinants() %}
    {% do measures.extend([determinant ~ '_reduction', determinant ~ '_births', determinant ~ '_share']) %}
{% endfor %}

with estimates as (
    {{ jackknife(ref('int_effects'), ['domain_id', 'method_id'], measures) }}
),

flagged as (
    select
        estimates.* replace (estimates.abortion_source::varchar as abortion_source),
        methods.method,
        methods.model,
        if(domains.source = 'microdata', methods.effectiveness, null) as effectiveness_table,
        domains.reliability as domain_reliability,
        list_sort(list_distinct(list_concat(
            domains.flags,
            needs.flags,
            if(estimates.abortion_source::varchar in ('none', methods.abortion), needs.abortion_flags, []),
            [
                {% for index in determinants().values() %}
                    if(estimates.{{ index }} is null, '{{ index }}_unknown', null),
                {% endfor %}
                {{ flags_of_caps('estimates') }},
                if(estimates.is_effectiveness_assumed, 'effectiveness_assumed', null),
                if(estimates.is_floored, 'cc_age_floored', null),
                {{ flag_of_abortion('estimates') }},
                if(
                    needs.has_reported_abortions and estimates.abortion_source not in ('reported', 'supplied'),
                    'reported_abortion_not_used',
                    null
                ),
                if(
                    methods.is_own and methods.abortion not in ('supplied', 'published')
                    and estimates.abortion_source = 'supplied',
                    'abortion_source_overridden',
                    null
                ),
                if(
                    domains.clusters > 1 and estimates.tfr_predicted is not null and estimates.tfr_predicted_se is null,
                    'se_unknown',
                    null
                )
            ]
        ))) as flags
    from estimates
    inner join {{ ref('domain_quality') }} as domains on estimates.domain_id = domains.domain_id
    inner join {{ ref('stg_methods') }} as methods on estimates.method_id = methods.method_id
    left join {{ ref('survey_methods') }} as needs
        on domains.survey_id = needs.survey_id and estimates.method_id = needs.method_id
)

select
    * exclude (domain_reliability),
    {{ worst_of(['domain_reliability', mark_for_flags('flags')]) }} as reliability
from flagged
