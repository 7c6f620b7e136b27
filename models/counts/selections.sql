-- One row per domain of women: what its women were selected on, and the figures that it `loses` by that.
-- A file stands for all women, so it loses every figure that leaving some out would bias. A subgroup stands for
-- itself, so it keeps its shares. It loses its rates, since women move in and out of it as they live and give birth.
--
-- The topics are `tfr` (total rates, Cm and Ca), `age_rates`, `parts` (composition and plans), `cc`, the life tables
-- of `intervals`, and shares or means among `all_women`, the `ever_married`, the `married` or `births`.
-- The macro `is_lost` reads this table.
{{ by_survey('facts') }}
{% set rates = ['tfr', 'age_rates', 'parts'] %}
{% set every_topic = rates + ['all_women', 'ever_married', 'married', 'births', 'intervals'] %}

with domains as (
    select * from {{ ref('domain_kinds') }}
),

nations as (
    select
        domains.*,
        samples.* exclude (survey_id),
        surveys.is_simulated,
        if(domains.women >= 1000, 1, 4) as leeway,
        list_unique([age // 5 for age in ages]) <= ages[-1] // 5 - ages[1] // 5 as has_gap
    from domains
    inner join {{ ref('stg_samples') }} as samples on domains.survey_id = samples.survey_id
    inner join {{ ref('stg_surveys') }} as surveys on domains.survey_id = surveys.survey_id
    where domains.dimension = 'total'
),

kinds as (
    select
        survey_id,
        domain_id,
        dimension,
        women,
        unnest(kinds, max_depth := 2) -- noqa: AL03
    from domains
),

signs as (
    select
        kinds.*,
        seed.*,
        max(kinds.found / nullif(kinds.known, 0)) filter (where kinds.dimension = 'total')
            over (partition by kinds.survey_id, kinds.kind) as national_share,
        kinds.found = 0 and kinds.known * national_share >= {{ constant('fewest_lacking') }} as is_lacking
    from kinds
    inner join {{ ref('selection_signs') }} as seed on kinds.kind = seed.lacks
),

file_signs as (
    select
        signs.survey_id,
        signs.lacks,
        signs.selected_on,
        signs.sign,
        coalesce(split(signs.file_keeps, ' '), []) as keeps
    from signs
    inner join nations on signs.domain_id = nations.domain_id
    where
        signs.found = 0 and signs.known >= signs.fewest_in_file
        and not (signs.lacks = 'never_married' and nations.is_ever_married_sample)
        -- The simulated surveys in a warehouse of release 0.3 have no widows.
        and not (signs.lacks = 'unmarried' and nations.is_simulated)
    union all by name
    select
        survey_id,
        'age' as selected_on,
        if(has_gap, 'an age group has no women', format('ages run from {} to {}', ages[1], ages[-1])) as sign,
        [] as keeps
    from nations
    where women >= {{ constant('fewest_in_file') }} and (
        has_gap
        or ages[1] - greatest(youngest_age, 15) > leeway + if(is_ever_married_sample, 3, 0)
        -- Some surveys of the first phase stopped at 44.
        or least(oldest_age, 49) - ages[-1] > if(phase = 1, 5, leeway)
    )
),

files as (
    select
        survey_id,
        list(lacks) as file_lacks,
        list(sign order by sign) as file_signs,
        list(selected_on) as file_selected_on,
        flatten(list([topic for topic in {{ every_topic }} if not list_contains(keeps, topic)])) as file_loses
    from file_signs
    group by survey_id
),

categories as (
    select
        survey_id,
        dimension,
        selected_on,
        any_value(women) as women,
        bool_or(is_lacking) as is_lacking,
        bool_or(is_lacking and is_enough_alone) as is_enough
    from signs
    where dimension in (select own.dimension from {{ setting_rows('dimensions') }} as own)
    group by survey_id, dimension, selected_on, domain_id
),

-- If one category is selected, so is what it leaves for the others; and so is a dimension that crosses it.
dimensions as (
    select
        selected.survey_id,
        own.dimension,
        list(selected.selected_on) as selected_on
    from (
        select
            survey_id,
            dimension,
            selected_on
        from categories
        group by all
        having bool_or(is_enough) or sum(if(is_lacking, women, 0)) > sum(women) / 2
    ) as selected
    inner join {{ setting_rows('dimensions') }} as own
        on selected.dimension in (own.dimension, own.first_crossed, own.second_crossed)
    group by all
),

subsamples as (
    select
        survey_id,
        list(fact) as facts
    from {{ ref('coverage') }}
    where list_contains(flags, 'subsample_not_random')
    group by survey_id
),

judged as (
    select
        domains.*,
        files.* exclude (survey_id),
        subsamples.facts,
        nations.oldest_age,
        if(dimensions.selected_on is null, nations.ages, domains.ages) as ages_held,
        list_sort(list_distinct(coalesce(dimensions.selected_on, []))) as dimension_selected_on,
        -- A survey that says that it sampled fewer ages is a subgroup of all women.
        nations.youngest_age > 15 or nations.oldest_age < 44 as has_few_ages,
        list_distinct(list_concat(dimension_selected_on, files.file_selected_on, if(has_few_ages, ['age'], [])))
            as selected_on,
        nations.has_birth_history and not list_has_all(domains.groups_lived, {{ ages()[:-1] }}) as lacks_an_age_group
    from domains
    inner join nations on domains.survey_id = nations.survey_id
    left join files on domains.survey_id = files.survey_id
    left join dimensions on domains.survey_id = dimensions.survey_id and domains.dimension = dimensions.dimension
    left join subsamples on domains.survey_id = subsamples.survey_id
)

select
    survey_id,
    domain_id,
    dimension,
    list_sort(list_distinct(list_concat(
        file_loses,
        if(selected_on != [], {{ rates }}, []),
        if(dimension_selected_on != [] or has_few_ages, ['intervals'], []),
        if(list_contains(dimension_selected_on, 'use'), ['cc', 'births'], []),
        -- Without a factor, nothing brings in the single women whom an ever-married sample left out.
        if(factor is null, {{ rates + ['all_women'] }}, []),
        if(lacks_an_age_group, ['tfr'], [])
    ))) as loses,
    -- A selection on age alone does not bias a figure on ages that it holds whole.
    if(
        selected_on = ['age'] and factor is not null,
        ages_held || if(oldest_age < 44, [], range(least(oldest_age, 49) + 1, 60)),
        []
    ) as whole_ages,
    -- A subsample that differs from the rest in its married share is selected on marriage, for what it was asked.
    coalesce(facts, []) as biased_facts,
    list_sort(list_distinct(['selected_on_' || what for what in selected_on] || [
        if(file_signs is null, null, 'filtered_sample'),
        if(factor is null, 'no_all_women_factor', null)
    ])) as flags,
    ({{ rate_window_months() }} + 11) // 12 as window_years,
    dimension_selected_on,
    has_few_ages,
    file_lacks,
    file_signs
from judged
