-- One row per domain, replicate and way of counting users: their share, that share weighted by effectiveness, and
-- the part of it that overlaps with the postpartum period. The 2015 model has them by age too.
{{ by_survey('replicates', is_scratch=true) }}
{% set shares = {
    'users': dict(share('is_using'), base='1'),
    'effective': dict(share('effectiveness'), base='1'),
    'overlapping': dict(share("overlaps_with_postpartum * if(is_by_head, is_using::integer, effectiveness)"), base='1')
} %}

with ways as (
    select
        *,
        overlap_by = 'head' as is_by_head,
        model = 'bongaarts_2015' as is_by_age
    from {{ ref('survey_methods') }}
    where method_id = use_id
),

effectiveness as (
    select
        ways.survey_id,
        ways.use_id,
        tables.contraceptive_code,
        tables.effectiveness
    from {{ ref('method_effectiveness') }} as tables
    inner join ways on tables.survey_id = ways.survey_id and tables.table_name = ways.effectiveness
),

counted as not materialized (
    select
        women.*,
        ways.use_id,
        ways.is_by_head,
        ways.is_by_age,
        {{ five_year_group('age_years') }} as age,
        coalesce(effectiveness.effectiveness, 0) as effectiveness,
        case ways.overlap
            when 'amenorrheic' then women.is_amenorrheic
            when 'insusceptible' then women.is_insusceptible
            else false
        end::integer as overlaps_with_postpartum
    from {{ ref('women') }} as women
    inner join ways on women.survey_id = ways.survey_id and ways.has_contraception
    left join effectiveness
        on
            women.survey_id = effectiveness.survey_id
            and ways.use_id = effectiveness.use_id
            and women.contraceptive_code = effectiveness.contraceptive_code
    where women.age_years <= 49 and is_using is not null and overlaps_with_postpartum is not null and case
        when ways.users_among = 'married' then women.is_married
        when ways.users_among = 'active_fecund' then women.is_active and not women.is_infecund
        when ways.exposes_amenorrheic then {{ any_of(['is_exposed', 'is_amenorrheic']) }}
        else women.is_exposed
    end
),

overall as (
    {{ shares_by_replicate(
        '(select * from counted where not is_by_age)', shares,
        key='use_id', keys='(select * from ways where not is_by_age)'
    ) }}
),

by_age as (
    {{ shares_by_replicate(
        '(select * from counted where is_by_age)', shares, by=('age', ages()),
        key='use_id', keys='(select * from ways where is_by_age)'
    ) }}
)

select
    survey_id,
    domain_id,
    replicate,
    use_id,
    {{ shares | join(', ') }}
from overall
union all by name
select
    {% for name in shares %}
        {{ ratio(over_ages(name ~ '_count_'), over_ages('users_base_')) }} as {{ name }},
        by_age.{{ name }} as {{ name }}_by_age,
    {% endfor %}
    survey_id,
    domain_id,
    replicate,
    use_id
from by_age
