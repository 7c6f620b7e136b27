-- One row per domain and `part` of its figures that could give a respondent away. macros/sharing.sql says which
-- parts each mart rests on. Counts are unweighted, and published tables hide nothing.
{{ config(group='build') }}

with limits as (
    select
        {{ constant('fewest_in_subgroup') }} as in_subgroup,
        {{ constant('fewest_in_cell') }} as in_cell
),

judged as (
    select
        domains.domain_id,
        domains.survey_id,
        domains.dimension,
        domains.category,
        domains.women,
        -- A file that names no clusters counts as one, though it is not.
        if(samples.has_clusters, domains.clusters, 2) as clusters,
        coalesce(prevalence.cases, 0) as married,
        domains.women < limits.in_subgroup or (samples.has_clusters and domains.clusters = 1) as is_tiny,
        -- The indices would give the use of its few married women back.
        is_tiny or {{ are_few('married') }} as is_hidden,
        max(domains.women) over (partition by domains.survey_id)
        - sum(domains.women) over (partition by domains.survey_id, domains.dimension) as women_in_none,
        limits.*
    from {{ ref('domain_quality') }} as domains
    inner join {{ ref('samples') }} as samples on domains.survey_id = samples.survey_id
    left join {{ ref('est_indicators') }} as prevalence
        on domains.domain_id = prevalence.domain_id and prevalence.measure = 'cpr_married'
    cross join limits
),

-- The total less the others gives the pool of the hidden subgroups. If that pool could not be shown as a subgroup,
-- the next smallest joins it.
subgroups as (
    select
        *,
        sum(women) filter (where is_tiny) over own < in_subgroup
        or max(clusters) filter (where is_tiny) over own = 1
        or {{ are_few('sum(married) filter (where is_hidden) over own') }} as is_pool_small,
        is_tiny or coalesce(
            is_pool_small and row_number() over (own order by is_hidden, married = 0, women, category) = 1, false
        ) as hides_all,
        hides_all or is_hidden as hides_indices,
        bool_or(is_hidden) over own or women_in_none between 1 and in_subgroup - 1 as hides_rest,
        bool_or({{ are_few('women') }}) over own or {{ are_few('women_in_none') }} as rounds_counts
    from judged
    window own as (partition by survey_id, dimension)
),

ages as (
    select
        ages.*,
        age_groups.age_group,
        limits.in_cell,
        {{ are_few('ages.women') }} or {{ are_few('ages.women_behind_rate') }}
        or (coalesce(ages.women, 0) = 0 and ages.women_behind_rate > 0) is true as is_thin,
        -- The TFR less the other rates would give a lone blank back, so the next smallest goes too.
        is_thin or (
            count(ages.women_behind_rate) filter (where is_thin) over own = 1 and ages.women_behind_rate is not null
            and row_number() over (own order by is_thin, ages.women_behind_rate nulls last, ages.age) = 1
        ) as is_blank,
        is_blank or {{ are_few('exposed_cases') }} or {{ are_few('exposed_using_cases') }} as hides_indices
    from {{ ref('est_ages') }} as ages
    inner join {{ ref('age_groups') }} as age_groups on ages.age = age_groups.age
    cross join limits
    window own as (partition by ages.domain_id)
),

parts as (
    select
        domain_id,
        unnest([
            if(hides_all, 'all', null),
            if(hides_indices, 'indices', null),
            if(hides_indices, 'variations', null),
            if(rounds_counts, 'exact counts', null)
        ]) as part
    from subgroups
    union all
    select
        domain_id,
        unnest([
            if(is_blank, 'age ', null),
            if({{ are_few('married_cases') }}, 'married ', null),
            if({{ are_few('exposed_cases') }}, 'exposed ', null),
            if({{ are_few('married_using_cases') }}, 'use ', null),
            if(hides_indices, 'indices ', null)
        ]) || age_group as part
    from ages
    union all
    -- A weighted sum over ages is one more equation in the blank ones.
    select
        domain_id,
        unnest([if(is_blank, 'mean_age_at_birth', null), if(hides_indices, 'indices weighting', null)]) as part
    from ages
    where women_behind_rate is not null
    union all
    select
        indicators.domain_id,
        indicators.measure as part
    from {{ ref('est_indicators') }} as indicators
    cross join limits
    where {{ are_few('indicators.cases') }}
    union all
    -- Bongaarts' timing moves a round's inputs towards those of the round before.
    select
        matches.to_domain_id as domain_id,
        'variations' as part
    from {{ ref('domain_matches') }} as matches
    inner join subgroups on matches.from_domain_id = subgroups.domain_id and subgroups.hides_indices
    inner join {{ ref('survey_intervals') }} as intervals
        on matches.from_survey_id = intervals.from_survey_id and matches.to_survey_id = intervals.to_survey_id
    where intervals.is_previous_round
    union all
    select
        scenarios.domain_id,
        'scenario ' || scenarios.scenario as part
    from {{ ref('scenario_domains') }} as scenarios
    inner join subgroups on scenarios.like_domain_id = subgroups.domain_id and subgroups.hides_indices
),

-- A comparison names a category as its later survey spells it.
spellings as (
    select
        domain_id,
        category
    from subgroups
    union distinct
    select
        matches.from_domain_id as domain_id,
        later.category
    from {{ ref('domain_matches') }} as matches
    inner join subgroups as later on matches.to_domain_id = later.domain_id
)

select
    subgroups.survey_id,
    subgroups.dimension,
    spellings.category,
    parts.part
from parts
inner join subgroups on parts.domain_id = subgroups.domain_id
inner join spellings on parts.domain_id = spellings.domain_id
where parts.part is not null
union distinct
-- The women in no category, where they are few, or where a hidden subgroup may be among them.
select
    survey_id,
    dimension,
    'rest' as category,
    'rest' as part
from subgroups
where hides_rest
