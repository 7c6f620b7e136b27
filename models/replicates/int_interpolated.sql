-- One row per domain and method that is varied, in the shape of `int_inputs_from_women`, with Bongaarts' timing.
-- Births in the rate window were conceived some time before the interview, so each input is moved that far along
-- a straight line towards the previous round's. The ASFRs and abortion stay.
{{ by_survey('replicates', is_scratch=true, compares=true) }}

with steps as (
    select
        pairs.from_domain_id,
        pairs.to_domain_id,
        methods.base_id,
        methods.method_id,
        methods.model,
        methods.adjusts_teenagers,
        {{ constant('conception_lag_months') }} / intervals.months as k
    from {{ ref('domain_pairs') }} as pairs
    inner join {{ ref('survey_intervals') }} as intervals
        on pairs.from_survey_id = intervals.from_survey_id and pairs.to_survey_id = intervals.to_survey_id
    inner join {{ ref('stg_variations') }} as methods on methods.choice = 'interpolated' and methods.is_built
    where
        intervals.is_previous_round
        and intervals.months >= {{ constant('conception_lag_months') }}
        and round(intervals.months) <= {{ constant('longest_interval_months') }}
),

inputs as materialized (
    select
        *,
        coalesce(insusceptibility_months, {{ amenorrhea_from_breastfeeding('breastfeeding_months') }}) as i
    from {{ ref('int_inputs_from_women') }}
    where replicate = 0
),

schedules as materialized (
    select * from {{ ref('int_ages') }}
    where replicate = 0
),

exposure as materialized (
    select * from {{ ref('int_age_contraception') }}
    where replicate = 0
),

-- An age group that the previous round had no women in stays as it is.
by_age as (
    select
        now.* exclude (exposed_fertility, fecundity_weight, cc, uncapped_cc, is_floored) replace (
            steps.method_id as method_id,
            coalesce({{ interpolated('now.cm', 'earlier.cm') }}, now.cm) as cm,
            coalesce(
                {{ interpolated('now.protected', 'if(earlier.has_women, earlier.protected, null)') }}, now.protected
            )
                as protected
        )
    from exposure as now
    inner join steps on now.domain_id = steps.to_domain_id and now.method_id = steps.base_id
    inner join exposure as earlier
        on steps.from_domain_id = earlier.domain_id and steps.base_id = earlier.method_id and now.age = earlier.age
),

age_totals as (
    {{ totals_over_ages('(' ~ contraception_by_age('by_age') ~ ')') }}
),

married as (
    select
        steps.*,
        [
            coalesce({{ interpolated('share[1]', 'share[2]') }}, share[1])
            for share in list_zip(now.proportion_married, earlier.proportion_married)
        ] as proportion_married,
        now.asfr,
        list_count(now.proportion_married) > 0 and list_count(earlier.proportion_married) > 0 as has_marriage
    from steps
    inner join schedules as now on steps.to_domain_id = now.domain_id
    inner join schedules as earlier on steps.from_domain_id = earlier.domain_id
),

marital as (
    select
        *,
        {{ marital_totals() }}
    from (select
        *,
        {{ marital_fertility('asfr', 'proportion_married') }}
    from married)
)

select
    now.* exclude (i) replace (
        {% for input in ['given_cm', 'given_cs', 'protected'] %}
            {{ interpolated('now.' ~ input, 'earlier.' ~ input) }} as {{ input }},
        {% endfor %}
        steps.method_id as method_id,
        case
            when now.tmfr + earlier.tmfr is null then null
            when steps.model = 'bongaarts_2015' then if(earlier.given_cc is null, null, age_totals.exposed_tfr)
            when steps.model = 'bongaarts_1978' and steps.has_marriage
                then if(steps.adjusts_teenagers, steps.tmfr, steps.unadjusted_tmfr)
        end as tmfr,
        if(now.given_cc + earlier.given_cc is null, null, age_totals.cc) as given_cc,
        {{ interpolated('now.i', 'earlier.i') }} as insusceptibility_months,
        null::double as breastfeeding_months
    )
from inputs as now
inner join marital as steps on now.domain_id = steps.to_domain_id and now.method_id = steps.base_id
inner join inputs as earlier on steps.from_domain_id = earlier.domain_id and steps.base_id = earlier.method_id
left join age_totals on now.domain_id = age_totals.domain_id and steps.method_id = age_totals.method_id
where now.postpartum_source = earlier.postpartum_source
