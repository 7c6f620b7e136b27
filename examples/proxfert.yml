# Every setting, as an example. Copy what you need into ./proxfert.yml; docs/settings.md explains each.
# The survey ids are the demo's, and the figures are made up.

# The language of reports and documents: en, fr or es.
language: en

# The methods to build, and the one that sentences and papers take.
methods: [bongaarts_1978, bongaarts_2015, stover_1998, mine]
lead_method: bongaarts_1978

# A method of your own: a preset with some options changed.
custom_methods:
  mine:
    based_on: bongaarts_1978
    effectiveness: my_table
    abortion: last_termination
    termination_window_months: 36
    termination_share: 0.4
    postpartum: median_insusceptibility

# The effectiveness of each contraceptive, by name or code.
effectiveness_tables:
  my_table: {pill: 0.93, iud: 0.99, injectables: 0.96, female_sterilization: 1, 17: 0.9, other: 0.75}

# Standard errors that allow for strata. The default, jackknife, is DHS's.
standard_errors: stratified
# The seven r(a) of the 2015 model.
fecundity_adjustment: [0.62, 0.81, 0.99, 1.08, 1.14, 1.26, 1.62]
# Total fecundity, by model.
total_fecundity: {bongaarts_2015: 15.4}
# The months before the interview that rates cover. The default is 36.
rate_window_months: 60
# The TFRs for which to work out the contraception needed.
target_tfr: [2.1, 3]

# Total abortion rates from other sources.
abortion_rates:
  - {survey: QX2018, tar: 0.9, low: 0.6, high: 1.4, source: A made-up study}
  - {survey: QX2018, dimension: residence, category: urban, tar: 1.3}

# The column of a calendar that marks abortions.
abortion_calendar: {PK2017: vcal_6}

# Women who were not asked some questions.
subsamples:
  - {survey: BD2022, variable: sqtype, not_asked: [2], blocks: [contraception, sexual_activity]}

# What-if questions.
scenarios:
  more_use: {cpr_percent: 60, effectiveness: 0.95}
  half_of_need: {unmet_need_met_percent: 50, method_mix: {implants: 60, pill: 40}}
  as_the_richest:
    like: {dimension: wealth_quintile, category: richest, determinants: [contraception]}

# What it would take to reach a TFR by a year.
plans:
  by_2030:
    survey: QX2018
    target_tfr: 4.8
    year: 2030
    by: region
    women: {2018: 2000000, 2030: 2600000}

# Subgroups of your own, from a coded variable or from two dimensions crossed.
dimensions:
  schooling: {variable: v133, groups: {none: 0, some: 1-7, more: 8+}}
  religion: {variable: v130}
  faith:
    variable: v130
    groups: {any: [1, hill faith]}
    rest: none
  # district: {variable: sdist, small_areas: true}
  # county: {boundaries: adm2.zip, name: ADM2_EN}
  residence_by_education: {cross: [residence, education]}

# Surveys whose asset index takes one list of assets.
asset_groups:
  avaria: [QX]

# Pairs of surveys to compare, beside the rounds of one country.
comparisons:
  - [QX2018, QY2016]

# The subgroup against which gaps are measured.
reference_categories: {wealth_quintile: richest}

# Regions that were renamed, split or merged between rounds.
region_crosswalk:
  QY: {Plateau: Highlands}
