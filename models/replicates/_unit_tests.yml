# dbt compares floats exactly, so the inputs are chosen to give round results.
anchors:
  - &no_women
    input: ref('int_inputs_from_women')
    format: sql
    rows: |
      select 'A' as survey_id, 0 as replicate, 0::double as measured_tar, false as is_floored, 0::double as tfr,
        0::double as tmfr, 0::double as u, 0::double as e, 0::double as protected,
        0::double as supplied_tar, 0::double as insusceptibility_months,
        0::double as breastfeeding_months, 0::double as ever_breastfed, 0::double as given_cm,
        0::double as given_cc, 0::double as given_ca, 0::double as given_ci, 0::double as given_cs,
        0::double as given_tf, 0 as domain_id, '' as postpartum_source, false as is_effectiveness_assumed,
        false as is_ca_lost
      where false
  - &methods
    input: ref('stg_variations')
    format: sql
    rows: |
      select *, 16::double as tf from (values
        (1, 'bongaarts_1978', 'supplied', 'mean_insusceptibility', 'none'),
        (2, 'bongaarts_2015', 'supplied', 'mean_insusceptibility', 'none'),
        (3, 'stover_1998', 'supplied', 'breastfeeding_mix', 'infecund'),
        (4, 'bongaarts_1978', 'residual', 'breastfeeding', 'none')
      ) as t (method_id, model, abortion, postpartum, sterility)
  - &not_interpolated {input: "ref('int_interpolated')", format: sql, rows: "select 0 as replicate where false"}
  - &no_known_abortion
    input: ref('known_abortion')
    format: sql
    rows: |
      select 0 as domain_id, 0 as tar, 0 as low, 0 as high, 0 as published_tar, 0 as published_low, 0 as published_high
      where false
  - &plain_jackknife {input: "ref('settings')", format: sql, rows: "select 'jackknife' as standard_errors"}
  - &whole_sample
    input: ref('int_replicates')
    format: sql
    rows: select 1 as domain_id, 0 as replicate, null::integer as stratum_id, 1 as scale
  - &one_domain {input: "ref('domains')", format: sql, rows: "select 1 as domain_id, 'A' as survey_id, 'total' as dimension"}
  - &one_profile {input: "ref('profile_domains')", format: sql, rows: "select 1 as profile_id, 1 as domain_id, 'total' as factor"}
  - &no_constants {input: "ref('constants')", format: sql, rows: "select '' as name, 0 as amount"}

unit_tests:
  - name: a_stratified_replicate_scales_the_rest_of_its_stratum
    description: >
      Stratum 1 has four clusters, of which domain 2 is in two: each of those counts 3/4, and the
      other two, as one replicate, 2 x 3/4. Stratum 2 has one cluster, and adds nothing.
    model: int_replicates
    given:
      - {input: "ref('settings')", format: sql, rows: "select 'stratified' as standard_errors"}
      - *one_domain
      - input: ref('int_clusters')
        format: sql
        rows: |
          select 'A' as survey_id, * from (values (1, 1, 1), (1, 2, 1), (1, 3, 1), (1, 4, 1), (1, 5, 2), (2, 1, 1), (2, 2, 1), (2, 5, 2))
            as t (domain_id, cluster_id, stratum_id)
    expect:
      format: sql
      rows: |
        select 'A' as survey_id, domain_id, replicate, stratum_id, if(replicate = 0, 1, 4 / 3) as scale, variance_factor from (values
          (1, 0, null, 0::double), (1, 2, 1, 0.75), (1, 3, 1, 0.75), (1, 4, 1, 0.75), (1, 5, 1, 0.75),
          (2, 0, null, 0), (2, 2, 1, 0.75), (2, 3, 1, 0.75), (2, -2, 1, 1.5)
        ) as t (domain_id, replicate, stratum_id, variance_factor)

  - name: births_and_months_are_counted_at_the_age_at_which_they_fell
    description: >
      The first woman turned 20 a year before the interview, so she lived 24 months at 15-19 and 12 at 20-24,
      where she gave birth; her birth in the month of interview is outside the window. The second, in another
      cluster, lived 36 months at 20-24. The third gave no birth history. So there is one birth in four years;
      without the first cluster 0 in 3, and without the second 1 in 1.
    model: int_rates
    given:
      - *one_profile
      - *one_domain
      - *no_constants
      - {input: "ref('settings')", format: sql, rows: "select 36 as rate_window_months"}
      - {input: "ref('coverage')", format: sql, rows: "select 'A' as survey_id, unnest(['abortions', 'wanted_births']) as fact, false as is_present"}
      - {input: "ref('samples')", format: sql, rows: "select 'A' as survey_id, true as has_birth_history, false as is_window_past_history, 49 as oldest_age"}
      - input: ref('int_replicates')
        format: sql
        rows: select 1 as domain_id, unnest([0, 2, 3]) as replicate, null::integer as stratum_id, 1 as scale
      - input: ref('survey_methods')
        format: sql
        rows: |
          select 'A' as survey_id, 1 as rate_id, 'supplied' as abortion, false as has_abortion, false as is_variation,
            0 as termination_window_months, 0 as termination_share, 0 as termination_under_months
      - input: ref('women')
        format: sql
        rows: |
          select *, 'A' as survey_id, 1 as profile_id, 1::double as sample_weight, null::int[] as abortions_months_ago,
            null::int[] as wanted_births_months_ago,
            1 as all_women_factor_total, 1 as all_women_factor_residence, 1 as all_women_factor_region,
            1 as all_women_factor_education, 1 as all_women_factor_wealth_quintile,
            true as was_asked_terminations, 0 as last_termination_months_ago, 0 as last_termination_gestation
          from (values (1, 21 * 12, [0, 5]), (2, 24 * 12, []), (2, 24 * 12, null)) as t (cluster_id, age_months, births_months_ago)
    expect:
      rows:
        - {replicate: 0, total_rate: 1.25}
        - {replicate: 2, total_rate: 0}
        - {replicate: 3, total_rate: 5}

  - name: marital_fertility_is_the_asfr_over_the_married_share
    description: >
      Half of the women aged 20-24 are married, so their ASFR of 0.25 is a marital rate of 0.5. Teenagers get
      three quarters of that, or unadjusted their own 0.125. Each rate counts for five years.
    model: int_ages
    given:
      - *one_profile
      - *one_domain
      - *whole_sample
      - {input: "ref('coverage')", format: sql, rows: "select 'A' as survey_id, 'is_married' as fact, true as is_present"}
      - input: ref('int_rates')
        format: sql
        rows: select 1 as domain_id, 0 as replicate, 0 as rate_id, [0.125, 0.25]::double[] as rates, 0 as total_rate
      - input: ref('women')
        format: sql
        rows: |
          select 1 as profile_id, 1 as cluster_id, 1::double as sample_weight, 22 as age_years,
            1 as all_women_factor_total, 1 as all_women_factor_residence, 1 as all_women_factor_region,
            1 as all_women_factor_education, 1 as all_women_factor_wealth_quintile,
            unnest([true, false]) as is_married, true as is_exposed, false as is_amenorrheic, false as is_using
    expect:
      rows:
        - {tmfr: 4.375, unadjusted_tmfr: 3.125}

  - name: durations_come_from_current_status
    description: >
      Mothers of births in the first two groups are amenorrheic, and those in the next two are not;
      later groups are empty and take 0. The mean is 0.75 + 1.5 + 2. Smoothed, the shares are 1, 2/3
      and 1/3, so the median is midway between 2.5 and 4.5. Everyone is breastfeeding, so that mean
      is 0.75 + 1.5 + 2 x 17, and that median is never reached. Insusceptibility was not asked.
    model: int_durations
    given:
      - *one_profile
      - *one_domain
      - *whole_sample
      - {input: "ref('samples')", format: sql, rows: "select 'A' as survey_id, 36 as postpartum_months, true as has_durations"}
      - input: ref('births')
        format: sql
        rows: |
          select 'A' as survey_id, 1 as profile_id, 1 as cluster_id, 1::double as sample_weight, months_ago,
            true as is_recent, true as is_first_of_delivery, 30 as mother_age_years_now, months_ago < 4 as is_amenorrheic,
            false as is_abstaining, null::boolean as is_insusceptible, true as is_breastfeeding
          from range(0, 8, 2) as t (months_ago)
    expect:
      rows:
        - mean_amenorrhea: 4.25
          median_amenorrhea: 3.5
          mean_abstinence: 0.75
          median_abstinence: 0.375
          mean_breastfeeding: 36.25
          median_breastfeeding: null
          mean_insusceptibility: null

  - name: the_1978_model
    description: >
      Cm = 3 / 6. Cc = 1 - 1.08 x 0.25. Ca = 3 / (3 + 0.4 x 1.25 x 2). Ci = 20 / (18.5 + 21.5).
    model: int_indices
    given:
      - *no_women
      - *not_interpolated
      - *no_known_abortion
      - *methods
      - input: ref('int_inputs_from_tables')
        format: sql
        rows: |
          select 0 as replicate, 1 as method_id, 3 as tfr, 6 as tmfr, 0.25 as u, 0.25 as protected, 2 as supplied_tar,
            21.5 as insusceptibility_months
    expect:
      rows:
        - {cm: 0.5, cc: 0.73, ca: 0.75, ci: 0.5, cs: 1, tfr_predicted: 2.19, abortion_source: supplied}

  - name: abortion_in_the_2015_model_and_implied_fecundity
    description: b = 14 / (18.5 + 9.5), so Ca = 3 / (3 + 0.5 x 2). Implied TF = 3 / (0.5 x 0.5 x 0.75 x 0.5).
    model: int_indices
    given:
      - *no_women
      - *not_interpolated
      - *no_known_abortion
      - *methods
      - input: ref('int_inputs_from_tables')
        format: sql
        rows: |
          select 0 as replicate, 2 as method_id, 3 as tfr, 6 as tmfr, 0.5 as given_cc, 0.5 as given_ci, 2 as supplied_tar,
            9.5 as insusceptibility_months
    expect:
      rows:
        - {ca: 0.75, tf_implied: 32}

  - name: stovers_model_with_a_share_ever_breastfed
    description: Cc = 1 - 0.25. Ca = 3 / (3 + 0.4 x 1.25 x 2), whatever u is. Ci = 0.5 x 0.5 + 0.5.
    model: int_indices
    given:
      - *no_women
      - *not_interpolated
      - *no_known_abortion
      - *methods
      - input: ref('int_inputs_from_tables')
        format: sql
        rows: |
          select 0 as replicate, 3 as method_id, 3 as tfr, 0.9 as u, 0.25 as protected, 2 as supplied_tar,
            21.5 as insusceptibility_months, 0.5 as ever_breastfed, 0.5 as given_cs
    expect:
      rows:
        - {cm: null, cc: 0.75, ca: 0.75, ci: 0.75, cs: 0.5, tfr_predicted: null}

  - name: abortion_as_the_residual_is_capped
    description: >
      The other indices leave 16 x 0.5 x 0.5 = 4 births, so a TFR of 3 gives 0.75 and one of 5 is
      capped. With no breastfeeding, i is the curve's constant.
    model: int_indices
    given:
      - *no_women
      - *not_interpolated
      - *no_known_abortion
      - *methods
      - input: ref('int_inputs_from_tables')
        format: sql
        rows: |
          select 0 as replicate, 4 as method_id, unnest([3, 5]) as tfr, 0.5 as given_cm, 1 as given_cc, 0.5 as given_ci,
            0 as breastfeeding_months
    expect:
      rows:
        - {ca: 0.75, uncapped_ca: 0.75, i: 1.753}
        - {ca: 1, uncapped_ca: 1.25, i: 1.753}

  - name: an_index_that_is_no_number_is_null
    model: int_indices
    given:
      - *no_women
      - *not_interpolated
      - *no_known_abortion
      - *methods
      - input: ref('int_inputs_from_tables')
        format: sql
        rows: select 0 as replicate, 1 as method_id, 'nan'::double as given_cm, 'infinity'::double as given_cc, 0.5 as given_ci
    expect:
      rows:
        - {cm: null, cc: null, ci: 0.5, tfr_predicted: null}

  - name: contraception_by_age_takes_off_the_overlap_and_has_a_floor
    description: >
      Of 8 exposed women 6 use, with an effectiveness of 3 in all. By user, an overlap of 2 leaves
      (3 - 2) / 8; by head, (6 - 2) / 8 x 0.5. With r = 4, that is under the floor. A table gives
      the protected share itself.
    model: int_age_contraception
    given:
      - input: ref('stg_summary_ages')
        format: sql
        rows: |
          select 'A' as survey_id, 2 as domain_id, 3 as method_id, 'bongaarts_2015' as model, '' as age_weights,
            15 as age, 0 as asfr, 1 as proportion_exposed, 0.75 as protected
      - {input: "ref('settings')", format: sql, rows: "select null::double[] as fecundity_adjustment"}
      - {input: "ref('constants')", format: sql, rows: "select 'age_specific_cc_floor' as name, 0.1::double as amount"}
      - input: ref('age_groups')
        format: sql
        rows: select unnest([15, 20]) as age, unnest([1, 4]) as fecundity_adjustment, 1 as fecundity_per_1000
      - input: ref('survey_methods')
        format: sql
        rows: |
          select 'A' as survey_id, unnest([1, 2]) as method_id, 1 as use_id, unnest(['user', 'head']) as overlap_by,
            'bongaarts_2015' as model, true as has_contraception, true as has_exposure,
            false as exposes_amenorrheic, 'implied' as age_weights, false as is_variation, '' as choice
      - input: ref('int_ages')
        format: sql
        rows: |
          select 1 as domain_id, 0 as replicate, [0, 0] as asfr, [1, 1] as proportion_exposed,
            [1, 1] as proportion_exposed_or_amenorrheic
      - input: ref('int_use')
        format: sql
        rows: |
          select 'A' as survey_id, 1 as domain_id, 0 as replicate, 1 as use_id, [6 / 8, 6 / 8] as users_by_age,
            [3 / 8, 3 / 8] as effective_by_age, [2 / 8, 2 / 8] as overlapping_by_age
    expect:
      rows:
        - {method_id: 1, age: 15, cc: 0.875, is_floored: false}
        - {method_id: 1, age: 20, cc: 0.5, is_floored: false}
        - {method_id: 2, age: 15, cc: 0.75, is_floored: false}
        - {method_id: 2, age: 20, cc: 0.1, is_floored: true}
        - {method_id: 3, age: 15, cc: 0.25, is_floored: false}

  - name: cc_is_a_weighted_mean
    description: By fecundity, Cc = (1 x 1 + 3 x 0.5) / 4. By implied weights, (3 + 0.5) / (3 / 1 + 0.5 / 0.5).
    model: int_age_totals
    given:
      - input: ref('int_age_contraception')
        format: sql
        rows: |
          select *, 'A' as survey_id, 1 as domain_id, 1 as method_id, false as is_floored, if(replicate = 0, 'fecundity', 'implied') as age_weights
          from (values (0, 1::double, 1, 9::double), (0, 0.5, 3, 9), (1, 1, 9, 3), (1, 0.5, 9, 0.5))
            as t (replicate, cc, fecundity_weight, exposed_fertility)
    expect:
      rows:
        - {replicate: 0, cc: 0.625}
        - {replicate: 1, cc: 0.875}

  - name: westoff_is_never_negative
    description: >
      Westoff's rate is the regression's constant where all else is zero, and 0 where
      2.94 - 0.033 x 100 would be negative.
    model: int_inputs_from_women
    given:
      - input: ref('int_age_totals')
        format: sql
        rows: select 0 as domain_id, 0 as replicate, 0 as method_id, 0 as exposed_tfr, 0 as cc, false as is_floored
      - {input: "ref('int_rates')", format: sql, rows: "select 0 as domain_id, 0 as replicate, 0 as rate_id, 0 as total_rate"}
      - input: ref('int_use')
        format: sql
        rows: select 0 as domain_id, 0 as replicate, 0 as use_id, 0 as users, 0 as effective, 0 as overlapping
      - input: ref('survey_methods')
        format: sql
        rows: |
          select 'A' as survey_id, 1 as method_id, 1 as use_id, 1 as rate_id, 'bongaarts_2015' as model,
            'westoff' as abortion, false as adjusts_teenagers, 'all' as population,
            '' as postpartum_measure, '' as postpartum_source, 'none' as sterility, false as is_variation, '' as choice,
            '' as users_among, '' as age_weights, [''] as for_exposure, [''] as for_contraception, [''] as for_abortion,
            [''] as for_postpartum, [''] as for_sterility
      - input: ref('selections')
        format: sql
        rows: select '' as survey_id, 0 as domain_id, [''] as loses, [0] as whole_ages, [''] as biased_facts
      - input: ref('int_ages')
        format: sql
        rows: select 'A' as survey_id, 1 as domain_id, unnest([0, 1]) as replicate, 0 as tfr, 0 as tmfr, 0 as unadjusted_tmfr
      - input: ref('int_durations')
        format: sql
        rows: |
          select 'A' as survey_id, 1 as domain_id, unnest([0, 1]) as replicate, 0 as counts, 0 as mean_insusceptibility,
            0 as median_insusceptibility, 0 as median_breastfeeding, 0 as mean_amenorrhea, 0 as median_amenorrhea
      - input: ref('int_shares')
        format: sql
        rows: |
          select 'A' as survey_id, 1 as domain_id, unnest([0, 1]) as replicate, unnest([0, 1]::double[]) as mcpr_exposed,
            0 as counts, 0 as proportion_married, 0 as cpr_married, 0 as mean_school_years, 0 as proportion_active,
            0 as proportion_active_married, 0 as ever_breastfed, 0 as proportion_sterile_older, 0 as proportion_fecund,
            0 as proportion_fecund_married
    expect:
      rows:
        - {replicate: 0, measured_tar: 2.94}
        - {replicate: 1, measured_tar: 0}

  - name: births_averted_follow_the_logs_of_the_indices
    description: 16 - 1 births are averted. ln 0.25 is twice ln 0.5, so the shares are 1/4, 1/2 and 1/4.
    model: int_effects
    given:
      - input: ref('int_indices')
        format: sql
        rows: |
          select 1 as domain_id, 0 as replicate, 1 as method_id, 0.5::double as cm, 0.25::double as cc,
            1::double as ca, 0.5::double as ci, 1::double as cs, 16 as tf, 1 as tfr_predicted
    expect:
      rows:
        - {contraception_reduction: 75, contraception_births: 7.5, exposure_births: 3.75, abortion_births: 0, postpartum_share: 0.25}

  - name: both_schemes_share_out_a_fall
    description: >
      Cm and Cc both halve, and the TFR goes from 8 to 2. Bongaarts and Potter give each -0.5 x 8
      births, and an interaction of +2. The log mean gives each half of the -6. Where nothing
      changes there are no shares.
    model: int_components
    given:
      - input: ref('int_contrast_replicates')
        format: sql
        rows: |
          select unnest([1, 2]) as contrast_id, 1 as from_domain_id, unnest([2, 1]) as to_domain_id,
            1 as sample_id, 'A' as survey_id, 1 as variance_factor,
            'gap' as comparison, 0 as replicate, 0 as from_replicate, 0 as to_replicate
      - input: ref('int_indices')
        format: sql
        rows: |
          select *, cm as cc, 0 as replicate, 1 as method_id, 1 as ca, 1 as ci, 1 as cs, 8 as tf, 8 as tf_implied,
            1 as postpartum_source_id, 'none' as abortion_source, null::double as tar,
            tfr_observed as tfr_predicted
          from (values (1, 1::double, 8::double), (2, 0.5, 2)) as t (domain_id, cm, tfr_observed)
    expect:
      rows:
        - contrast_id: 1
          total_change: -0.75
          bongaarts_potter_exposure_births: -4
          bongaarts_potter_interaction_births: 2
          log_mean_exposure_births: -3
          log_mean_exposure_share: 0.5
        - contrast_id: 2
          total_change: 0
          bongaarts_potter_exposure_births: 0
          bongaarts_potter_interaction_births: 0
          log_mean_exposure_births: 0
          log_mean_exposure_share: null
