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
      - *two_clusters
      - {input: "ref('selections')", format: sql, rows: "select '' as survey_id, 0 as domain_id, [''] as loses, [0] as whole_ages, [''] as biased_facts, 3 as window_years"}
      - {input: "ref('survey_methods')", format: sql, rows: "select '' as survey_id, 0 as method_id, [''] as for_exposure, [''] as for_contraception"}
      - input: ref('int_age_indices')
        format: sql
        rows: |
          select *, 1 as domain_id, 1 as method_id, 0 as cc, 0 as ca, 0 as ci, 0 as fecundity, false as is_floored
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
      - *two_clusters
      - {input: "ref('settings')", format: sql, rows: "select [0.46, 2.08]::double[] as target_tfr"}
      - {input: "ref('constants')", format: sql, rows: "select '' as name, 0 as amount"}
      - {input: "ref('stg_methods')", format: sql, rows: "select 1 as method_id, 'bongaarts_1978' as model"}
      - input: ref('int_indices')
        format: sql
        rows: |
          select 'A' as survey_id, 1 as domain_id, 0 as replicate, 1 as method_id, 0 as u, 1::double as e, 1 as cc,
            1 as tfr_observed, 1 as tfr_predicted
    expect:
      rows:
        - {target_tfr: 0.46, cpr_needed: 0.5}
        - {target_tfr: 2.08, cpr_needed: -1}

  - name: a_median_age_is_interpolated_within_its_year
    description: Of 8 women, 3 married before 18 and 4 at 18, so the median is 18 + (4 - 3) / 4.
    model: est_medians
    given:
      - *domain
      - {input: "ref('settings')", format: sql, rows: "select 'jackknife' as standard_errors"}
      - {input: "ref('profile_domains')", format: sql, rows: "select 1 as profile_id, 1 as domain_id, 'total' as factor"}
      - {input: "ref('int_clusters')", format: sql, rows: "select 1 as domain_id, 8 as weight"}
      - input: ref('int_replicates')
        format: sql
        rows: select 1 as domain_id, 0 as replicate, null::integer as stratum_id, 1 as scale, 0 as variance_factor
      - {input: "ref('samples')", format: sql, rows: "select 'A' as survey_id, false as has_whole_history"}
      - input: ref('births')
        format: sql
        rows: |
          select 'A' as survey_id, 1 as woman_id, 1 as profile_id, 1 as cluster_id, 1 as sample_weight, 1 as months_ago,
            22 as mother_age_years_now, null::integer as interval_months
      - input: ref('women')
        format: sql
        rows: |
          select *, 'A' as survey_id, 270 as age_months, [1] as births_months_ago,
            1 as profile_id, 1 as cluster_id, 22 as age_years, true as was_asked_age_at_marriage,
            1 as all_women_factor_total, 1 as all_women_factor_residence, 1 as all_women_factor_region,
            1 as all_women_factor_education, 1 as all_women_factor_wealth_quintile,
            false as was_asked_age_at_first_sex, 0 as age_at_first_sex
          from (values (16, 3), (18, 4), (null, 1)) as t (age_at_first_marriage, sample_weight)
    expect:
      rows:
        - {measure: median_age_first_marriage_20_49, estimate: 18.25}
