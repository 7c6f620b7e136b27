-- One row per domain, method of the 2015 model and age group.
{{ by_survey('results') }}

{{ jackknife(ref('int_age_indices'), ['domain_id', 'method_id', 'age'], ['cm', 'cc', 'ca', 'ci', 'fecundity']) }}
