models:
  - name: cluster_ages
    description: "One row per domain, cluster and age group: weighted women of whom a fact holds, and those who were asked it."
  - name: cluster_births
    description: "One row per domain, cluster and two months since a birth (groups 1 to 18): for each postpartum state, the births whose mother was asked, and those whose mother is still in it."
  - name: cluster_contraceptives
    description: "One row per domain, cluster and contraceptive in use there: its weighted users (DHS report table 7.3)."
  - name: cluster_first_ages
    description: "One row per domain, cluster, median and age at the event: weighted women (DHS report tables 4.3 and 4.5)."
  - name: cluster_rates
    description: "One row per domain, cluster, kind of event and age group: events, and months lived by the women who were asked (DHS report table 5.1)."
  - name: cluster_shares
    description: "One row per domain, cluster and share or mean, among women aged 15 to 49 at the interview (DHS report tables 4.1, 4.3, 5.4, 7.1 and 7.3)."
  - name: cluster_use
    description: "One row per domain, cluster and method, and for the 2015 model per age group (else age 0): the women whom the method counts and who were asked all that it needs, and the users of contraception among them."
  - name: cluster_women
    description: "One row per domain and cluster that holds any of its women, with unweighted numbers."
  - name: domain_pairs
    description: "One row per category that two compared surveys share, by name."
  - name: domain_quality
    description: "One row per domain: how far its figures can be trusted."
  - name: domains
    description: "One row per domain: a category of a dimension in a survey."
  - name: method_effectiveness
    description: "One row per survey, effectiveness table and contraceptive in use there."
  - name: profile_domains
    description: "One row per profile of women and domain that it is in, crossed dimensions included."
  - name: scenario_domains
    description: "One row per domain and scenario, with the domain whose indices `like` borrows."
  - name: supplied_abortion
    description: "One row per domain for which the settings give a total abortion rate."
  - name: survey_methods
    description: "One row per survey of women and method to build, with the flags of the facts that it needs."
