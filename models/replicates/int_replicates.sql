-- One row per domain of women and replicate, with its part in the variance.
{% set members %}
    (select * from {{ ref('cluster_women') }} where {{ is_being_built() }})
{% endset %}

{{ replicates_of(members, 'domain_id') }}
