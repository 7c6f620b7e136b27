-- One row per domain, replicate and way of counting users: their share, that share weighted by effectiveness, and
-- the part of it that overlaps with the postpartum period. The 2015 model has them by age too.
{{ by_survey('replicates', is_scratch=true) }}
{% set shares = {'users': mean_of('users'), 'effective': mean_of('effective'), 'overlapping': mean_of('overlapping')} %}

-- Ways that differ only in their effectiveness count the same women, and so are one group.
with ways as (
    select
        *,
        model = 'bongaarts_2015' as is_by_age,
        min(use_id) over (
            partition by survey_id, users_among, overlap, exposes_amenorrheic, has_contraception, is_variation
        ) as group_id
    from {{ ref('survey_methods') }}
    where method_id = use_id and (has_contraception or not is_variation)
),

-- Clusters are told apart only for errors, which a variation lacks, and ages only for the 2015 model.
members as not materialized (
    select
        women.profile_id,
        women.sample_weight,
        women.is_using,
        women.contraceptive_code,
        ways.survey_id,
        ways.group_id,
        if(ways.is_variation, null, women.cluster_id) as cluster_id,
        if(ways.is_by_age, {{ five_year_group('women.age_years') }}, 15) as age,
        case ways.overlap
            when 'amenorrheic' then women.is_amenorrheic
            when 'insusceptible' then women.is_insusceptible
            else false
        end as overlaps_with_postpartum
    from {{ ref('women') }} as women
    inner join ways on women.survey_id = ways.survey_id and ways.has_contraception and ways.use_id = ways.group_id
    where women.age_years <= 49 and is_using is not null and overlaps_with_postpartum is not null and case
        when ways.users_among = 'married' then women.is_married
        when ways.users_among = 'active_fecund' then women.is_active and women.is_fecund
        when ways.exposes_amenorrheic then {{ any_of(['is_exposed', 'is_amenorrheic']) }}
        else women.is_exposed
    end
),

alike as not materialized (
    select
        * exclude (sample_weight),
        sum(sample_weight) as sample_weight
    from members
    group by all
),

counted as not materialized (
    select
        alike.*,
        ways.use_id,
        {{ no_factors() }},
        alike.is_using::integer as users,
        coalesce(tables.effectiveness, 0) as effective,
        alike.overlaps_with_postpartum::integer * if(ways.overlap_by = 'head', users, effective) as overlapping
    from alike
    inner join ways on alike.survey_id = ways.survey_id and alike.group_id = ways.group_id
    left join {{ ref('method_effectiveness') }} as tables
        on
            ways.survey_id = tables.survey_id and ways.effectiveness = tables.table_name
            and alike.contraceptive_code = tables.contraceptive_code
),

sums as (
    {{ shares_by_replicate(
        'counted', shares, by=('age', ages()), key='use_id', keys='ways', has_errors='not is_variation'
    ) }}
)

select
    {% for name in shares %}
        {{ ratio(over_ages(name ~ '_count_'), over_ages('users_base_')) }} as {{ name }},
        if(ways.is_by_age, sums.{{ name }}, null) as {{ name }}_by_age,
    {% endfor %}
    sums.survey_id,
    sums.domain_id,
    sums.replicate,
    sums.use_id
from sums
inner join ways on sums.survey_id = ways.survey_id and sums.use_id = ways.use_id
