-- One row per domain, replicate and method of the 2015 model, over all ages. Cc is a mean of Cc(a): by fixed
-- fecundity, over the ages at which any woman is exposed; or by the natural fertility that the survey implies.
{{ by_survey('replicates', is_scratch=true) }}

select
    any_value(survey_id) as survey_id,
    domain_id,
    replicate,
    method_id,
    {{ total_rate('exposed_fertility') }} as exposed_tfr,
    case any_value(age_weights)
        when 'fecundity' then {{ ratio('sum(fecundity_weight * cc)', 'sum(fecundity_weight)') }}
        when 'implied' then {{ ratio('sum(exposed_fertility)', 'sum(exposed_fertility / cc)') }}
    end as cc,
    bool_or(is_floored) as is_floored
from {{ ref('int_age_contraception') }}
group by domain_id, replicate, method_id
