-- One row per survey and dimension: the category against which the gaps are measured. It has one name in all of a
-- country's rounds: the one in the settings, or else the first of the latest survey that the most rounds have, and
-- that is large enough to show in all of them.
with domains as (
    select
        domains.*,
        coalesce(domains.match_name, domains.domain_id::varchar) as name_in_all,
        count(*) over (partition by domains.series, domains.dimension, name_in_all) as rounds_with_it,  -- noqa: RF03
        exists(
            select 1 from {{ setting_rows('reference_categories') }} as named
            where {{ is_named('domains', 'named.dimension', 'named.category') }}
        ) as is_named,
        dense_rank() over (partition by domains.series order by domains.survey_year desc, domains.survey_id desc)
            as surveys_ago,
        domains.reliability = 'low' or hidden.part is not null as is_too_small
    from {{ ref('domain_quality') }} as domains
    left join {{ ref('hidden') }} as hidden
        on
            domains.survey_id = hidden.survey_id
            and domains.dimension = hidden.dimension
            and domains.category = hidden.category
            and hidden.part = 'indices'
),

-- The settings may name it by its code, or by the label of one round. The latest round's choice then counts.
ranked as (
    select
        *,
        min(if(is_named, surveys_ago, null)) over alike as named_ago,
        bool_or(is_too_small is true) over alike as is_ever_too_small,
        min([surveys_ago, category_code]) over alike as latest_place
    from domains
    window alike as (partition by series, dimension, name_in_all)
)

select distinct on (survey_id, dimension)
    survey_id,
    dimension,
    domain_id,
    named_ago is not null as is_named
from ranked
order by named_ago asc nulls last, rounds_with_it desc, is_ever_too_small asc, latest_place asc
