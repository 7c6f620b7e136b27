select
    * exclude (method_id, is_built, is_own, overlap_by, exposes_amenorrheic, age_weights),
    {{ rate_window_months() }} as rate_window_months,
    overlap_by,
    exposes_amenorrheic,
    age_weights,
    {{ setting('standard_errors') }} as standard_errors,
    array_to_string({{ setting('fecundity_adjustment') }}, ', ') as fecundity_adjustment,
    case when is_own then 'own' when method = model then 'general' else 'study' end as kind
from {{ ref('stg_methods') }}
