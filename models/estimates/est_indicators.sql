-- One row per domain and measure: its estimate and error, and the counts behind it.
{{ stored_by_survey('estimates') }}

with measures as not materialized (
    select *
    from (select
        domain_id,
        replicate,
        columns('^(tfr|tmfr|reported_tar|(mean|median)_({{ postpartum_states() | join("|") }}))$')
    from {{ ref('int_measures') }})
    unpivot include nulls (estimate for measure in (columns(* exclude (domain_id, replicate))))
),

shares as not materialized (
    {{ shares_by_replicate('measure in (select indicator from ' ~ ref('indicator_list') ~ ')') }}
),

figures as not materialized (
    select * from measures
    union all by name
    select * exclude (numerator, denominator) from shares
    union all by name
    select * from {{ ref('int_first_ages') }}
),

of_women as (
    {{ jackknife('figures', ['domain_id', 'measure'], ['estimate']) }}
),

-- Unweighted women, births or woman-years; and for a share, its weighted counts.
cases as (
    select
        domain_id,
        measure,
        cases,
        numerator,
        denominator
    from {{ ref('cluster_shares') }}
    where {{ is_being_built() }}
    union all by name
    select
        domain_id,
        measure,
        cases,
        youngest
    from {{ ref('cluster_first_ages') }}
    where {{ is_being_built() }}
    union all by name
    select
        domain_id,
        unnest(if(event = 'births', ['tfr', 'tmfr'], ['reported_tar'])) as measure,
        sum(unweighted_months) / 12 as cases
    from {{ ref('cluster_rates') }}
    where event != 'terminations' and {{ is_being_built() }}
    group by domain_id, event
    {% for state in postpartum_states() %}
        union all by name
        select
            domain_id,
            unnest(['mean_{{ state }}', 'median_{{ state }}']) as measure,
            sum({{ state }}_cases) as cases
        from {{ ref('cluster_births') }}
        where {{ is_being_built() }}
        group by domain_id
    {% endfor %}
),

bases as (
    select
        domain_id,
        measure,
        round(sum(cases))::integer as cases,
        sum(numerator) as numerator,
        sum(denominator) as denominator,
        min(youngest) as youngest
    from cases
    group by all
),

of_tables as (
    select
        inputs.domain_id,
        unnest(['tfr', 'tmfr', 'cpr_married']) as measure,
        unnest([
            arg_min(inputs.tfr, inputs.row_number),
            arg_min(inputs.tmfr, inputs.row_number) filter (where methods.model = 'bongaarts_1978'),
            arg_min(inputs.u, inputs.row_number) filter (where methods.model = 'bongaarts_1978')
        ]) as estimate
    from {{ ref('int_inputs_from_tables') }} as inputs
    inner join {{ ref('stg_methods') }} as methods on inputs.method_id = methods.method_id
    group by inputs.domain_id
),

estimates as (
    select
        bases.domain_id,
        bases.measure,
        0 as replicate,
        -- DHS omits a median age that the youngest women in its base have not all reached.
        if(of_women.estimate >= bases.youngest, null, of_women.estimate) as estimate,
        if(of_women.estimate >= bases.youngest, null, of_women.estimate_se) as se,
        bases.numerator,
        bases.denominator,
        bases.cases
    from bases
    left join of_women on bases.domain_id = of_women.domain_id and bases.measure = of_women.measure
    union all by name
    select * from of_tables
    where estimate is not null
)

{{ with_survey('estimates') }}
