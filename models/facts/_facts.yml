models:
  - name: women
    description: "One row per interviewed woman, in plain words. A fact is null where she was not asked; if she was asked and gave no answer, it is false. Licensed microdata."
    columns:
      - {name: survey_id, description: "The survey."}
      - {name: woman_id, description: "The woman's number within her survey."}
      - {name: cluster_id, description: "Her sampling cluster; 0 where the file has none."}
      - {name: stratum_id, description: "The cluster's stratum."}
      - {name: sample_weight, description: "Her sampling weight. In DHS and MICS its mean is about 1."}
      - {name: profile_id, description: "The key to her domains in counts.profile_domains. Null for girls under 15 and for a weight of zero."}
      - {name: all_women_factor_total, description: "All women for each one interviewed, nationally. 1 unless only the ever-married were; null if unknown."}
      - {name: all_women_factor_residence, description: "All women for each one interviewed, by residence. 1 unless only the ever-married were; null if unknown."}
      - {name: all_women_factor_region, description: "All women for each one interviewed, by region. 1 unless only the ever-married were; null if unknown."}
      - {name: all_women_factor_education, description: "All women for each one interviewed, by education. 1 unless only the ever-married were; null if unknown."}
      - {name: all_women_factor_wealth_quintile, description: "All women for each one interviewed, by wealth quintile. 1 unless only the ever-married were; null if unknown."}
      - {name: interview_month, description: "The first day of the Gregorian month of her interview."}
      - {name: age_months, description: "Her age at the interview, in months."}
      - {name: age_years, description: "The same in completed years. Shares of women take ages 15 to 49."}
      - {name: residence, description: "urban or rural."}
      - {name: region, description: "The survey's own name for her region."}
      - {name: education, description: "none, primary, or secondary or higher."}
      - {name: wealth_quintile, description: "poorest, poorer, middle, richer or richest."}
      - {name: asset_tercile, description: "poor, middle or non-poor, by her household's assets."}
      - {name: own_categories, description: "Her category in each of the user's own dimensions."}
      - {name: school_years, description: "Years of schooling; null if unknown."}
      - {name: is_married, description: "Married or living with a man."}
      - {name: is_ever_married, description: "Now or formerly so."}
      - {name: age_at_first_marriage, description: "In completed years. Null if she never married, or if unknown."}
      - {name: was_asked_age_at_marriage, description: "Whether she is in the sample for ages at marriage, married or not."}
      - {name: age_at_first_sex, description: "In completed years. Null if she never had sex, or if unknown."}
      - {name: was_asked_age_at_first_sex, description: "Whether she was asked that."}
      - {name: had_recent_sex, description: "Had sex in the last four weeks."}
      - {name: is_pregnant, description: "Says that she is pregnant."}
      - {name: is_infecund, description: "Infecund or menopausal, by DHS's definition."}
      - {name: knows_a_method, description: "Knows any method of contraception."}
      - {name: is_using, description: "Uses any method."}
      - {name: is_using_modern, description: "Uses a modern method."}
      - {name: has_never_used, description: "Has never used a method."}
      - {name: contraceptive, description: "The method that she uses, as in seeds/contraceptives.csv."}
      - {name: contraceptive_code, description: "The survey's own code for it."}
      - {name: unmet_need, description: "Her unmet need for family planning: spacing, limiting or none. In a recode with no v626a, by the survey's own definition."}
      - {name: calendar, description: "A letter for each month, from that of the interview back: 0 no method, P pregnant, B a birth, T another end of a pregnancy, or a method's letter from seeds/contraceptives.csv. Any other letter is a method of the country's own."}
      - {name: calendar_reasons, description: "For the same months, why she stopped a method, in its last month: 1 failure, 2 wants a pregnancy, 9 A D other fertility reasons, 4 5 M side effects, 7 a more effective method, 6 8 C other reasons to do with the method."}
      - {name: is_amenorrheic, description: "Her period has not returned since her last birth. Use this for shares of all women."}
      - {name: is_abstaining, description: "Has not had sex since her last birth. Use this for shares of all women."}
      - {name: is_insusceptible, description: "Amenorrheic or abstaining."}
      - {name: is_amenorrheic_since_last_birth, description: "As is_amenorrheic, but known for every recent mother who was asked. Use this for births."}
      - {name: is_abstaining_since_last_birth, description: "The same for is_abstaining."}
      - {name: is_breastfeeding, description: "Still breastfeeds her last child."}
      - {name: has_breastfed_last_child, description: "Ever breastfed that child; null if unknown."}
      - {name: is_active, description: "Had recent sex, or is pregnant, or is abstaining after a birth."}
      - {name: is_exposed, description: "Married, active or using a method."}
      - {name: is_fecund, description: "Not infecund, or uses the pill, an IUD, injectables or implants, which can stop her periods."}
      - {name: children_ever_born, description: "Her live births; null if unknown."}
      - {name: births_months_ago, description: "Months before the interview of each birth in her history. Null if she gave none."}
      - {name: wanted_births_months_ago, description: "The same for the births that did not exceed her ideal number of children."}
      - {name: has_terminated, description: "Ever had a pregnancy end in a stillbirth, miscarriage or abortion."}
      - {name: was_asked_terminations, description: "Whether she was asked when the last one was."}
      - {name: last_termination_months_ago, description: "Months since that one; null if there was none, or if unknown."}
      - {name: last_termination_gestation, description: "How many months that pregnancy lasted."}
      - {name: stillbirths_months_ago, description: "Months since each stillbirth. Null unless the survey tells outcomes apart."}
      - {name: miscarriages_months_ago, description: "The same for miscarriages."}
      - {name: abortions_months_ago, description: "The same for induced abortions."}

  - name: births
    description: "One row per birth in a woman's history. Licensed microdata."
    columns:
      - {name: survey_id, description: "The survey."}
      - {name: woman_id, description: "The woman's number within her survey."}
      - {name: cluster_id, description: "Her sampling cluster; 0 where the file has none."}
      - {name: stratum_id, description: "The cluster's stratum."}
      - {name: sample_weight, description: "The mother's sampling weight."}
      - {name: profile_id, description: "The key to her domains in counts.profile_domains. Null for girls under 15 and for a weight of zero."}
      - {name: birth_month, description: "The first day of the Gregorian month of the birth."}
      - {name: months_ago, description: "Months before the interview. Rates take 1 to 36, and durations 0 to 35."}
      - {name: mother_age_years, description: "The mother's age at the birth."}
      - {name: mother_age_years_now, description: "Her age at the interview."}
      - {name: is_first_of_delivery, description: "False for a second twin, so that a delivery can count once."}
      - {name: is_last_delivery, description: "Whether she has had no birth since."}
      - {name: is_recent, description: "Whether the postpartum questions cover it: 0 to 35 months ago in DHS, and 0 to 23 in MICS."}
      - {name: is_amenorrheic, description: "The mother is still amenorrheic after this birth. Null if not asked, or if it is not recent."}
      - {name: is_abstaining, description: "The same for abstinence."}
      - {name: is_breastfeeding, description: "The same for breastfeeding."}
      - {name: is_insusceptible, description: "The same for amenorrhea or abstinence."}

  - name: coverage
    description: "One row per survey of women and fact."
    columns:
      - {name: survey_id, description: "The survey."}
      - {name: fact, description: "A fact of seeds/fact_variables.csv."}
      - {name: is_present, description: "Whether the survey has it."}
      - {name: flags, description: "What is missing, and who was not asked."}

  - name: samples
    description: "One row per survey of women, with its design."
    columns:
      - {name: survey_id, description: "The survey."}
      - {name: is_ever_married_sample, description: "Whether only ever-married women were interviewed."}
      - {name: fieldwork_start, description: "The first day of the month of the first interview."}
      - {name: fieldwork_end, description: "The last day of the month of the last."}
      - {name: has_all_women, description: "Whether figures for all women can be had."}
      - {name: own_factors, description: "The dimensions that have an all-women factor of their own."}
      - {name: has_clusters, description: "Whether the file tells clusters apart."}
      - {name: youngest_age, description: "The youngest age that was sampled; 15 for a DHS recode."}
      - {name: oldest_age, description: "The oldest; 49 for a DHS recode."}
      - {name: has_unknown_kinds, description: "Whether over a tenth of its users have a method of unknown kind."}
      - {name: has_birth_history, description: "Whether the survey has the dates of births."}
      - {name: postpartum_months, description: "For how many months after a birth the postpartum questions were asked."}
      - {name: has_amenorrhea_alone, description: "Whether they cover amenorrhea and not abstinence, as in MICS."}
      - {name: has_durations, description: "Whether the birth history covers those months."}
      - {name: history_months, description: "How far back the birth history reaches; null if it is whole."}
      - {name: mean_interview, description: "The weighted mean month of interview, as a Gregorian century-month code."}
      - {name: months_of_past_rates, description: "How far back the history gives fertility at ages 15 to 34."}
      - {name: is_window_past_history, description: "Whether the rate window reaches further, or past the last few births that an extract keeps."}
      - {name: has_short_history, description: "Whether rates or durations suffer from a short history."}
      - {name: has_reported_abortions, description: "Whether any woman reports an induced abortion."}
      - {name: looks_ever_married, description: "Whether every woman has been married, in a sample not marked so."}
      - {name: signs_of_filter, description: "What shows that the file is a filtered extract."}
