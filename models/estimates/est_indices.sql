-- One row per domain and method: the indices and their effects with their errors, and every flag that applies.
{{ by_survey('results') }}
{% set measures = index_measures() + ['u', 'e', 'i', 'tar'] %}
{% for determinant in determinants() %}
    {% do measures.extend([determinant ~ '_reduction', determinant ~ '_births', determinant ~ '_share']) %}
{% endfor %}

with estimates as (
    {{ jackknife(ref('int_effects'), ['domain_id', 'method_id'], measures) }}
),

-- The determinants of which a survey asked anything.
asked as (
    select
        survey_id,
        bool_or(is_present and fact in ('is_married', 'had_recent_sex')) as exposure,
        bool_or(is_present and fact = 'is_using') as contraception,
        bool_or(is_present and fact in ('is_amenorrheic_since_last_birth', 'is_breastfeeding')) as postpartum,
        true as abortion,
        true as sterility
    from {{ ref('coverage') }}
    group by survey_id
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
        ))) as flags,
        -- noqa: disable=LT02
        {% for determinant, index in determinants().items() %}
            case
                {% if determinant == 'sterility' %}
                    when methods.sterility = 'none' and coalesce(estimates.cs, 1) = 1 then 'not_in_model'
                {% elif determinant == 'abortion' %}
                    when estimates.abortion_source = 'none' and needs.has_reported_abortions then 'reported_not_used'
                    when estimates.abortion_source = 'none'
                        then if(domains.source = 'summary', 'not_in_table', 'not_measured')
                    when
                        estimates.ca is not null and methods.abortion in ('residual', 'westoff')
                        and estimates.abortion_source != 'supplied'
                        then 'from_tfr'
                {% endif %}
                when estimates.{{ index }} is not null then 'measured'
                when domains.source = 'summary' then 'not_in_table'
                when not asked.{{ determinant }} then 'not_measured'
                when
                    count(estimates.{{ index }}) over (partition by domains.survey_id, estimates.method_id) > 0
                    or regexp_matches(domains.flags::varchar, 'filtered|selected')
                    then 'not_for_these_women'
                else 'lacks_inputs'
            end as {{ determinant }}_status{{ ',' if not loop.last }}
        {% endfor %}
    -- noqa: enable=LT02
    from estimates
    inner join {{ ref('domain_quality') }} as domains on estimates.domain_id = domains.domain_id
    inner join {{ ref('stg_methods') }} as methods on estimates.method_id = methods.method_id
    left join {{ ref('survey_methods') }} as needs
        on domains.survey_id = needs.survey_id and estimates.method_id = needs.method_id
    left join asked on domains.survey_id = asked.survey_id
)

select
    * exclude (domain_reliability),
    {{ worst_of(['domain_reliability', mark_for_flags('flags')]) }} as reliability
from flagged
