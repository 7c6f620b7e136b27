select
    {{ domain_columns() }},
    varied.method,
    varied.assumption,
    varied.choice,
    varied.{{ determinants().values() | join(', varied.') }},
    varied.tfr_predicted,
    varied.tar,
    varied.reliability,
    {{ flag_text('varied.flags') }} as flags
from {{ ref('est_sensitivity') }} as varied
inner join {{ ref('domains') }} as domains on varied.domain_id = domains.domain_id
