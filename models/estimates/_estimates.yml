models:
  - name: component_ranges
    description: "One row per change or gap, method and component of the log mean: its range over the method and its variations."
  - name: components
    description: "One row per contrast, method, scheme and component, with the flags of both sides."
  - name: est_age_components
    description: "One row per change or gap, method of the 2015 model and age group: each index's part of that group's difference."
  - name: est_age_indices
    description: "One row per domain, method of the 2015 model and age group."
  - name: est_ages
    description: "One row per domain and age group: the schedules with their errors, and the numbers of women behind them."
  - name: est_component_sensitivity
    description: "One row per change or gap, and variation that both its sides have: the components of the log mean."
  - name: est_components
    description: "One row per contrast and method, with every component and its error as columns."
  - name: est_composition
    description: "One row per pair of surveys, dimension and matched category: the change in the national TFR, split into composition and rates."
  - name: est_counts
    description: "One row per domain, measure and age group, if any: the weighted counts and the unweighted cases behind it."
  - name: est_differences
    description: "One row per change or gap: its part in each age group and in each birth order, with errors."
  - name: est_discontinuation
    description: "One row per survey and contraceptive, and one for all of them: the life table of the first 12 months of use (DHS report table 7.9)."
  - name: est_indicators
    description: "One row per domain and measure: its estimate and error, and its unweighted women, births or woman-years."
  - name: est_indices
    description: "One row per domain and method: the indices and their effects with their errors, and every flag that applies."
  - name: est_medians
    description: "One row per domain and median, with its error: ages at first marriage, sex and birth, and the birth interval."
  - name: est_method_mix
    description: "One row per domain and contraceptive in use there: its share of all women and of the married (DHS report table 7.3)."
  - name: est_past_protection
    description: "One row per survey with a calendar, and table of effectiveness: past protection by contraception, over the present."
  - name: est_periods
    description: "One row per survey and period of the past, for the nation: the TFR at ages 15 to 34, and the use of contraception."
  - name: est_plans
    description: "One row per plan and category, and one for all: the share of unmet need to meet, and what it would do."
  - name: est_scenarios
    description: "One row per domain, method and scenario: the TFR, times new over present for each index that the scenario changes."
  - name: est_sensitivity
    description: "One row per domain and variation of a method, where its inputs are there: the indices that it gives."
  - name: est_targets
    description: "One row per domain, method of the 1978 model and target."
  - name: lead_methods
    description: "One row per survey: the method that its country's sentence, first view and tables take."
  - name: areas
    description: "One row per survey, dimension of small areas, and district, with its region."
  - name: census
    description: "One row per plan with a census table, and name that the table or the survey has."
  - name: parts_of_survey
    description: "One row per plan on the survey's own figures, and category."
  - name: parts_of_areas
    description: "One row per plan by small areas, and district."
