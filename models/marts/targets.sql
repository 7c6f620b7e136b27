-- A subgroup that is at the target already needs no other prevalence than it has.
{% set is_there = 'estimates.tfr_now <= estimates.target_tfr' %}

select
    {{ domain_columns() }},
    indices.method,
    estimates.target_tfr,
    estimates.tfr_now,
    estimates.cpr_now,
    estimates.cpr_now_se,
    if({{ is_there }}, estimates.cpr_now, estimates.cpr_needed) as cpr_needed,
    if({{ is_there }}, estimates.cpr_now_se, estimates.cpr_needed_se) as cpr_needed_se,
    coalesce({{ is_there }}, false) or estimates.cpr_needed between 0 and 1 as is_attainable,
    indices.reliability,
    {{ flag_text("indices.flags || [if(" ~ is_there ~ ", 'already_at_target', null)]") }} as flags,
    domains.t_95,
    {{ setting('target_tfr') }} is not null as is_set
from {{ ref('est_targets') }} as estimates
inner join {{ ref('domain_quality') }} as domains on estimates.domain_id = domains.domain_id
inner join {{ ref('est_indices') }} as indices
    on estimates.domain_id = indices.domain_id and estimates.method_id = indices.method_id
