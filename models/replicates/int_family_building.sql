-- One row per domain and replicate: starting, spacing and stopping, from life tables of the last five years.
-- `closed_ago` is 0 where no birth closed a spell before the month of interview.
{{ by_survey('replicates', is_scratch=true) }}

with women as not materialized (
    select
        women.*,
        {{ births_before_history() }} as earlier_births
    from {{ ref('women') }} as women
    inner join {{ ref('samples') }} as samples on women.survey_id = samples.survey_id
    where samples.has_whole_history and women.births_months_ago is not null
),

-- From the 12th birthday to the 40th.
childless as materialized (
    select
        profile_id,
        cluster_id,
        sample_weight,
        columns('^all_women_factor_'),
        0::tinyint as parity,
        age_months - 143 as opened_ago,
        is_unseen,
        if(is_unseen, 0, coalesce(births_months_ago[-1], 0)) as closed_ago
    from (
        select
            *,
            unnest(if(all_women_factor_total = 1, [false], [false, true])) as is_unseen
        from women
    ) as with_unseen
    where closed_ago <= 60 and (is_unseen or earlier_births = 0) and age_months - 60 < 12 * 40
),

-- An interval opens at a delivery before age 35, and is followed for ten years. Of twins, it opens with the last.
intervals as materialized (
    select
        profile_id,
        cluster_id,
        sample_weight,
        {{ no_factors() }},
        least(earlier_births + len(births_months_ago) + 1 - place, 2)::tinyint as parity,
        opened_ago,
        false as is_unseen,
        coalesce(births_months_ago[place - 1], 0) as closed_ago
    from (
        select
            *,
            unnest(births_months_ago) as opened_ago,
            generate_subscripts(births_months_ago, 1) as place
        from women
    ) as births
    where
        closed_ago <= 60 and opened_ago > greatest(1, closed_ago) and opened_ago <= 180
        and age_months - opened_ago < 12 * 35
),

starting as (
    select
        survey_id,
        domain_id,
        replicate,
        12 + {{ bands_until('survival', 0.5) }} as starting_age
    from ({{ survival_by_replicate('childless', [0], bands=28, width=12, may_be_empty=3) }})
),

progression as (
    select
        *,
        if(list_contains(survival, 0), 0, survival[-1]) as no_next_birth
    from ({{ survival_by_replicate('intervals', [1, 2], bands=20, width=6) }})
),

-- The row with no parity pools them.
going_on as (
    select
        domain_id,
        replicate,
        0.5 + 6 * max(
            if(parity is null and no_next_birth < 1, {{ bands_until('survival', '(1 + no_next_birth) / 2') }}, null)
        ) as spacing_months,
        max(no_next_birth) filter (where parity = 1) as no_next_birth_1,
        max(no_next_birth) filter (where parity = 2) as no_next_birth_2_plus
    from progression
    group by domain_id, replicate
),

counts as (
    {{ counts_by_domain('(from childless where not is_unseen union all by name from intervals)', {
        'starting_age': share('1', among='parity = 0'),
        'spacing_months': share('1', among='parity > 0'),
        'no_next_birth_1': share('1', among='parity = 1'),
        'no_next_birth_2_plus': share('1', among='parity = 2')
    }) }}
)

select
    starting.*,
    going_on.* exclude (domain_id, replicate),
    going_on.no_next_birth_2_plus - going_on.no_next_birth_1 as stopping,
    counts.counts
from starting
inner join going_on on starting.domain_id = going_on.domain_id and starting.replicate = going_on.replicate
left join counts on starting.domain_id = counts.domain_id and starting.replicate = counts.replicate
