-- The two surveys are independent samples, so their variances add.
with changes as (
    select
        pairs.to_survey_id as survey_id,
        'time' as comparison,
        pairs.from_domain_id,
        pairs.to_domain_id,
        one.measure as indicator,
        one.estimate as from_estimate,
        other.estimate as to_estimate,
        other.estimate - one.estimate as change,
        {{ error_of_difference('one.se', 'other.se') }} as change_se,
        least(one.cases, other.cases) as cases
    from {{ ref('domain_pairs') }} as pairs
    inner join {{ ref('est_indicators') }} as one on pairs.from_domain_id = one.domain_id
    inner join {{ ref('est_indicators') }} as other
        on pairs.to_domain_id = other.domain_id and one.measure = other.measure
    where one.measure in {{ family_building() }} and change is not null
)

select
    {{ comparison_key() }},
    described.indicator,
    listed.unit,
    from_estimate,
    to_estimate,
    change,
    change_se,
    {{ p_value('change', 'change_se', 'freedom') }} as p_value,
    t_95,
    {{ worst_of(['reliability', mark_for('cases', 'cases')]) }} as reliability,
    flags,
    {{ is_significant('change', 'change_se', 't_95') }} as is_significant
from ({{ described_comparisons('changes') }}) as described
inner join {{ ref('indicator_list') }} as listed on described.indicator = listed.indicator
