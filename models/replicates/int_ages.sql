-- One row per domain and replicate: fertility, marriage, exposure and use in each age group, as lists.
{{ by_survey('replicates', is_scratch=true) }}
{% set shares = {
    'proportion_married': share('is_married', of_all_women=true),
    'proportion_exposed': share('is_exposed', of_all_women=true),
    'proportion_exposed_or_amenorrheic': share(any_of(['is_exposed', 'is_amenorrheic']), of_all_women=true),
    'cpr_married': share('is_using', among='is_married')
} %}

with women as not materialized (
    select
        *,
        {{ five_year_group('age_years') }} as age
    from {{ ref('women') }}
    where age_years <= 49
),

sums as (
    {{ shares_by_replicate('women', shares, by=('age', ages())) }}
),

counts as (
    {{ counts_by_domain('women', dict(shares, cpr_exposed=share('is_using', among='is_exposed')), age='age') }}
),

schedules as (
    select
        sums.survey_id,
        sums.domain_id,
        sums.replicate,
        {% for name in shares %}
            sums.{{ name }},
        {% endfor %}
        births.rates as asfr,
        births.total_rate as tfr,
        {{ marital_fertility('if(coverage.is_present, births.rates, [])', 'sums.proportion_married') }},
        counts.counts
    from sums
    inner join {{ ref('coverage') }} as coverage on sums.survey_id = coverage.survey_id and coverage.fact = 'is_married'
    left join {{ ref('int_rates') }} as births
        on births.rate_id = 0 and sums.domain_id = births.domain_id and sums.replicate = births.replicate
    left join counts on sums.domain_id = counts.domain_id and sums.replicate = counts.replicate
)

select
    * exclude (own_marital_fertility),
    {{ marital_totals() }}
from schedules
