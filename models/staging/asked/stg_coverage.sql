-- One row per survey of women and fact: whether it is there, its flags, and the patterns of those who were not asked.
{{ by_survey('facts') }}

with patterns as (
    select * from {{ ref('stg_patterns') }}
),

witnesses as (
    select * from {{ ref('stg_witnesses') }}
    where asked_of != 'everyone'
),

-- Who was asked must not depend on the answer. So where only some women can have a witness, a share
-- of all women takes its subsample from a witness that all have, and that marks the same women.
agreements as (
    select
        own.survey_id,
        own.block,
        own.witness,
        other.blank_patterns,
        {{ share_of_women(
            'list_contains(own.blank_patterns, pattern_id) = list_contains(other.blank_patterns, pattern_id)'
        ) }} as agreement
    from witnesses as own
    inner join witnesses as other on own.survey_id = other.survey_id
    inner join patterns on own.survey_id = patterns.survey_id
    where
        not own.concerns_all_women
        and other.concerns_all_women
        and other.asked_of = 'a_subsample'
        and list_contains(own.concerned_patterns, pattern_id)
        and list_contains(own.blank_patterns || other.blank_patterns, pattern_id)
    group by own.survey_id, own.block, own.witness, other.block, other.witness, other.blank_patterns
),

stand_ins as (
    select distinct on (survey_id, block, witness) *
    from agreements
    where agreement >= 1 - {{ constant('partial_block_share') }}
    order by agreement desc, blank_patterns asc
),

evidence as (
    select
        witnesses.survey_id,
        facts.fact,
        witnesses.asked_of = 'a_subsample' as is_partial,
        is_partial and facts.among = 'all' and not witnesses.concerns_all_women as needs_stand_in,
        needs_stand_in and stand_ins.blank_patterns is null as is_unknown,
        case
            when needs_stand_in then stand_ins.blank_patterns
            when is_partial then witnesses.blank_patterns
        end as skipped,
        [
            if(is_partial, 'subsample', 'unmarried_not_asked'),
            if(is_partial and witnesses.is_not_random, 'subsample_not_random', null),
            if(is_unknown, 'subsample_unknown', null)
        ] as flags
    from witnesses
    inner join {{ ref('fact_variables') }} as facts
        on witnesses.block = facts.block and list_contains({{ witnesses_of('facts') }}, witnesses.witness)
    left join stand_ins
        on
            witnesses.survey_id = stand_ins.survey_id
            and witnesses.block = stand_ins.block
            and witnesses.witness = stand_ins.witness
),

verdicts as (
    select
        survey_id,
        fact,
        bool_or(is_unknown) as is_unknown,
        flatten(list(skipped)) as skipped,
        flatten(list(flags)) as flags
    from evidence
    group by all
)

select
    samples.survey_id,
    facts.fact,
    [
        split(either, '|')[1] for either in split(if(samples.is_mapped, facts.entries, facts.variables), ' ')
        if not list_has_any(samples.variables, split(either, '|'))
    ] as missing_variables,
    missing_variables = [] and not coalesce(verdicts.is_unknown, false) as is_present,
    facts.block in ('postpartum', 'breastfeeding') and samples.postpartum_months < 36 as is_cut_short,
    list_sort(list_distinct(if(
        missing_variables = [],
        list_concat(verdicts.flags, [
            if(is_cut_short, 'short_postpartum_window', null),
            if(facts.fact = 'unmet_need' and not samples.has_v626a, 'older_unmet_need', null)
        ]),
        ['missing_' || name for name in missing_variables]
    ))) as flags,
    list_sort(list_distinct(coalesce(verdicts.skipped, []))) as skipped_patterns
from {{ ref('stg_samples') }} as samples
cross join {{ ref('fact_variables') }} as facts
left join verdicts on samples.survey_id = verdicts.survey_id and facts.fact = verdicts.fact
where facts.variables is not null
