-- One row per woman whose assets are known. Households with one score stay together, in the third that holds
-- the middle of their weight. Points are added as decimals, so equal assets give equal scores.
{{ by_survey('facts') }}

with households as (
    select * from {{ ref('stg_households') }}
),

answers as (
    select *
    from households
    unpivot (code for variable in (columns(* exclude (survey_id, household, sample_weight))))
),

points as (
    select
        answers.survey_id,
        answers.household,
        sum(loadings.points::decimal(18, 10)) as score
    from answers
    inner join {{ ref('stg_asset_points') }} as loadings
        on
            answers.survey_id = loadings.survey_id
            and answers.variable = loadings.variable
            and answers.code = loadings.code
    group by all
),

scores as (
    select
        households.survey_id,
        households.household,
        households.sample_weight,
        coalesce(points.score, 0)::double as score
    from households
    left join points on households.survey_id = points.survey_id and households.household = points.household
    where households.survey_id in (select loadings.survey_id from {{ ref('stg_asset_points') }} as loadings)
),

weights as (
    select
        survey_id,
        score,
        sum(sample_weight) as weight
    from scores
    group by all
),

ranks as (
    select
        survey_id,
        score,
        (sum(weight) over (partition by survey_id order by score) - weight / 2)
        / sum(weight) over (partition by survey_id) as midpoint
    from weights
)

select
    scores.survey_id,
    links.row_number,
    categories.category as asset_tercile
from scores
inner join ranks on scores.survey_id = ranks.survey_id and scores.score = ranks.score
inner join {{ ref('stg_household_links') }} as links
    on scores.survey_id = links.survey_id and scores.household = links.household
inner join {{ ref('categories') }} as categories
    on categories.dimension = 'asset_tercile' and 1 + floor(round(3 * ranks.midpoint, 9)) = categories.category_code
