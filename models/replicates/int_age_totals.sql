-- One row per domain, replicate and method of the 2015 model, over all ages.
{{ by_survey('replicates', is_scratch=true) }}

{{ totals_over_ages(ref('int_age_contraception')) }}
