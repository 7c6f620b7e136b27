-- One row per domain and variation of a method, where its inputs are there: the indices that it gives.
{{ by_survey('results') }}

with whole as materialized (
    select * from {{ ref('int_indices') }}
    where replicate = 0
)

select
    varied.survey_id,
    varied.domain_id,
    varied.method_id,
    methods.base_id,
    base.method,
    methods.assumption,
    methods.choice,
    methods.effectiveness,
    varied.{{ determinants().values() | join(', varied.') }},
    {% for index in determinants().values() %}
        varied.uncapped_{{ index }},
    {% endfor %}
    varied.tfr_predicted,
    varied.tar,
    varied.abortion_source::varchar as abortion_source,
    varied.postpartum_source,
    list_sort(list_distinct(list_concat(domains.flags, needs.flags, [
        {{ flags_of_caps('varied') }}, {{ flag_of_abortion('varied') }}
    ]))) as flags,
    {{ worst_of(['domains.reliability', mark_for_flags('needs.flags')]) }} as reliability
from whole as varied
inner join {{ ref('stg_variations') }} as methods on varied.method_id = methods.method_id
inner join {{ ref('stg_methods') }} as base on methods.base_id = base.method_id
inner join {{ ref('domain_quality') }} as domains on varied.domain_id = domains.domain_id
left join {{ ref('survey_methods') }} as needs
    on varied.survey_id = needs.survey_id and varied.method_id = needs.method_id
semi join whole as own on varied.domain_id = own.domain_id and methods.base_id = own.method_id
where case methods.assumption
    when 'effectiveness' then varied.cc
    when 'postpartum' then varied.ci
    when 'abortion' then if(methods.choice = 'none' or varied.tar is not null, varied.ca, null)
    else coalesce(varied.cm, varied.cc)
end is not null
