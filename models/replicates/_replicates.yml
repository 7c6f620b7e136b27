models:
  - name: int_age_contraception
    description: "One row per domain, replicate, age group and method of the 2015 model, with its Cm(a) and Cc(a)."
  - name: int_age_indices
    description: "One row per domain, replicate, age group and method of the 2015 model."
  - name: int_age_totals
    description: "One row per domain, replicate and method of the 2015 model, over all ages."
  - name: int_ages
    description: "One row per domain and replicate: fertility, marriage, exposure and use in each age group, as lists."
  - name: int_births
    description: "One row per domain and replicate: the TFR of each birth order, the mean ages at birth, and the shares of short intervals."
  - name: int_clusters
    description: "One row per domain and cluster that holds any of its women."
  - name: int_components
    description: "One row per contrast, method, sample and replicate, with every component as a column."
  - name: int_contrast_replicates
    description: "One row per contrast, sample and replicate, with the replicate to take from each side."
  - name: int_contrasts
    description: "One row per pair of domains to compare, under the survey that the comparison belongs to."
  - name: int_durations
    description: "One row per domain and replicate: the mean and median months of each postpartum state, from the status of mothers of recent births (DHS report tables 5.6, 5.7 and 11.4)."
  - name: int_effects
    description: "One row per domain, replicate and method: the indices, and what each does."
  - name: int_episodes
    description: "One row per episode of use that counts towards 12-month discontinuation (DHS report table 7.9)."
  - name: int_family_building
    description: "One row per domain and replicate: starting, spacing and stopping, from life tables of the last five years."
  - name: int_indices
    description: "One row per domain, replicate and method: the five indices, from women or from a summary table."
  - name: int_inputs_from_tables
    description: "One row per row of a summary table, in the shape of `int_inputs_from_women`."
  - name: int_inputs_from_women
    description: "One row per domain of women, replicate and method: what the method's options make of the measures."
  - name: int_interpolated
    description: "One row per domain and method that is varied, in the shape of `int_inputs_from_women`, with Bongaarts' timing."
  - name: int_rates
    description: "One row per domain, replicate and kind of event: events per woman-year at each age (DHS report table 5.1)."
  - name: int_replicates
    description: "One row per domain of women and replicate, with its part in the variance."
  - name: int_shares
    description: "One row per domain and replicate: shares and means among women aged 15 to 49 at the interview (DHS report tables 4.1, 4.3, 5.4, 7.1, 7.3 and 7.12)."
  - name: int_table_effectiveness
    description: "One row per published row that gives prevalence and no effectiveness: the mean over its method mix."
  - name: int_use
    description: "One row per domain, replicate and way of counting users: their share, that share weighted by effectiveness, and the part of it that overlaps with the postpartum period."
