-- One row per domain and measure: its estimate and error, and its unweighted women, births or woman-years.
{{ by_survey('results') }}

with measures as not materialized (
    select
        shares.* exclude (survey_id, married_women, unmet_need, counts),
        durations.* exclude (survey_id, domain_id, replicate, counts),
        births.* exclude (survey_id, domain_id, replicate, asfr, tfr, counts),
        families.* exclude (survey_id, domain_id, replicate, counts),
        ages.tfr,
        ages.tmfr,
        abortions.total_rate as reported_tar,
        wanted.total_rate as wanted_tfr
    from {{ ref('int_shares') }} as shares
    inner join {{ ref('int_durations') }} as durations
        on shares.domain_id = durations.domain_id and shares.replicate = durations.replicate
    inner join {{ ref('int_ages') }} as ages on shares.domain_id = ages.domain_id and shares.replicate = ages.replicate
    left join {{ ref('int_births') }} as births
        on shares.domain_id = births.domain_id and shares.replicate = births.replicate
    left join {{ ref('int_family_building') }} as families
        on shares.domain_id = families.domain_id and shares.replicate = families.replicate
    left join {{ ref('int_rates') }} as abortions
        on abortions.rate_id = -1 and shares.domain_id = abortions.domain_id and shares.replicate = abortions.replicate
    left join {{ ref('int_rates') }} as wanted
        on wanted.rate_id = -2 and shares.domain_id = wanted.domain_id and shares.replicate = wanted.replicate
),

figures as not materialized (
    select * from measures
    unpivot include nulls (estimate for measure in (columns(* exclude (domain_id, replicate))))
),

of_women as (
    {{ jackknife('figures', ['domain_id', 'measure'], ['estimate']) }}
),

bases as (
    select
        survey_id,
        domain_id,
        unnest(case
            when measure = 'births'
                then {{ ['tfr', 'tmfr', 'mean_age_at_birth', 'mean_age_at_first_birth'] + birth_orders() | list }}
            when measure = 'abortions' then ['reported_tar']
            when measure = 'wanted_births' then ['wanted_tfr']
            when measure in {{ postpartum_states() | list }} then ['mean_' || measure, 'median_' || measure]
            when measure like 'no_next_birth%' then [measure, 'stopping']
            else [measure]
        end) as indicator,
        round(sum(cases) / if(measure in ('births', 'abortions', 'wanted_births'), 12, 1))::integer as cases
    from {{ ref('est_counts') }}
    where age is null or measure in ('births', 'abortions', 'wanted_births')
    group by survey_id, domain_id, measure
),

of_tables as (
    select
        inputs.survey_id,
        inputs.domain_id,
        unnest(['tfr', 'tmfr', 'cpr_married']) as measure,
        unnest([
            arg_min(inputs.tfr, inputs.row_number),
            arg_min(inputs.tmfr, inputs.row_number) filter (where methods.model = 'bongaarts_1978'),
            arg_min(inputs.u, inputs.row_number) filter (where methods.model = 'bongaarts_1978')
        ]) as estimate
    from {{ ref('int_inputs_from_tables') }} as inputs
    inner join {{ ref('stg_methods') }} as methods on inputs.method_id = methods.method_id
    group by inputs.survey_id, inputs.domain_id
),

every_figure as (
    select
        bases.survey_id,
        bases.domain_id,
        of_women.measure,
        of_women.estimate,
        of_women.estimate_se as se,
        min(bases.cases) as cases
    from bases
    inner join of_women on bases.domain_id = of_women.domain_id and bases.indicator = of_women.measure
    group by all
    union all by name
    select * from {{ ref('est_medians') }}
    union all by name
    select * from of_tables
    where estimate is not null
)

select
    figures.* exclude (estimate, se),
    {{ is_indicator_lost('listed') }} as is_lost,
    if(is_lost, null, figures.estimate) as estimate,
    if(is_lost, null, figures.se) as se
from every_figure as figures
inner join {{ ref('indicator_list') }} as listed on figures.measure = listed.indicator
left join {{ ref('selections') }} as selections on figures.domain_id = selections.domain_id
