anchors:
  - &domain {input: "ref('domains')", format: sql, rows: "select 1 as domain_id, 'A' as survey_id"}
  - &two_clusters
    input: ref('int_replicates')
    format: sql
    rows: select 1 as domain_id, unnest([0, 1, 2]) as replicate, unnest([0, 0.5, 0.5]) as variance_factor

unit_tests:
  - name: the_jackknife
    description: >
      Two replicates lie 0.25 either side of the estimate, so the variance is 1/2 x (2 x 0.25 x 0.25).
      A replicate with no estimate leaves no error.
    model: est_age_indices
    given:
      - *domain
      - *two_clusters
      - input: ref('int_age_indices')
        format: sql
        rows: |
          select *, 1 as domain_id, 1 as method_id, 0 as cc, 0 as ca, 0 as ci, 0 as fecundity
          from (values
            (15, 0, 0.5::double), (15, 1, 0.25), (15, 2, 0.75), (20, 0, 0.5), (20, 1, 0.25), (20, 2, null)
          ) as t (age, replicate, cm)
    expect:
      rows:
        - {age: 15, cm: 0.5, cm_se: 0.25}
        - {age: 20, cm: 0.5, cm_se: null}

  - name: the_prevalence_needed_for_a_target
    description: >
      From a TFR of 1 with no users, and e = 1: a target of 0.46 takes (1 - 0.46) / 1.08 = 0.5.
      A target above the TFR would take fewer than no users.
    model: est_targets
    given:
      - *domain
      - *two_clusters
      - {input: "ref('settings')", format: sql, rows: "select [0.46, 2.08]::double[] as target_tfr"}
      - {input: "ref('constants')", format: sql, rows: "select '' as name, 0 as amount"}
      - {input: "ref('stg_methods')", format: sql, rows: "select 1 as method_id, 'bongaarts_1978' as model"}
      - input: ref('int_indices')
        format: sql
        rows: |
          select 1 as domain_id, 0 as replicate, 1 as method_id, 0 as u, 1::double as e, 1 as cc,
            1 as tfr_observed, 1 as tfr_predicted
    expect:
      rows:
        - {target_tfr: 0.46, cpr_needed: 0.5}
        - {target_tfr: 2.08, cpr_needed: -1}
