-- One row per domain and replicate: the TFR of each birth order, the mean ages at birth, and the shares of short
-- intervals (DHS report table 5.5). An order's rate is its share of the births at an age, times the ASFR.
{{ by_survey('replicates', is_scratch=true) }}
{% set orders = {} %}
{% for name in birth_orders() %}
    {% do orders.update({name: share('least(birth_order, 4) = ' ~ loop.index)}) %}
{% endfor %}
{% set intervals = {
    'interval_under_18_months': share('interval_months < 18'),
    'interval_18_to_23_months': share('interval_months between 18 and 23'),
    'interval_under_24_months': share('interval_months < 24')
} %}

with in_window as not materialized (
    select
        births.*,
        {{ no_factors() }},
        {{ five_year_group('births.mother_age_years') }} as age
    from {{ ref('births') }} as births
    cross join {{ rate_window() }} as rates
    where births.months_ago between 1 and rates.window_months
),

recent as materialized (
    select * from {{ recent_intervals() }}
),

orders as (
    {{ shares_by_replicate('in_window', orders, by=('age', ages())) }}
),

intervals as (
    {{ shares_by_replicate('recent', intervals) }}
),

counts as (
    {{ counts_by_domain('recent', intervals) }}
),

rates as (
    select
        {% for name in orders %}
            [if(pair[1] = 0, 0, pair[1] * pair[2]) for pair in list_zip(births.rates, orders.{{ name }})]
                as rates_{{ name }},
        {% endfor %}
        births.* exclude (counts)
    from {{ ref('int_rates') }} as births
    inner join orders on births.domain_id = orders.domain_id and births.replicate = orders.replicate
    where births.rate_id = 0
)

select
    births.survey_id,
    births.domain_id,
    births.replicate,
    births.rates as asfr,
    births.total_rate as tfr,
    {% for name in orders %}
        if(list_count(rates_{{ name }}) = list_count(births.rates), {{ total_rate('rates_' ~ name, 'list_sum') }}, null)
            as {{ name }},
    {% endfor %}
    {{ mean_age('births.rates') }} as mean_age_at_birth,
    if(tfr_order_1 is null, null, {{ mean_age('rates_tfr_order_1') }}) as mean_age_at_first_birth,
    intervals.{{ intervals | join(', intervals.') }},
    counts.counts
from rates as births
inner join intervals on births.domain_id = intervals.domain_id and births.replicate = intervals.replicate
left join counts on births.domain_id = counts.domain_id and births.replicate = counts.replicate
