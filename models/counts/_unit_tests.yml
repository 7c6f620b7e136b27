unit_tests:
  - name: births_and_months_are_counted_at_the_age_at_which_they_fell
    description: >
      The first woman turned 20 a year before the interview, so she lived 24 months at 15-19 and 12
      at 20-24, where she gave birth; her birth in the month of interview is outside the window. She
      stands for two women. The second gave no birth history, and adds no exposure.
    model: cluster_rates
    given:
      - {input: "ref('profile_domains')", format: sql, rows: "select 1 as profile_id, 1 as domain_id, 'total' as factor"}
      - {input: "ref('settings')", format: sql, rows: "select 36 as rate_window_months"}
      - {input: "ref('constants')", format: sql, rows: "select '' as name, 0 as amount"}
      - {input: "ref('samples')", format: sql, rows: "select 'A' as survey_id, true as has_birth_history, false as is_window_past_history"}
      - input: ref('survey_methods')
        format: sql
        rows: |
          select 'A' as survey_id, 1 as method_id, 'supplied' as abortion, false as has_abortion,
            0 as termination_window_months, 0 as termination_share, 0 as termination_under_months
      - input: ref('women')
        format: sql
        rows: |
          select *, 'A' as survey_id, 1 as profile_id, 1 as cluster_id, 1 as stratum_id, 1::double as sample_weight,
            2 as all_women_factor_total, 2 as all_women_factor_residence, 2 as all_women_factor_region,
            2 as all_women_factor_education, 2 as all_women_factor_wealth_quintile, null::int[] as abortions_months_ago,
            true as was_asked_terminations, 0 as last_termination_months_ago, 0 as last_termination_gestation
          from (values (21 * 12, [0, 5]), (24 * 12, null)) as t (age_months, births_months_ago)
    expect:
      rows:
        - {age: 15, events: 0, months: 48, unweighted_months: 24}
        - {age: 20, events: 1, months: 24, unweighted_months: 12}
