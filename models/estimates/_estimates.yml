models:
  - name: components
    description: "One row per contrast, method, scheme and component, with the flags of both sides."
  - name: est_age_indices
    description: "One row per domain, method of the 2015 model and age group."
  - name: est_ages
    description: "One row per domain and age group: the schedules with their errors, and the counts behind them."
  - name: est_components
    description: "One row per contrast and method, with every component and its error as columns."
  - name: est_indicators
    description: "One row per domain and measure: its estimate and error, and the counts behind it."
  - name: est_indices
    description: "One row per domain and method: the indices and their effects with their errors, and every flag that applies."
  - name: est_method_mix
    description: "One row per domain, population and contraceptive in use there: its share of that population."
  - name: est_scenarios
    description: "One row per domain, method and scenario: the TFR, times new over present for each index that the scenario changes."
  - name: est_targets
    description: "One row per domain, method of the 1978 model and target."
  - name: group_changes
    description: "One row per group of countries, method and measure: their first and latest surveys, paired."
  - name: group_tests
    description: "The p of each paired t-test."
