select
    * exclude (method_id, is_built, overlap_by, exposes_amenorrheic, age_weights),
    {{ rate_window_months() }} as rate_window_months,
    overlap_by,
    exposes_amenorrheic,
    age_weights,
    {{ setting('standard_errors') }} as standard_errors
from {{ ref('stg_methods') }}
