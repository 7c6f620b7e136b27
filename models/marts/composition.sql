-- `rest` and `all` have the marks of the nation, and any flag that tells against the dimension as a whole.
with pairs as (
    select
        pairs.*,
        {{ worst_of(['one.reliability', 'other.reliability']) }} as reliability,
        one.flags || other.flags || [if(doubted.survey_id is null, null, 'birth_histories_disagree')] as flags,
        {{ t_95_of(['one', 'other']) }} as t_95,
        one.survey_year as from_year,
        other.survey_year,
        other.country,
        other.category_code,
        other.category
    from {{ ref('domain_pairs') }} as pairs
    inner join {{ ref('domain_quality') }} as one on pairs.from_domain_id = one.domain_id
    inner join {{ ref('domain_quality') }} as other on pairs.to_domain_id = other.domain_id
    left join {{ doubted_pairs() }} as doubted
        on pairs.from_survey_id = doubted.from_survey_id and pairs.to_survey_id = doubted.survey_id
),

dimensions as (
    select
        from_survey_id,
        to_survey_id,
        dimension,
        list_intersect(flatten(list(flags)), ['factor_borrowed']) as flags
    from pairs
    group by all
)

select
    parts.from_survey_id,
    parts.survey_id as to_survey_id,
    nations.country,
    nations.from_year,
    nations.survey_year,
    parts.dimension,
    own.category_code,
    case parts.category_id when -1 then 'rest' when -2 then 'all' else own.category end as category,
    parts.composition as composition_births,
    parts.composition_se as composition_births_se,
    parts.rates as rate_births,
    parts.rates_se as rate_births_se,
    coalesce(own.reliability, nations.reliability) as reliability,
    {{ flag_text('coalesce(own.flags, nations.flags || dimensions.flags)') }} as flags,
    nations.t_95,
    parts.category_id = -2 as is_total
from {{ ref('est_composition') }} as parts
inner join pairs as nations
    on
        parts.from_survey_id = nations.from_survey_id
        and parts.survey_id = nations.to_survey_id
        and nations.dimension = 'total'
inner join dimensions
    on
        parts.from_survey_id = dimensions.from_survey_id
        and parts.survey_id = dimensions.to_survey_id
        and parts.dimension = dimensions.dimension
left join pairs as own on parts.from_survey_id = own.from_survey_id and parts.category_id = own.to_domain_id
