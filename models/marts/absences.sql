-- Why a domain is in no comparison with another survey, or has no gap.
with sides as (
    select
        from_survey_id,
        to_survey_id,
        unnest([from_survey_id, to_survey_id]) as survey_id,
        unnest([to_survey_id, from_survey_id]) as other_survey_id
    from {{ ref('stg_pairs') }}
),

{% for name, model in {'matched': 'domain_matches', 'compared': 'domain_pairs'}.items() %}
    {{ name }} as (
        select
            unnest([from_domain_id, to_domain_id]) as domain_id,
            unnest([to_survey_id, from_survey_id]) as other_survey_id
        from {{ ref(model) }}
    ),
{% endfor %}

dimensions as (
    select distinct
        survey_id,
        dimension
    from {{ ref('domains') }}
)

select
    {{ domain_columns() }},
    'time' as comparison,
    sides.from_survey_id,
    sides.to_survey_id,
    case
        when dimensions.dimension is null then 'dimension_absent'
        when matched.domain_id is null then 'unmatched'
        else 'borders_may_differ'
    end as reason
from sides
inner join {{ ref('domains') }} as domains on sides.survey_id = domains.survey_id
anti join compared on domains.domain_id = compared.domain_id and sides.other_survey_id = compared.other_survey_id
left join matched on domains.domain_id = matched.domain_id and sides.other_survey_id = matched.other_survey_id
left join dimensions on sides.other_survey_id = dimensions.survey_id and domains.dimension = dimensions.dimension
union all
select
    {{ domain_columns() }},
    'gap' as comparison,
    domains.survey_id as from_survey_id,
    domains.survey_id as to_survey_id,
    'is_reference' as reason
from {{ ref('reference_domains') }} as chosen
inner join {{ ref('domains') }} as domains on chosen.domain_id = domains.domain_id
where domains.dimension != 'total'
