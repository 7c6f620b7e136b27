select
    surveys.survey_id,
    surveys.country,
    surveys.survey_year,
    if(lists.is_owned, lists.asset, lists.asset || '=' || loadings.code) as asset,
    loadings.variable,
    if(lists.is_owned, null, labels.label) as label,
    loadings.loading,
    loadings.points,
    loadings.share_of_households,
    lists.group_name as asset_group
from {{ ref('stg_asset_points') }} as loadings
inner join {{ ref('stg_surveys') }} as surveys on loadings.survey_id = surveys.survey_id
inner join {{ ref('stg_asset_lists') }} as lists
    on loadings.survey_id = lists.survey_id and loadings.variable = lists.variable
left join {{ source('raw', 'value_labels') }} as labels
    on loadings.survey_id = labels.survey_id and loadings.variable = labels.variable and loadings.code = labels.code
