-- One row per survey of women and method or variation to build, with the flags of the facts that it needs.
with needs as (
    select
        *,
        case
            when model = 'bongaarts_2015' then 'exposed'
            when model = 'stover_1998' and population = 'all' then 'active_fecund'
            else 'married'
        end as users_among,
        case model
            when 'bongaarts_2015' then ['is_exposed', if(exposes_amenorrheic, 'is_amenorrheic', null)]
            when 'stover_1998' then ['is_active', if(population = 'married', 'is_married', null)]
            else ['is_married']
        end as for_exposure,
        ['is_using', 'is_' || overlap] || case users_among
            when 'exposed' then for_exposure
            when 'active_fecund' then ['is_active', 'is_fecund']
            else ['is_married']
        end as for_contraception,
        case postpartum
            when 'breastfeeding' then ['is_breastfeeding']
            when 'breastfeeding_mix' then ['is_breastfeeding', 'has_breastfed_last_child']
            else ['is_amenorrheic_since_last_birth', 'is_abstaining_since_last_birth']
        end as for_postpartum,
        case sterility
            when 'infecund' then ['is_fecund']
            when 'older_nonusers' then ['has_never_used']
            else []
        end as for_sterility,
        case abortion
            when 'reported' then ['abortions']
            when 'last_termination'
                then ['last_termination', if(termination_under_months is null, null, 'last_termination_gestation')]
            when 'westoff' then ['is_exposed', 'is_using_modern', 'school_years']
            else []
        end as for_abortion,
        -- Methods that count users alike share one row of int_use, and so with abortions and int_rates.
        min(method_id) over (partition by users_among, effectiveness, overlap, overlap_by, exposes_amenorrheic)
            as use_id,
        case abortion when 'reported' then -1 when 'last_termination' then rows_of end::smallint as rate_id
    from {{ ref('stg_variations') }}
    where is_built
),

measured as (
    select distinct survey_id from {{ ref('measured_effectiveness') }}
),

vague as (
    select distinct
        tables.survey_id,
        tables.table_name
    from {{ ref('method_effectiveness') }} as tables
    inner join {{ ref('stg_samples') }} as samples on tables.survey_id = samples.survey_id
    where tables.is_mean and samples.lacks_most_kinds
),

absent as (
    select
        survey_id,
        coalesce(list(fact) filter (where not is_present), []) as facts
    from {{ ref('coverage') }}
    group by survey_id
)

select
    samples.survey_id,
    needs.*,
    not list_has_any(absent.facts, needs.for_exposure) as has_exposure,
    needs.effectiveness = 'measured' and measured.survey_id is null as lacks_table,
    vague.survey_id is not null as lacks_kinds,
    not list_has_any(absent.facts, needs.for_contraception) and not lacks_table and not lacks_kinds
        as has_contraception,
    not list_has_any(absent.facts, needs.for_abortion) as has_abortion,
    samples.has_reported_abortions,
    -- Without a question on abstinence, amenorrhea stands for insusceptibility.
    samples.has_amenorrhea_alone and ends_with(needs.postpartum, 'insusceptibility') as takes_amenorrhea,
    case
        when starts_with(needs.postpartum, 'breastfeeding') then 'median_breastfeeding'
        when takes_amenorrhea then replace(needs.postpartum, 'insusceptibility', 'amenorrhea')
        else needs.postpartum
    end as postpartum_measure,
    postpartum_measure || if(samples.postpartum_months < 36, '_to_' || samples.postpartum_months || '_months', '')
        as postpartum_source,
    list_sort(list_distinct(
        {{ flags_on(
            'needs.for_exposure || needs.for_contraception', 'samples.survey_id', "needs.users_among = 'married'"
        ) }}
        || [
            if(takes_amenorrhea and flag = 'missing_abstaining', 'abstinence_not_asked', flag)
            for flag in {{ flags_on('needs.for_postpartum || needs.for_sterility', 'samples.survey_id') }}
        ]
        || [
            if(samples.is_ever_married_sample and needs.model != 'bongaarts_1978', 'never_married_unexposed', null),
            if(lacks_table, 'effectiveness_not_measured', null),
            if(samples.has_unknown_kinds, if(lacks_kinds, 'missing_method_kinds', 'effectiveness_assumed'), null),
            if(samples.has_durations and not samples.has_birth_history, 'last_birth_only', null)
        ]
    )) as flags,
    list_sort({{ flags_on('needs.for_abortion', 'samples.survey_id') }}) as abortion_flags
from {{ ref('samples') }} as samples
inner join absent on samples.survey_id = absent.survey_id
left join measured on samples.survey_id = measured.survey_id
cross join needs
left join vague on samples.survey_id = vague.survey_id and needs.effectiveness = vague.table_name
