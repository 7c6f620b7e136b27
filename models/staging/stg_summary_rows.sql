-- One row per row of a summary table. Categories are numbered as they first appear in the table.
with listed as (
    select
        summary_rows.*,
        min(summary_rows.row_number) over (
            partition by surveys.series, summary_rows.dimension, summary_rows.category
        ) as first_row,
        surveys.series
    from {{ source('raw', 'summary_rows') }} as summary_rows
    inner join {{ ref('stg_surveys') }} as surveys on summary_rows.survey_id = surveys.survey_id
),

numbered as (
    select
        * exclude (series, first_row, cpr_percent, mcpr_percent, ever_breastfed_percent),
        if(dimension = 'total', 0, dense_rank() over (partition by series, dimension order by first_row))
            as category_code,
        cpr_percent / 100 as cpr,
        mcpr_percent / 100 as mcpr,
        ever_breastfed_percent / 100 as ever_breastfed
    from listed
)

select
    *,
    {{ domain_id('numbered') }} as domain_id
from numbered
