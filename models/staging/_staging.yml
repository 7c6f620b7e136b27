models:
  - name: stg_asset_lists
    description: "One row per survey and asset in its score."
  - name: stg_asset_points
    description: "The first principal component of each survey's assets."
    config:  # As the macro by_survey gives, which a Python model cannot call.
      incremental_strategy: append
      group: build
      access: private
      meta: {stage: facts}
      pre_hook: "{{ proxfert.make_room('facts', is_incremental()) }}"
  - name: stg_clusters
    description: "One row per cluster of a survey that has a GPS file, with its place. Never share it."
  - name: stg_districts
    description: "One row per survey, dimension from boundaries, and district, with its clusters and its outline."
  - name: stg_asset_terciles
    description: "One row per woman whose assets are known."
  - name: stg_blanks
    description: "One row per woman: her variables, and a pattern of what she may not have been asked."
  - name: stg_areas
    description: "One row per file of women who all share a residence, region, education or quintile, with a name for them."
  - name: stg_calendar_letters
    description: "One row per survey, column of its calendar, and letter that is not standard there."
  - name: stg_categories
    description: "One row per survey of women, dimension and code, for the dimensions whose categories are the survey's own."
  - name: stg_contraceptives
    description: "One row per survey of women and contraceptive code in use there, with the method that it stands for."
  - name: stg_coverage
    description: "One row per survey of women and fact: whether it is there, its flags, and the patterns of the women who were not asked."
  - name: stg_crosswalk
    description: "One row per survey and region that the settings rename."
  - name: stg_dhs_samples
    description: "One row per DHS survey: its design, and how far back its histories reach."
  - name: stg_dhs_women
    description: "One row per woman of a DHS recode, in the columns of the input layer."
  - name: stg_household_links
    description: "One row per woman whose household's assets are known."
  - name: stg_households
    description: "One row per household, with its answers on assets under their variables' names."
  - name: stg_mapped_answers
    description: "One row per woman of a mapped survey: her answers, her pregnancies, and a pattern of what she may not have been asked."
  - name: stg_mapped_women
    description: "One row per woman of a mapped survey, in the columns of the input layer."
  - name: stg_marked
    description: "One row per woman whom a marker shows not to have been asked, with the blocks that she skipped."
  - name: stg_markers
    description: "One row per survey, marker, and code that means that a woman was not asked a block."
  - name: stg_methods
    description: "One row per method: the presets, and the user's own, which change some options of a preset."
  - name: stg_not_asked
    description: "One row per survey and pattern of blanks, with the facts that its women were not asked."
  - name: stg_own_codes
    description: "One row per woman and variable that one of the user's own dimensions is made from, or that marks a subsample."
  - name: stg_pairs
    description: "One row per pair of surveys to compare: consecutive rounds, first and latest, and those that the settings name."
  - name: stg_patterns
    description: "One row per survey and pattern of blanks."
  - name: stg_samples
    description: "One row per survey of women, from any source: its design, its variables, and how far back its histories reach."
  - name: stg_scenarios
    description: "One row per scenario."
  - name: stg_summary_ages
    description: "One row per row of a summary table and age group that it gives, as rates and shares."
  - name: stg_summary_rows
    description: "One row per row of a summary table."
  - name: stg_surveys
    description: "One row per survey, or per country and year of a summary table."
  - name: stg_variations
    description: "One row per method, and one for each variation of it, which changes one assumption."
  - name: stg_witnesses
    description: "One row per survey, block and witness (or `marker`), with its verdict on who was asked: `everyone`, `a_subsample`, or `not_the_unmarried`, who then count as no."
  - name: stg_women
    description: "One row per woman, from any source, in the columns of the input layer (facts.women describes them)."
