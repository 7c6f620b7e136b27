seeds:
  - name: methods
    description: >
      One row per method: a model and its options, which docs/methods.md explains. An empty
      total_fecundity takes the model's.
    config:
      column_types: {termination_share: double, total_fecundity: double}
  - name: fertility_models
    description: >
      Each model's total fecundity, and the range outside which an implied value draws a warning.
      Stover's range is our choice.
    config:
      column_types: {total_fecundity: double, lowest_fecundity: double, highest_fecundity: double}
  - name: age_groups
    description: >
      The seven age groups, with the 2015 model's r(a) and its weights F(a), from Bongaarts' own
      calculation as Rodríguez (2017) gives it. The setting fecundity_adjustment replaces r(a).
    config:
      column_types: {age_group: varchar, fecundity_adjustment: double}
  - name: effectiveness
    description: >
      Use-effectiveness by table and standard v312 code. The row with no code is for any other
      method; in the `who` table that value is our choice.
    config:
      column_types: {code: integer, effectiveness: double}
  - name: contraceptives
    description: >
      Standard v312 codes, the DHS phase from which each has that meaning, and a pattern that
      recognises the method by its label where a survey gives it another code. Of two patterns that
      match, the one with the lower priority wins. folk and kind_unknown have no DHS code. A method that
      `stops_periods` can make its user seem infecund. `letter` stands for the method in a calendar.
      median_failure_rate is that of 43 countries over 12 months (Polis et al. 2016).
    config:
      column_types: {letter: varchar, median_failure_rate: double}
  - name: constants
    description: Defaults and thresholds. The coefficients of the formulas stand in macros/formulas.sql.
    config:
      column_types: {amount: double}
  - name: calendars
    description: >
      Months to add to a CMC date in a country's own calendar to make it Gregorian. Nepal's 1996
      survey counts years with two digits.
  - name: categories
    description: The categories of the dimensions that are the same in every survey.
  - name: assets
    description: What the asset score is made of, with its variable in each recode.
  - name: countries
    description: Countries, with their DHS codes, which are not their ISO codes, and their UN subregions and regions.
  - name: fact_variables
    description: >
      The one list of facts. It gives the DHS `variables` that are read for each, and the `entries` of a
      mapping. A fact needs each, where a|b is either; `p32` stands for a pregnancy history or a calendar of
      abortions, `calendar` for a sound calendar of use, and `child_deaths` for a whole birth history with ages at death.
      `answers` are the entry's words, or its range. `witnesses` are the variables that are blank where its
      `block` of questions was skipped. `among` says whether it is a share of all women, or concerns only
      those who can have such a variable. `if_missing` is the severity of the finding that a survey lacks it.
      Some facts are `made_of` others.
  - name: subsamples
    description: >
      Surveys known to have asked some blocks of part of the sample only, and the variable that
      marks the women who were not asked. Where the file has labels and some match label_pattern,
      those codes are the marks.
    config:
      column_types: {not_asked: varchar}
  - name: published_abortion
    description: >
      Abortions a year per 1,000 women aged 15-49 in 2015-19, with their 95% intervals. They are the model estimates of
      Bearak et al. (2022), BMJ Global Health 7(3), as the WHO's Global Health Observatory gives them.
    config:
      column_types: {rate: double, low: double, high: double}
  - name: survey_rounds
    description: A country's interviews in a range of years that make one survey, and that survey's year.
  - name: combined_files
    description: DHS files that hold the women of other files again.
    config:
      column_types: {file_version: varchar, years: varchar}
  - name: indicator_list
    description: One row per indicator of marts.indicators, with its label, unit, base and the facts that it needs. `topic` and the ages say which selections bias it (counts.selections).
    config:
      column_types: {youngest_age: integer, oldest_age: integer}
  - name: calendar_letters
    description: >
      Letters that mean something of their own in a survey's calendar, in Gregorian years. `meaning` is from The DHS
      Program's Contraceptive Calendar Tutorial and its DHS-Analysis-Code, or from M. Gunther's IPUMS-DHS-Calendars.
      `counts_as` is model-made. In the column of `use` it is a contraceptive, `none`, or `same` for the method going
      on. In that of `reasons` it is a reason, and in that of `outcomes` abortion, miscarriage or stillbirth.
    config:
      column_types: {letter: varchar}
  - name: survey_strata
    description: >
      The surveys, by v000, for which The DHS Program's analysts take other strata than v022
      (DHSProgram/DHS-Analysis-Code, Survey_strata.do).
  - name: selection_signs
    description: >
      Kinds of women whose absence shows a selection. One category that `lacks` them marks its dimension if that
      `is_enough_alone`; otherwise such categories must hold most of its women. A file is marked if it has
      `fewest_in_file` women, and then keeps only the topics in `file_keeps`.
    config:
      column_types: {fewest_in_file: integer}
  - name: verdicts
    description: The verdict that each reason of marts.conclusions gives. docs/conclusions.md explains them.
  - name: publishers
    description: The name and the publisher of a programme's surveys, or of those of one country.
  - name: subjects
    description: >
      What each finding and flag is about. A finding that is not here is about a file. A flag about a determinant is
      noted only under the tables and charts that show that determinant.
