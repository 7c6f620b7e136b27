"""The fertility rates against the same rates counted afresh, from facts.births and month by month."""

from proxfert.checks.check import DOMAIN, gap, identity

_RECOUNTED = f"""
    with months as (select unnest(generate_series(1, max(rate_window_months))) as months_ago from marts.method_options),
    women as (
        select domain_id, age_months, sum(sample_weight * coalesce(
            case factor
                when 'residence' then all_women_factor_residence
                when 'region' then all_women_factor_region
                when 'education' then all_women_factor_education
                when 'wealth_quintile' then all_women_factor_wealth_quintile
            end,
            all_women_factor_total
        )) as women
        from facts.women join counts.profile_domains using (profile_id)
        where births_months_ago is not null group by all
    ),
    lives as (
        select age_months, (age_months - months_ago) // 60 * 5 as age, count(*) / 12 as years
        from (select distinct age_months from women), months group by all
    ),
    lived as (select domain_id, age, sum(women * years) as years from women join lives using (age_months) group by all),
    born as (
        select domain_id, age, sum(births) as births
        from (
            select profile_id, mother_age_years // 5 * 5 as age, sum(sample_weight) as births
            from facts.births semi join months using (months_ago) group by all
        )
        join counts.profile_domains using (profile_id) group by all
    )
    select {DOMAIN}, age_group, coalesce(births, 0) / years as recounted
    from lived left join born using (domain_id, age)
    join seeds.age_groups using (age) join counts.domains using (domain_id)
    join facts.samples using (survey_id) where age <= oldest_age
"""
# A rate that is withheld is null in every mart, and is not compared.
CHECK = identity(
    "tfr_is_sum_of_asfrs",
    f"""
    with rates as materialized ({_RECOUNTED}),
    published as (
        select {DOMAIN}, null as method, estimate as tfr from marts.indicators where indicator = 'tfr'
        union all
        select {DOMAIN}, method, tfr_observed from marts.indices
    ),
    given as (from published qualify count(tfr) over (partition by {DOMAIN}) > 0)
    select {DOMAIN}, method, 'The TFR' as subject, {gap("tfr", "total")}
    from given left join (select {DOMAIN}, 5 * sum(recounted) as total from rates group by all) using ({DOMAIN})
    where survey_id in (select survey_id from facts.samples)
    union all
    select {DOMAIN}, null, 'The rate at ' || age_group, {gap("asfr", "recounted")}
    from marts.age_specific left join rates using ({DOMAIN}, age_group) where asfr is not null
    """,
    "{subject} differs from a fresh count of births and woman-years",
)
