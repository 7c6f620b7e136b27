-- One row per woman and variable that one of the user's own dimensions is made from, or that marks a subsample.
{{ batched_view() }}

with wanted as (
    select distinct
        samples.survey_id,
        dimensions.variable
    from {{ ref('stg_samples') }} as samples
    cross join {{ setting_rows('dimensions') }} as dimensions
    where dimensions.variable is not null
    union distinct
    select
        survey_id,
        variable
    from {{ ref('stg_markers') }}
),

standard as (
    select
        survey_id,
        row_number,
        columns('^(v00[^05]|v0[1-9]|v[1-9]|b[567]_|m[468])')
    from {{ source('raw', 'women') }}
    where survey_id in (select wanted.survey_id from wanted)
),

codes as (
    select
        survey_id,
        row_number,
        variable,
        code
    from standard
    unpivot (code for variable in (columns(* exclude (survey_id, row_number))))
    union all
    select
        survey_id,
        row_number,
        variable,
        code
    from {{ source('raw', 'extra_values') }}
)

select codes.*
from codes
inner join wanted on codes.survey_id = wanted.survey_id and codes.variable = wanted.variable
where codes.code is not null
