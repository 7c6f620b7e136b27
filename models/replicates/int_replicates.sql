-- One row per domain of women and replicate, with its part in the variance.
{{ by_survey('replicates', is_scratch=true) }}

{{ replicates_of(ref('int_clusters'), 'domain_id') }}
