anchors:
  - &mart {group: build, materialized: mart, contract: {enforced: true}}
  - &survey_id {name: survey_id, data_type: varchar, description: "The DHS country code and the year interviews began; for a summary row, table:country:year."}
  - &country {name: country, data_type: varchar, description: "The country's name."}
  - &survey_year {name: survey_year, data_type: integer, description: "The Gregorian year in which interviews began."}
  - &dimension {name: dimension, data_type: varchar, description: "total, residence, region, education, wealth_quintile, asset_tercile, or one of the user's own."}
  - &category_code {name: category_code, data_type: integer, description: "The category's code, by which to sort. A region's code holds within one survey only."}
  - &category {name: category, data_type: varchar, description: "The category's name."}
  - &method {name: method, data_type: varchar, description: "The method; marts.method_options gives its options."}
  - &age_group {name: age_group, data_type: varchar, description: "Five-year age group, 15-19 to 45-49."}
  - &reliability {name: reliability, data_type: varchar, description: "ok, caution or low, by the unweighted cases behind the figure. Null for summary rows, unless typed in brackets."}
  - &flags {name: flags, data_type: varchar, description: "Comma-separated notes on what was assumed, capped or missing. Empty if there are none."}
  - &comparison {name: comparison, data_type: varchar, description: "time (two surveys) or gap (two categories of one survey)."}
  - &from_survey_id {name: from_survey_id, data_type: varchar, description: "The survey compared from."}
  - &to_survey_id {name: to_survey_id, data_type: varchar, description: "The survey compared to."}
  - &to_country {name: country, data_type: varchar, description: "The country of to_survey_id."}
  - &from_year {name: from_year, data_type: integer, description: "The year of from_survey_id."}
  - &to_year {name: survey_year, data_type: integer, description: "The year of to_survey_id."}
  - &from_category {name: from_category, data_type: varchar, description: "The category compared from."}
  - &to_category {name: to_category, data_type: varchar, description: "The category compared to."}
  - &assumption {name: assumption, data_type: varchar, description: "What is varied: model, effectiveness, postpartum, abortion or timing."}
  - &choice {name: choice, data_type: varchar, description: "What it is set to, with all else as in the method: a model, or an option as in marts.method_options; low or high, the ends of an abortion rate's range; or for timing, interview or interpolated."}
  - &component {name: component, data_type: varchar, description: "exposure (in reports, Marriage under the 1978 model, else Sexual exposure), contraception, abortion, postpartum (Postpartum infecundability), sterility, residual (Unexplained), interaction (in the scheme bongaarts_potter alone) or total."}
  - &contraceptive {name: contraceptive, data_type: varchar, description: "pill, iud, injectables, diaphragm, condom, female_sterilization, male_sterilization, rhythm, withdrawal, other_traditional, implants, abstinence, lam, female_condom, foam_or_jelly, emergency, other_modern, standard_days, folk, kind_unknown or country_specific; or all, for a total."}
  - &p_value {name: p_value, data_type: double, description: "The two-sided p of the figure against zero, by Student's t."}
  - &t_95 {name: t_95, data_type: double, description: "The standard errors to each side of a 95% interval, by Student's t."}
  - &own_reliability {name: own_reliability, data_type: varchar, description: "ok, caution or low, as reliability; but a share or a mean goes by its own cases alone, as in DHS reports. Tables mark their figures by it."}
  - &status {name: status, data_type: varchar, description: "measured, or why the figure is missing or explains nothing: not_measured, lacks_inputs, not_in_table, not_in_model, not_for_these_women, reported_not_used, from_tfr, and in a comparison not_alike, assumed_equal or no_effect."}
  - &is_total {name: is_total, data_type: boolean, description: "Whether the row is a total of other rows. Leave those out of a sum."}
  - &from_code {name: from_category_code, data_type: integer, description: "The code of from_category, by which to sort."}
  - &to_code {name: to_category_code, data_type: integer, description: "The code of to_category, by which to sort."}
  - &is_significant {name: is_significant, data_type: boolean, description: "Whether the 95% interval leaves out 0."}

models:
  - name: surveys
    description: "One row per survey, or per country and year of a summary table."
    config: *mart
    data_tests: [unique_key: {name: surveys_has_its_key, config: {tags: [key]}, arguments: {columns: [survey_id]}}]
    columns:
      - *survey_id
      - {name: country_code, data_type: varchar, description: "The DHS country code, which is not the ISO code."}
      - *country
      - *survey_year
      - {name: source, data_type: varchar, description: "microdata or summary."}
      - {name: collection, data_type: varchar, description: "microdata, simulated, or the summary table's name. Group trends stay within one."}
      - {name: is_simulated, data_type: boolean, description: "Whether the data comes from the demo's simulation."}
      - {name: subregion, data_type: varchar, description: "The country's UN subregion."}
      - {name: phase, data_type: integer, description: "The DHS phase of the recode."}
      - {name: is_ever_married_sample, data_type: boolean, description: "Whether only ever-married women were interviewed."}
      - {name: women, data_type: integer, description: "Women in the file, unweighted."}
      - {name: clusters, data_type: integer, description: "Clusters that hold women who count."}
      - {name: file_name, data_type: varchar, description: "The file that was loaded."}
      - {name: sha256, data_type: varchar, description: "SHA-256 of that file, unzipped."}
      - {name: fieldwork_start, data_type: date, description: "The first day of the month of the first interview."}
      - {name: fieldwork_end, data_type: date, description: "The last day of the month of the last interview."}
      - {name: label, data_type: varchar, description: "The years by which the survey is known, such as 2005-06."}
      - {name: programme, data_type: varchar, description: "The survey programme, such as DHS. Null for a typed table."}
      - {name: standard_errors, data_type: varchar, description: "How its errors were made: jackknife, or stratified. Null where it has none."}
      - {name: lead_method, data_type: varchar, description: "The method that its country's sentence, the report's first view and a paper's tables take."}
      - {name: youngest_age, data_type: integer, description: "The youngest age that was sampled."}
      - {name: oldest_age, data_type: integer, description: "The oldest age that was sampled and counts, which is at most 49."}
      - {name: title, data_type: varchar, description: "The name of the survey or its programme."}
      - {name: publisher, data_type: varchar, description: "Who publishes its data, where that is known."}

  - name: subgroups
    description: "One row per domain: the name by which it is followed from survey to survey."
    config: *mart
    data_tests: [unique_key: {name: subgroups_has_its_key, config: {tags: [key]}, arguments: {columns: [survey_id, dimension, category_code]}}]
    columns:
      - *survey_id
      - *country
      - *survey_year
      - *dimension
      - *category_code
      - *category
      - {name: subgroup, data_type: varchar, description: "The same for a category in all the surveys in which it is matched, however they spell it."}
      - {name: dimension_label, data_type: varchar, description: "The heading that the settings give the dimension, if any."}

  - name: absences
    description: "One row per domain and comparison that it is not in, with the reason."
    config: *mart
    data_tests: [unique_key: {name: absences_has_its_key, config: {tags: [key]}, arguments: {columns: [survey_id, dimension, category_code, from_survey_id, to_survey_id]}}]
    columns:
      - *survey_id
      - *country
      - *survey_year
      - *dimension
      - *category_code
      - *category
      - *comparison
      - *from_survey_id
      - *to_survey_id
      - {name: reason, data_type: varchar, description: "The other survey lacks the dimension (dimension_absent) or the category (unmatched); borders_may_differ; or, for a gap, is_reference."}

  - name: indicators
    description: "One row per domain and indicator: fertility, marriage, contraception and postpartum durations."
    config: *mart
    data_tests: [unique_key: {name: indicators_has_its_key, config: {tags: [key]}, arguments: {columns: [survey_id, dimension, category_code, indicator]}}]
    columns:
      - *survey_id
      - *country
      - *survey_year
      - *dimension
      - *category_code
      - *category
      - {name: indicator, data_type: varchar, description: "The indicator's name, as in seeds/indicator_list.csv."}
      - {name: estimate, data_type: double, description: "The figure, in its unit."}
      - {name: se, data_type: double, description: "Jackknife standard error."}
      - {name: lower_95, data_type: double, description: "The lower end of the 95% interval, by Student's t. It is never below 0."}
      - {name: upper_95, data_type: double, description: "The upper end. A share's is never above 1."}
      - {name: cases, data_type: integer, description: "Unweighted woman-years, women, births or pregnancies behind the estimate, of those who were asked."}
      - *reliability
      - *flags
      - {name: label, data_type: varchar, description: "The indicator in words."}
      - {name: unit, data_type: varchar, description: "Its unit, such as years or births per woman. A share runs from 0 to 1, and a difference of shares from -1 to 1."}
      - {name: base, data_type: varchar, description: "Those among whom it is measured."}
      - {name: position, data_type: integer, description: "Its place in a table."}
      - *own_reliability

  - name: age_specific
    description: "One row per domain and age group: fertility, marriage, exposure and contraception."
    config: *mart
    data_tests: [unique_key: {name: age_specific_has_its_key, config: {tags: [key]}, arguments: {columns: [survey_id, dimension, category_code, age_group]}}]
    columns:
      - *survey_id
      - *country
      - *survey_year
      - *dimension
      - *category_code
      - *category
      - *age_group
      - {name: asfr, data_type: double, description: "Births per woman-year. Null where nobody lived at that age in the window."}
      - {name: asfr_se, data_type: double, description: "Jackknife standard error of asfr."}
      - {name: proportion_married, data_type: double, description: "Share of all women who are married or living together."}
      - {name: proportion_married_se, data_type: double, description: "Jackknife standard error of proportion_married."}
      - {name: proportion_exposed, data_type: double, description: "Share of all women who are married, sexually active or using contraception."}
      - {name: proportion_exposed_se, data_type: double, description: "Jackknife standard error of proportion_exposed."}
      - {name: marital_fertility, data_type: double, description: "asfr over proportion_married; at 15-19, three quarters of the value at 20-24."}
      - {name: marital_fertility_se, data_type: double, description: "Jackknife standard error of marital_fertility."}
      - {name: cpr_married, data_type: double, description: "Share of married women who use any method."}
      - {name: cpr_married_se, data_type: double, description: "Jackknife standard error of cpr_married."}
      - {name: woman_years, data_type: double, description: "Unweighted woman-years behind asfr."}
      - *reliability
      - *flags
      - *t_95

  - name: indices
    description: "One row per domain and method: the indices of the proximate determinants, and their inputs."
    config: *mart
    data_tests: [unique_key: {name: indices_has_its_key, arguments: {columns: [survey_id, dimension, category_code, method]}}]
    columns:
      - *survey_id
      - *country
      - *survey_year
      - *dimension
      - *category_code
      - *category
      - *method
      - {name: model, data_type: varchar, description: "bongaarts_1978, bongaarts_2015 or stover_1998."}
      - {name: cm, data_type: double, description: "Index of exposure: marriage or sexual activity. 1 is no effect, 0 no fertility."}
      - {name: cm_se, data_type: double, description: "Jackknife standard error of cm."}
      - {name: cc, data_type: double, description: "Index of contraception."}
      - {name: cc_se, data_type: double, description: "Jackknife standard error of cc."}
      - {name: ca, data_type: double, description: "Index of abortion."}
      - {name: ca_se, data_type: double, description: "Jackknife standard error of ca."}
      - {name: ci, data_type: double, description: "Index of postpartum infecundability."}
      - {name: ci_se, data_type: double, description: "Jackknife standard error of ci."}
      - {name: cs, data_type: double, description: "Index of sterility; 1 outside Stover's model."}
      - {name: cs_se, data_type: double, description: "Jackknife standard error of cs."}
      - {name: tfr_observed, data_type: double, description: "Total fertility rate, from births."}
      - {name: tfr_observed_se, data_type: double, description: "Jackknife standard error of tfr_observed."}
      - {name: tfr_predicted, data_type: double, description: "The product of the indices and tf."}
      - {name: tfr_predicted_se, data_type: double, description: "Jackknife standard error of tfr_predicted."}
      - {name: tf_implied, data_type: double, description: "The observed TFR over the product of the indices."}
      - {name: tf_implied_se, data_type: double, description: "Jackknife standard error of tf_implied."}
      - {name: u, data_type: double, description: "Share using contraception, among the women whom the method counts."}
      - {name: u_se, data_type: double, description: "Jackknife standard error of u."}
      - {name: e, data_type: double, description: "Mean effectiveness among those users."}
      - {name: e_se, data_type: double, description: "Jackknife standard error of e."}
      - {name: i, data_type: double, description: "Months of postpartum infecundability."}
      - {name: i_se, data_type: double, description: "Jackknife standard error of i."}
      - {name: tar, data_type: double, description: "Total abortion rate."}
      - {name: tar_se, data_type: double, description: "Jackknife standard error of tar."}
      - {name: tf, data_type: double, description: "Total fecundity assumed."}
      - {name: abortion_source, data_type: varchar, description: "supplied, published, reported, last_termination, westoff, residual, given (Ca from a summary table) or none."}
      - {name: effectiveness_table, data_type: varchar, description: "The table behind e."}
      - *reliability
      - *flags
      - {name: postpartum_source, data_type: varchar, description: "The measure behind Ci, such as mean_insusceptibility, median_breastfeeding, mean_amenorrhea_to_24_months or given."}
      - *t_95
      - {name: fits, data_type: boolean, description: "Whether the predicted TFR is within a fifth of the observed one."}

  - name: age_specific_indices
    description: "One row per domain, method of the 2015 model, and age group."
    config: *mart
    data_tests: [unique_key: {name: age_specific_indices_has_its_key, config: {tags: [key]}, arguments: {columns: [survey_id, dimension, category_code, method, age_group]}}]
    columns:
      - *survey_id
      - *country
      - *survey_year
      - *dimension
      - *category_code
      - *category
      - *method
      - *age_group
      - {name: cm, data_type: double, description: "Share of women exposed."}
      - {name: cm_se, data_type: double, description: "Jackknife standard error of cm."}
      - {name: cc, data_type: double, description: "Index of contraception, at least 0.1."}
      - {name: cc_se, data_type: double, description: "Jackknife standard error of cc."}
      - {name: ca, data_type: double, description: "Index of abortion: the age group's own where abortions were counted by age, else the domain's."}
      - {name: ca_se, data_type: double, description: "Jackknife standard error of ca."}
      - {name: ci, data_type: double, description: "Index of postpartum infecundability, the same at every age."}
      - {name: ci_se, data_type: double, description: "Jackknife standard error of ci."}
      - {name: fecundity, data_type: double, description: "The ASFR over the product of this row's indices."}
      - {name: fecundity_se, data_type: double, description: "Jackknife standard error of fecundity."}
      - *reliability
      - *flags
      - *t_95

  - name: inhibiting_effects
    description: "One row per domain, method and determinant: how much it holds fertility down."
    config: *mart
    data_tests: [unique_key: {name: inhibiting_effects_has_its_key, config: {tags: [key]}, arguments: {columns: [survey_id, dimension, category_code, method, determinant]}}]
    columns:
      - *survey_id
      - *country
      - *survey_year
      - *dimension
      - *category_code
      - *category
      - *method
      - {name: determinant, data_type: varchar, description: "exposure (in reports, Marriage under the 1978 model, else Sexual exposure), contraception, abortion, postpartum (Postpartum infecundability) or sterility."}
      - {name: percent_reduction, data_type: double, description: "100 times one less the index."}
      - {name: percent_reduction_se, data_type: double, description: "Jackknife standard error of percent_reduction."}
      - {name: births_averted, data_type: double, description: "This determinant's part of the births between tf and the predicted TFR."}
      - {name: births_averted_se, data_type: double, description: "Jackknife standard error of births_averted."}
      - {name: share, data_type: double, description: "That part as a proportion."}
      - {name: share_se, data_type: double, description: "Jackknife standard error of share."}
      - *reliability
      - *flags
      - *t_95
      - *status

  - name: decomposition
    description: "One row per comparison, method, scheme and component: why two TFRs differ."
    config: *mart
    data_tests: [unique_key: {name: decomposition_has_its_key, config: {tags: [key]}, arguments: {columns: [comparison, from_survey_id, to_survey_id, dimension, from_category, to_category, method, scheme, component]}}]
    columns:
      - *comparison
      - *from_survey_id
      - *to_survey_id
      - *to_country
      - *from_year
      - *to_year
      - *dimension
      - *from_category
      - *to_category
      - *method
      - {name: from_tfr, data_type: double, description: "The TFR compared from: observed, or predicted if either side has no observed one."}
      - {name: to_tfr, data_type: double, description: "The TFR compared to."}
      - {name: scheme, data_type: varchar, description: "bongaarts_potter, or log_mean, which has no interaction."}
      - *component
      - {name: proportional_change, data_type: double, description: "The ratio of the two indices, less 1. The same in both schemes."}
      - {name: proportional_change_se, data_type: double, description: "Jackknife standard error of proportional_change."}
      - {name: births, data_type: double, description: "The component's part of the difference in TFR."}
      - {name: births_se, data_type: double, description: "Jackknife standard error of births."}
      - {name: share, data_type: double, description: "births over the total. Null where the TFR did not change."}
      - {name: share_se, data_type: double, description: "Jackknife standard error of share."}
      - {name: reliability, data_type: varchar, description: "ok, caution or low: the worse of the two sides' marks."}
      - *flags
      - *p_value
      - *t_95
      - *status
      - *is_total
      - *from_code
      - *to_code

  - name: age_decomposition
    description: "One row per comparison, age group, method of the 2015 model and component: at which ages two TFRs differ."
    config: *mart
    data_tests: [unique_key: {name: age_decomposition_has_its_key, config: {tags: [key]}, arguments: {columns: [comparison, from_survey_id, to_survey_id, dimension, from_category, to_category, age_group, component], or_null: [method]}}]
    columns:
      - *comparison
      - *from_survey_id
      - *to_survey_id
      - *to_country
      - *from_year
      - *to_year
      - *dimension
      - *from_code
      - *from_category
      - *to_code
      - *to_category
      - {name: age_group, data_type: varchar, description: "A five-year age group, 15-19 to 45-49; or weighting, which is the national component less the sum over ages."}
      - {name: method, data_type: varchar, description: "The method. Null for the total, which needs none."}
      - *component
      - {name: births, data_type: double, description: "Its part of the difference in TFR."}
      - {name: births_se, data_type: double, description: "Jackknife standard error of births."}
      - *p_value
      - *t_95
      - *reliability
      - *flags
      - *status
      - *is_total
      - {name: is_significant, data_type: boolean, description: "Whether the 95% interval leaves out 0. False where only one side has a rate at this age."}
      - {name: main_ages, data_type: varchar, description: "On the totals: 15-24, 25-34 or 35-49, if over half of a difference that is beyond sampling error lies at those ages."}

  - name: order_decomposition
    description: "One row per comparison and birth order: in which births two TFRs differ."
    config: *mart
    data_tests: [unique_key: {name: order_decomposition_has_its_key, config: {tags: [key]}, arguments: {columns: [comparison, from_survey_id, to_survey_id, dimension, from_category, to_category, birth_order]}}]
    columns:
      - *comparison
      - *from_survey_id
      - *to_survey_id
      - *to_country
      - *from_year
      - *to_year
      - *dimension
      - *from_code
      - *from_category
      - *to_code
      - *to_category
      - {name: birth_order, data_type: varchar, description: "1, 2, 3 or 4+."}
      - {name: births, data_type: double, description: "Its part of the difference in TFR."}
      - {name: births_se, data_type: double, description: "Jackknife standard error of births."}
      - *p_value
      - *t_95
      - *reliability
      - *flags

  - name: family_building
    description: "One row per change over time and indicator: whether women started later, spaced more or stopped sooner."
    config: *mart
    data_tests: [unique_key: {name: family_building_has_its_key, config: {tags: [key]}, arguments: {columns: [comparison, from_survey_id, to_survey_id, dimension, from_category, to_category, indicator]}}]
    columns:
      - *comparison
      - *from_survey_id
      - *to_survey_id
      - *to_country
      - *from_year
      - *to_year
      - *dimension
      - *from_code
      - *from_category
      - *to_code
      - *to_category
      - {name: indicator, data_type: varchar, description: "starting_age, spacing_months, no_next_birth_1, no_next_birth_2_plus or stopping, as in marts.indicators."}
      - {name: unit, data_type: varchar, description: "years, months, share or difference of shares."}
      - {name: from_estimate, data_type: double, description: "The figure in the earlier survey."}
      - {name: to_estimate, data_type: double, description: "The figure in the later one."}
      - {name: change, data_type: double, description: "to_estimate less from_estimate."}
      - {name: change_se, data_type: double, description: "Jackknife standard error of change."}
      - *p_value
      - *t_95
      - *reliability
      - *flags
      - *is_significant

  - name: group_trends
    description: "One row per collection, group of countries, method and measure: first against latest surveys."
    config: *mart
    data_tests: [unique_key: {name: group_trends_has_its_key, config: {tags: [key]}, arguments: {columns: [source, collection, group_level, country_group, method, measure]}}]
    columns:
      - {name: source, data_type: varchar, description: "microdata or summary."}
      - {name: collection, data_type: varchar, description: "microdata, simulated, or a summary table's name."}
      - {name: group_level, data_type: varchar, description: "subregion, region or all."}
      - {name: country_group, data_type: varchar, description: "A UN subregion or region, or All countries."}
      - *method
      - {name: measure, data_type: varchar, description: "cm, cc, ca, ci, cs, tfr_observed, tfr_predicted or tf_implied."}
      - {name: countries, data_type: integer, description: "Countries with the measure in both their first and their latest survey."}
      - {name: first_mean, data_type: double, description: "Unweighted mean over the countries' first surveys."}
      - {name: first_mean_se, data_type: double, description: "Jackknife standard error of first_mean."}
      - {name: latest_mean, data_type: double, description: "Unweighted mean over their latest surveys."}
      - {name: latest_mean_se, data_type: double, description: "Jackknife standard error of latest_mean."}
      - {name: mean_change, data_type: double, description: "latest_mean less first_mean."}
      - {name: mean_change_se, data_type: double, description: "Jackknife standard error of mean_change."}
      - {name: t, data_type: double, description: "Paired t over countries. Null with one country, or where all changed alike."}
      - {name: p, data_type: double, description: "Its two-sided p."}

  - name: targets
    description: "One row per domain, method of the 1978 model, and target: the prevalence that would reach it, by the studies' formula. That asks for fewer new users than a plan does."
    config: *mart
    data_tests: [unique_key: {name: targets_has_its_key, config: {tags: [key]}, arguments: {columns: [survey_id, dimension, category_code, method, target_tfr]}}]
    columns:
      - *survey_id
      - *country
      - *survey_year
      - *dimension
      - *category_code
      - *category
      - *method
      - {name: target_tfr, data_type: double, description: "The TFR aimed at."}
      - {name: tfr_now, data_type: double, description: "The observed TFR, or the predicted one where there is none."}
      - {name: cpr_now, data_type: double, description: "Share of married women using contraception."}
      - {name: cpr_now_se, data_type: double, description: "Jackknife standard error of cpr_now."}
      - {name: cpr_needed, data_type: double, description: "The share that would give the target, all else fixed. cpr_now where the TFR is at or below it already."}
      - {name: cpr_needed_se, data_type: double, description: "Jackknife standard error of cpr_needed."}
      - {name: is_attainable, data_type: boolean, description: "Whether cpr_needed lies from 0 to 1."}
      - *reliability
      - *flags
      - *t_95
      - {name: is_set, data_type: boolean, description: "Whether the settings name this target. Otherwise it is replacement fertility."}

  - name: asset_loadings
    description: "One row per survey and asset indicator: the first principal component behind asset_tercile."
    config: *mart
    data_tests: [unique_key: {name: asset_loadings_has_its_key, config: {tags: [key]}, arguments: {columns: [survey_id, asset]}}]
    columns:
      - *survey_id
      - *country
      - *survey_year
      - {name: asset, data_type: varchar, description: "An owned item, or a housing variable with a category's code."}
      - {name: variable, data_type: varchar, description: "The DHS variable."}
      - {name: label, data_type: varchar, description: "The file's label for the housing category."}
      - {name: loading, data_type: double, description: "The eigenvector's element."}
      - {name: points, data_type: double, description: "What having the asset adds to the score: the loading over the indicator's standard deviation."}
      - {name: share_of_households, data_type: double, description: "Unweighted share of households that have it."}
      - {name: asset_group, data_type: varchar, description: "The group of surveys whose common list was used."}

  - name: data_quality
    description: "One row per finding: a doubtful result, a missing input, or an assumption."
    config: *mart
    data_tests: [unique_key: {name: data_quality_has_its_key, config: {tags: [key]}, arguments: {columns: ['"check"', detail], or_null: [survey_id, from_survey_id, dimension, category_code, method]}}]
    columns:
      - {name: survey_id, data_type: varchar, description: "The survey; null for a finding about the settings."}
      - *country
      - *survey_year
      - {name: from_survey_id, data_type: varchar, description: "The survey compared from, for a finding about a comparison."}
      - *dimension
      - *category_code
      - *category
      - *method
      - {name: check, data_type: varchar, description: "The kind of finding.", quote: true}
      - {name: severity, data_type: varchar, description: "warning or info. An error fails the build instead."}
      - {name: detail, data_type: varchar, description: "The finding in words."}
      - {name: subject, data_type: varchar, description: "What it is about: determinants, with commas between them, or fertility, indices, need, calendar, sample, subgroups, comparison, plan, settings or file."}

  - name: method_options
    description: "One row per method, the user's own included, with the options in force."
    config: *mart
    data_tests: [unique_key: {name: method_options_has_its_key, config: {tags: [key]}, arguments: {columns: [method]}}]
    columns:
      - {name: method, data_type: varchar, description: "The method's name."}
      - {name: model, data_type: varchar, description: "bongaarts_1978, bongaarts_2015 or stover_1998."}
      - {name: effectiveness, data_type: varchar, description: "The table of contraceptive effectiveness: who, bongaarts_potter, bongaarts_2015, majumder_ram, measured, or one of the user's own."}
      - {name: abortion, data_type: varchar, description: "The source of the abortion rate, unless the user supplies one: supplied, published, reported, last_termination, westoff or residual."}
      - {name: termination_window_months, data_type: integer, description: "How far back a last termination counts."}
      - {name: termination_under_months, data_type: integer, description: "It counts only under this gestation."}
      - {name: termination_share, data_type: double, description: "The share of such terminations taken to be induced."}
      - {name: adjusts_teenagers, data_type: boolean, description: "Whether marital fertility at 15-19 is taken from that at 20-24."}
      - {name: postpartum, data_type: varchar, description: "What i is taken from: mean_insusceptibility, median_insusceptibility, breastfeeding or breastfeeding_mix."}
      - {name: overlap, data_type: varchar, description: "The users whose protection is not counted twice: none, amenorrheic or insusceptible."}
      - {name: population, data_type: varchar, description: "In Stover's model, all women or the married."}
      - {name: sterility, data_type: varchar, description: "What Cs is taken from: none, infecund or older_nonusers."}
      - {name: source, data_type: varchar, description: "The study that the method follows."}
      - {name: tf, data_type: double, description: "Total fecundity."}
      - {name: rate_window_months, data_type: integer, description: "Months over which rates are measured."}
      - {name: overlap_by, data_type: varchar, description: "In the 2015 model, whether the overlap is taken off user by user, or by head."}
      - {name: exposes_amenorrheic, data_type: boolean, description: "In the 2015 model, whether amenorrhea alone makes a woman exposed."}
      - {name: age_weights, data_type: varchar, description: "In the 2015 model, what weights Cc(a): fecundity, or implied."}
      - {name: standard_errors, data_type: varchar, description: "jackknife, which ignores strata, or stratified."}
      - {name: fecundity_adjustment, data_type: varchar, description: "In the 2015 model, the user's own r(a). Null for Bongaarts'."}
      - {name: kind, data_type: varchar, description: "general (one of the three models), study (a published study's), or own (from the settings)."}

  - name: counts
    description: "One row per domain, measure and age group: the weighted counts whose ratio is the measure."
    config: *mart
    data_tests: [unique_key: {name: counts_has_its_key, config: {tags: [key]}, arguments: {columns: [survey_id, dimension, category_code, measure, age_group]}}]
    columns:
      - *survey_id
      - *country
      - *survey_year
      - *dimension
      - *category_code
      - *category
      - {name: measure, data_type: varchar, description: "A share or mean, named as in marts.indicators; one that the indices use; asfr; or wanted_asfr."}
      - {name: age_group, data_type: varchar, description: "A five-year age group, or all for the measure's whole base."}
      - {name: numerator, data_type: double, description: "Weighted women, or the weighted sum of their answers; births for asfr."}
      - {name: denominator, data_type: double, description: "Weighted women who were asked, with the all-women factor where it applies; woman-years for asfr."}
      - {name: cases, data_type: integer, description: "The same, unweighted."}
      - {name: is_total, data_type: boolean, description: "Whether the row is for all ages together."}

  - name: method_mix
    description: "One row per domain, population and contraceptive. The shares add up to the prevalence."
    config: *mart
    data_tests: [unique_key: {name: method_mix_has_its_key, config: {tags: [key]}, arguments: {columns: [survey_id, dimension, category_code, population, contraceptive]}}]
    columns:
      - *survey_id
      - *country
      - *survey_year
      - *dimension
      - *category_code
      - *category
      - {name: population, data_type: varchar, description: "married, or all women."}
      - *contraceptive
      - {name: share, data_type: double, description: "Share of the population that uses it."}
      - {name: share_se, data_type: double, description: "Jackknife standard error of share."}
      - *reliability
      - *flags
      - *t_95
      - *own_reliability

  - name: gap_changes
    description: "One row per pair of surveys, pair of categories, method, scheme and component: how a gap in TFR changed."
    config: *mart
    data_tests: [unique_key: {name: gap_changes_has_its_key, config: {tags: [key]}, arguments: {columns: [from_survey_id, to_survey_id, dimension, from_category, to_category, method, scheme, component]}}]
    columns:
      - {name: from_survey_id, data_type: varchar, description: "The earlier survey."}
      - {name: to_survey_id, data_type: varchar, description: "The later survey."}
      - {name: country, data_type: varchar, description: "The country of to_survey_id."}
      - {name: from_year, data_type: integer, description: "The year of from_survey_id."}
      - {name: survey_year, data_type: integer, description: "The year of to_survey_id."}
      - *dimension
      - {name: from_category, data_type: varchar, description: "The dimension's reference category; or, if one survey lacks that, the first that both have."}
      - {name: to_category, data_type: varchar, description: "The category compared with it."}
      - *method
      - {name: scheme, data_type: varchar, description: "bongaarts_potter, or log_mean."}
      - *component
      - {name: from_births, data_type: double, description: "The component's part of to_category's TFR less from_category's, in the earlier survey."}
      - {name: from_births_se, data_type: double, description: "Jackknife standard error of from_births."}
      - {name: to_births, data_type: double, description: "The same in the later survey."}
      - {name: to_births_se, data_type: double, description: "Jackknife standard error of to_births."}
      - {name: change, data_type: double, description: "to_births less from_births. The gap narrowed if its sign is the opposite of the gap's."}
      - {name: change_se, data_type: double, description: "Jackknife standard error of change."}
      - *reliability
      - *flags
      - *p_value
      - *t_95
      - *status
      - *is_total
      - *from_code
      - *to_code

  - name: scenarios
    description: "One row per domain, method and scenario. It is arithmetic on the model, and no forecast."
    config: *mart
    data_tests: [unique_key: {name: scenarios_has_its_key, config: {tags: [key]}, arguments: {columns: [survey_id, dimension, category_code, method, scenario]}}]
    columns:
      - *survey_id
      - *country
      - *survey_year
      - *dimension
      - *category_code
      - *category
      - *method
      - {name: scenario, data_type: varchar, description: "The scenario's name in the settings."}
      - {name: description, data_type: varchar, description: "What it changes."}
      - {name: tfr_now, data_type: double, description: "The observed TFR, or the predicted one where there is none."}
      - {name: tfr_now_se, data_type: double, description: "Jackknife standard error of tfr_now."}
      - {name: tfr_scenario, data_type: double, description: "The TFR with the changed indices, all else fixed. No forecast."}
      - {name: tfr_scenario_se, data_type: double, description: "Jackknife standard error of tfr_scenario."}
      - {name: births, data_type: double, description: "tfr_scenario less tfr_now."}
      - {name: births_se, data_type: double, description: "Jackknife standard error of births."}
      - *reliability
      - *flags
      - {name: tfr_scenario_lowest, data_type: double, description: "The lowest TFR over the range of the factor for added use."}
      - {name: tfr_scenario_highest, data_type: double, description: "The highest."}
      - *t_95

  - name: discontinuation
    description: "One row per survey, contraceptive and reason: the share of episodes of use that ended within 12 months."
    config: *mart
    data_tests: [unique_key: {name: discontinuation_has_its_key, config: {tags: [key]}, arguments: {columns: [survey_id, contraceptive, reason]}}]
    columns:
      - *survey_id
      - *country
      - *survey_year
      - *contraceptive
      - {name: reason, data_type: varchar, description: "failure, wants_pregnancy, other_fertility, side_effects, more_effective, method_related or other; any, which is their sum; or switched, which overlaps them."}
      - {name: rate, data_type: double, description: "The life-table rate, from 0 to 1. Null where no episode reaches some month."}
      - {name: rate_se, data_type: double, description: "Jackknife standard error of rate."}
      - {name: episodes, data_type: double, description: "Weighted episodes with any of their first 12 months from 3 to 62 months before the interview."}
      - {name: cases, data_type: integer, description: "Unweighted episodes that began in that time."}
      - *reliability
      - *flags
      - *t_95
      - {name: is_total, data_type: boolean, description: "Whether the row overlaps others: it is for all methods, for any reason, or for switching."}

  - name: measured_effectiveness
    description: "One row per survey with a calendar, and contraceptive. Failures are under-reported, so it is an upper bound."
    config: *mart
    data_tests: [unique_key: {name: measured_effectiveness_has_its_key, config: {tags: [key]}, arguments: {columns: [survey_id, contraceptive]}}]
    columns:
      - *survey_id
      - *country
      - *survey_year
      - *contraceptive
      - {name: failure_rate, data_type: double, description: "The share who would conceive in 12 months of use, if none stopped for another reason."}
      - {name: effectiveness, data_type: double, description: "The share by which the method lowers the monthly chance of conceiving."}
      - {name: source, data_type: varchar, description: "calendar; or, with under 250 episodes, polis_2016 (the median of 43 countries) or who; or sterilization."}
      - {name: reliability, data_type: varchar, description: "ok, caution or low. Null unless the source is the calendar."}
      - *flags

  - name: past_fertility
    description: "One row per survey and each of the 15 years before it: national fertility at ages 15 to 34, from its birth histories."
    config: *mart
    data_tests: [unique_key: {name: past_fertility_has_its_key, config: {tags: [key]}, arguments: {columns: [survey_id, years_ago]}}]
    columns:
      - *survey_id
      - *country
      - *survey_year
      - {name: years_ago, data_type: integer, description: "1 for the 12 months before the month of interview, and so on to 15."}
      - {name: year, data_type: integer, description: "The Gregorian year in which the middle of those months falls.", quote: true}
      - {name: tfr_15_34, data_type: double, description: "5 times the sum of the ASFRs from 15 to 34. Null beyond the birth history."}
      - {name: tfr_15_34_se, data_type: double, description: "Jackknife standard error of tfr_15_34."}
      - *reliability
      - *flags
      - *t_95

  - name: sensitivity
    description: "One row per domain, method, assumption and choice: the indices with that one assumption changed."
    config: *mart
    data_tests: [unique_key: {name: sensitivity_has_its_key, config: {tags: [key]}, arguments: {columns: [survey_id, dimension, category_code, method, assumption, choice]}}]
    columns:
      - *survey_id
      - *country
      - *survey_year
      - *dimension
      - *category_code
      - *category
      - *method
      - *assumption
      - *choice
      - {name: cm, data_type: double, description: "Index of exposure."}
      - {name: cc, data_type: double, description: "Index of contraception."}
      - {name: ca, data_type: double, description: "Index of abortion."}
      - {name: ci, data_type: double, description: "Index of postpartum infecundability."}
      - {name: cs, data_type: double, description: "Index of sterility."}
      - {name: tfr_predicted, data_type: double, description: "The product of the indices and total fecundity."}
      - {name: tar, data_type: double, description: "The total abortion rate behind ca."}
      - *reliability
      - *flags

  - name: component_sensitivity
    description: "One row per comparison, method, assumption, choice and component of the log mean."
    config: *mart
    data_tests: [unique_key: {name: component_sensitivity_has_its_key, config: {tags: [key]}, arguments: {columns: [comparison, from_survey_id, to_survey_id, dimension, from_category, to_category, method, component, assumption, choice]}}]
    columns:
      - *comparison
      - *from_survey_id
      - *to_survey_id
      - *to_country
      - *from_year
      - *to_year
      - *dimension
      - *from_category
      - *to_category
      - *method
      - *assumption
      - *choice
      - *component
      - {name: births, data_type: double, description: "The component's part of the difference in TFR, under that choice."}
      - *reliability
      - *flags
      - *is_total
      - *from_code
      - *to_code

  - name: conclusions
    description: "One row per comparison, method and component of the log mean: its range over the assumptions, and a verdict."
    config: *mart
    data_tests: [unique_key: {name: conclusions_has_its_key, config: {tags: [key]}, arguments: {columns: [comparison, from_survey_id, to_survey_id, dimension, from_category, to_category, method, component]}}]
    columns:
      - *comparison
      - *from_survey_id
      - *to_survey_id
      - *to_country
      - *from_year
      - *to_year
      - *dimension
      - *from_category
      - *to_category
      - *method
      - *component
      - {name: births, data_type: double, description: "The component's part of the difference in TFR."}
      - {name: births_se, data_type: double, description: "Jackknife standard error of births."}
      - *p_value
      - {name: lowest, data_type: double, description: "The lowest figure of the method and its variations."}
      - {name: lowest_under, data_type: varchar, description: "The assumption and choice that give it, or the method itself."}
      - {name: highest, data_type: double, description: "The highest."}
      - {name: highest_under, data_type: varchar, description: "The assumption and choice that give it, or the method itself."}
      - {name: verdict, data_type: varchar, description: "The first that fits of not_measured, within_sampling_error, depends_on_assumptions, not_tested and holds. Reports spell them out."}
      - *reliability
      - *flags
      - {name: q_value, data_type: double, description: "A determinant's p, adjusted for the other determinants and subgroups that are tested with it."}
      - {name: lower_95, data_type: double, description: "The lower end of the 95% interval of births, by Student's t."}
      - {name: upper_95, data_type: double, description: "The upper end."}
      - {name: reason, data_type: varchar, description: "The test that decided the verdict: not_measured, interval_holds_zero, many_tests, variation, large_residual, birth_histories_disagree, no_standard_error, low_reliability, not_varied, contraception_not_measured or passed_every_test."}
      - {name: assumptions_tried, data_type: varchar, description: "Comma-separated assumptions that moved the component. Empty if none did."}
      - {name: is_lead, data_type: boolean, description: "Whether the method is the lead method of to_survey_id."}
      - *status
      - {name: is_most_of_total, data_type: boolean, description: "Whether this is the residual, and it is over half of the total and not within sampling error."}
      - *is_total
      - *from_code
      - *to_code

  - name: composition
    description: "One row per pair of surveys, dimension and category: how much of the national change in the TFR came from who the women are, and how much from change within groups."
    config: *mart
    data_tests: [unique_key: {name: composition_has_its_key, config: {tags: [key]}, arguments: {columns: [from_survey_id, to_survey_id, dimension, category], or_null: [category_code]}}]
    columns:
      - *from_survey_id
      - *to_survey_id
      - *to_country
      - *from_year
      - *to_year
      - *dimension
      - {name: category_code, data_type: integer, description: "The category's code in the later survey. Null for rest and all."}
      - {name: category, data_type: varchar, description: "A category that both surveys have; rest, for all other women; or all, their sum."}
      - {name: composition_births, data_type: double, description: "Births per woman due to the change in the category's share of women."}
      - {name: composition_births_se, data_type: double, description: "Jackknife standard error of composition_births."}
      - {name: rate_births, data_type: double, description: "Births per woman due to the change in its fertility."}
      - {name: rate_births_se, data_type: double, description: "Jackknife standard error of rate_births."}
      - *reliability
      - *flags
      - *t_95
      - *is_total

  - name: small_areas
    description: "One row per district and measure: its own figure, and one that is smoothed toward its region's. Unusual districts are pulled too far, and ranks are unsure."
    config: *mart
    data_tests: [unique_key: {name: small_areas_has_its_key, config: {tags: [key]}, arguments: {columns: [survey_id, dimension, category_code, measure]}}]
    columns:
      - *survey_id
      - *country
      - *survey_year
      - *dimension
      - *category_code
      - *category
      - {name: measure, data_type: varchar, description: "tfr, cpr_married, mcpr_married, unmet_need_married, cm, cc or ci."}
      - {name: method, data_type: varchar, description: "For an index, the country's lead method. Otherwise null."}
      - {name: region, data_type: varchar, description: "The region of most of its women, or else of the nearest cluster."}
      - {name: direct, data_type: double, description: "The district's own figure, from its women alone."}
      - {name: direct_se, data_type: double, description: "Jackknife standard error of direct."}
      - {name: estimate, data_type: double, description: "The smoothed figure."}
      - {name: se, data_type: double, description: "Its root mean squared error."}
      - {name: lower_95, data_type: double, description: "The estimate less 1.96 errors, within possible values."}
      - {name: upper_95, data_type: double, description: "The estimate plus 1.96 errors, within possible values."}
      - {name: reliability, data_type: varchar, description: "ok, or caution where the estimate is its region's, since it has no own figure that may be used."}
      - *flags

  - name: plans
    description: "One row per plan, category and year: what it would take to reach a TFR. It is arithmetic on the 1978 model, and no forecast."
    config: *mart
    data_tests: [unique_key: {name: plans_has_its_key, config: {tags: [key]}, arguments: {columns: [plan, category, '"year"'], or_null: [category_code]}}]
    columns:
      - {name: plan, data_type: varchar, description: "The plan's name in the settings."}
      - *survey_id
      - *country
      - *survey_year
      - *dimension
      - {name: category_code, data_type: integer, description: "The category's code. Null for rest and all."}
      - {name: category, data_type: varchar, description: "A category; rest, for women in none; or all, their sum."}
      - {name: year, data_type: integer, description: "From the survey's year to the plan's.", quote: true}
      - {name: target_tfr, data_type: double, description: "The national TFR aimed at."}
      - {name: women, data_type: double, description: "Women aged 15-49."}
      - {name: married_women, data_type: double, description: "Those who are married or living together."}
      - {name: cpr, data_type: double, description: "The share of them who use a method. Null from the year in which the plan becomes impossible."}
      - {name: users, data_type: double, description: "Married women who use a method."}
      - {name: added_users, data_type: double, description: "Users beyond those of an unchanged prevalence in the same year."}
      - {name: added_users_se, data_type: double, description: "Jackknife standard error of added_users."}
      - {name: added_users_lowest, data_type: double, description: "added_users with 1.08 as the factor for added use."}
      - {name: added_users_highest, data_type: double, description: "The same with 0.7."}
      - {name: women_in_need, data_type: double, description: "Married women with an unmet need, if prevalence were unchanged."}
      - {name: tfr, data_type: double, description: "The TFR under the plan."}
      - {name: births, data_type: double, description: "Births in the year."}
      - {name: births_averted, data_type: double, description: "Births fewer than at an unchanged prevalence in the same year."}
      - {name: need_met, data_type: double, description: "The share of unmet need that is met."}
      - {name: need_met_se, data_type: double, description: "Jackknife standard error of need_met."}
      - {name: wanted_tfr, data_type: double, description: "The survey's wanted TFR."}
      - *reliability
      - *flags
      - *t_95
      - {name: more_users, data_type: double, description: "Users less those in the survey's year. Unlike added_users, it counts those that a growing population brings."}
      - *is_total
