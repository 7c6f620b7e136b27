-- One row per woman, from any source, in the columns of the input layer (facts.women describes them).
-- A fact is null where she was not asked. A woman who was asked and gave no answer counts as no, as in DHS reports.
{{ batched_view() }}

with women as (
    select * from {{ ref('stg_dhs_women') }}
    union all by name
    select * from {{ ref('stg_mapped_women') }}
),

placed as (
    select
        survey_id,
        dimension,
        category,
        unnest(clusters) as cluster
    from {{ ref('stg_districts') }}
),

answers as (
    select
        codes.survey_id,
        codes.row_number,
        categories.dimension,
        categories.category
    from {{ ref('stg_own_codes') }} as codes
    inner join {{ ref('stg_categories') }} as categories
        on
            codes.survey_id = categories.survey_id
            and codes.variable = categories.variable
            and codes.code = categories.code
    where categories.dimension != 'region'
    union all
    select
        recodes.survey_id,
        recodes.row_number,
        placed.dimension,
        placed.category
    from {{ source('raw', 'women') }} as recodes
    inner join placed on recodes.survey_id = placed.survey_id and recodes.v001 = placed.cluster
),

own_categories as (
    select
        survey_id,
        row_number,
        list_sort(list({ 'dimension': dimension, 'category': category })) as categories
    from answers
    group by all
)

select
    women.*,
    coalesce(own_categories.categories, []) as own_categories
from women
left join own_categories on women.survey_id = own_categories.survey_id and women.woman_id = own_categories.row_number
