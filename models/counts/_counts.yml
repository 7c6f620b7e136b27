models:
  - name: calendar_checks
    description: "One row per survey with a calendar of use: how well it agrees with the women's other answers."
  - name: domain_kinds
    description: "One row per domain of women: the ages that it holds, and how many it has of each kind that can show a selection."
  - name: domain_matches
    description: "One row per category that two compared surveys share, by name, and whether its borders may differ."
  - name: domain_pairs
    description: "One row per category that is compared between two surveys."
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
  - name: known_abortion
    description: "One row per domain: the total abortion rate that the settings give it, and the one published for its country."
  - name: reference_domains
    description: "One row per survey and dimension: the category against which the gaps are measured."
  - name: selections
    description: "One row per domain of women: what its women were selected on, and the figures that it loses by that."
  - name: survey_intervals
    description: "One row per pair of a country's surveys of women that are compared: the months between their mean interviews."
  - name: survey_methods
    description: "One row per survey of women and method or variation to build, with the flags of the facts that it needs."
