models:
  - name: int_age_contraception
    description: "One row per domain, replicate, age group and method of the 2015 model, with its Cm(a) and Cc(a)."
  - name: int_age_indices
    description: "One row per domain, replicate, age group and method of the 2015 model."
  - name: int_age_schedules
    description: "One row per domain, replicate and age group, for all seven groups."
  - name: int_age_totals
    description: "One row per domain, replicate and method of the 2015 model, over all ages."
  - name: int_components
    description: "One row per contrast, method, sample and replicate, with every component as a column."
  - name: int_contrast_replicates
    description: "One row per contrast, sample and replicate, with the replicate to take from each side."
  - name: int_contrasts
    description: "One row per pair of domains to compare, under the survey that the comparison belongs to.   time: the same category in two surveys.   gap: a category and its dimension's first, in one survey.   matched_gap: the same against the first category that two surveys share, where that is another.   scenario: a domain and the one whose indices it borrows, or itself."
  - name: int_domain_methods
    description: "One row per domain of women and method."
  - name: int_durations
    description: "One row per domain, replicate and postpartum state: its mean and median months, from the status of mothers of births 0 to 35 months ago (DHS report tables 5.6, 5.7 and 11.4)."
  - name: int_effects
    description: "One row per domain, replicate and method: the indices, and what each does."
  - name: int_first_ages
    description: "One row per domain, replicate and median age at first marriage or sex."
  - name: int_indices
    description: "One row per domain, replicate and method: the five indices, from women or from a summary table."
  - name: int_inputs_from_tables
    description: "One row per row of a summary table, in the shape of `int_inputs_from_women`."
  - name: int_inputs_from_women
    description: "One row per domain of women, replicate and method: what the method's options make of the measures."
  - name: int_measures
    description: "One row per domain of women and replicate, with the measures that are not by age or by method."
  - name: int_rates
    description: "One row per domain, replicate, kind of event and age group: events per woman-year."
  - name: int_replicates
    description: "One row per domain of women and replicate, with its part in the variance."
  - name: int_table_effectiveness
    description: "One row per published row that gives prevalence and no effectiveness: the mean over its method mix."
  - name: int_use
    description: "One row per domain, replicate, method and age group: the women whom the method counts, and the users among them."
