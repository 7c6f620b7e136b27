-- One row per domain, replicate and way of counting users: their share, that share weighted by effectiveness, and
-- the part of it that overlaps with the postpartum period. The 2015 model has them by age too.
-- Variations differ only in their effectiveness, so their women are summed by contraceptive first.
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
        model = 'bongaarts_2015' as is_by_age,
        min(use_id) over (partition by survey_id, users_among, overlap, exposes_amenorrheic, is_variation) as group_id
    from {{ ref('survey_methods') }}
    where method_id = use_id and (has_contraception or not is_variation)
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

members as not materialized (
    select
        women.*,
        ways.use_id,
        ways.is_by_head,
        ways.is_by_age,
        ways.is_variation,
        {{ five_year_group('age_years') }} as age,
        case ways.overlap
            when 'amenorrheic' then women.is_amenorrheic
            when 'insusceptible' then women.is_insusceptible
            else false
        end::integer as overlaps_with_postpartum
    from {{ ref('women') }} as women
    inner join ways
        on
            women.survey_id = ways.survey_id and ways.has_contraception
            and (ways.use_id = ways.group_id or not ways.is_variation)
    where women.age_years <= 49 and is_using is not null and overlaps_with_postpartum is not null and case
        when ways.users_among = 'married' then women.is_married
        when ways.users_among = 'active_fecund' then women.is_active and women.is_fecund
        when ways.exposes_amenorrheic then {{ any_of(['is_exposed', 'is_amenorrheic']) }}
        else women.is_exposed
    end
),

by_profile as (
    select
        profile_id,
        use_id,
        age,
        is_using,
        contraceptive_code,
        overlaps_with_postpartum,
        sum(sample_weight) as sample_weight
    from members
    where is_variation
    group by all
),

by_domain as (
    select
        profiles.survey_id,
        profiles.domain_id,
        by_profile.* exclude (profile_id, sample_weight),
        sum(by_profile.sample_weight) as sample_weight
    from by_profile
    inner join {{ ref('profile_domains') }} as profiles on by_profile.profile_id = profiles.profile_id
    group by all
),

{% set sources = {
    'counted': '(select * from members where not is_variation)',
    'varied': '(select by_domain.* replace (ways.use_id as use_id), ways.is_by_head from by_domain inner join ways
        on by_domain.survey_id = ways.survey_id and by_domain.use_id = ways.group_id)'
} %}
{% for name, women in sources.items() %}
    {{ name }} as not materialized (
        select
            women.*,
            coalesce(effectiveness.effectiveness, 0) as effectiveness
        from {{ women }} as women
        left join effectiveness
            on
                women.survey_id = effectiveness.survey_id
                and women.use_id = effectiveness.use_id
                and women.contraceptive_code = effectiveness.contraceptive_code
    ),
{% endfor %}

varied_by_age as (
    select
        {% for name, one in shares.items() %}
            sum(sample_weight * {{ one.count }}) as {{ name }},
        {% endfor %}
        survey_id,
        domain_id,
        use_id,
        age,
        sum(sample_weight) as women
    from varied
    group by all
),

overall as (
    {{ shares_by_replicate(
        '(select * from counted where not is_by_age)', shares,
        key='use_id', keys='(select * from ways where not is_by_age and not is_variation)'
    ) }}
),

by_age as (
    {{ shares_by_replicate(
        '(select * from counted where is_by_age)', shares, by=('age', ages()),
        key='use_id', keys='(select * from ways where is_by_age and not is_variation)'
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
union all by name
select
    {% for name in shares %}
        sum({{ name }}) / sum(women) as {{ name }},
        [
            {% for age in ages() %}
                max(if(age = {{ age }}, {{ name }} / women, null)){{ ',' if not loop.last }}
            {% endfor %}
        ] as {{ name }}_by_age,
    {% endfor %}
    survey_id,
    domain_id,
    0 as replicate,
    use_id
from varied_by_age
group by survey_id, domain_id, use_id
