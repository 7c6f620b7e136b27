# The US National Survey of Family Growth, 2011-13, by the National Center for Health Statistics.
# docs/mappings.md explains each entry. The files have no value labels, so no code can be checked against one.
survey:
  id: US2011
  country: United States
  programme: NSFG
  ages: 15-44

women:
  file: 2011_2013_FemRespData
  id: caseid
  weight: wgt2011_2013
  stratum: sest
  cluster: [sest, secu]  # Clusters are numbered within each stratum.
  interview_date: cmintvw
  birth_date: cmbirth

  residence:  # Metropolitan or not.
    column: metro
    codes: {urban: [1, 2], rural: 3}
  marital_status:
    column: rmarital
    codes: {married: [1, 2], formerly: 3-5, never: 6}
  first_marriage_date: [mardat01, cohab1]  # The earlier of a marriage and a cohabitation.
  age_at_first_sex:
    column: vry1stag
    codes: {never: blank, unknown: 97-99}
  pregnant:
    column: rcurpreg
    codes: {yes: 1, no: 2}
  children_ever_born: parity
  contraceptive:  # The codes of NCHS's SAS setup files. From 8 on they differ from those of 2002.
    column: constat1
    codes:
      female_sterilization: 1
      male_sterilization: 2
      implants: 3
      injectables: 5
      pill: 6
      other_modern: [7, 8, 15, 16]
      emergency: 9
      iud: 10
      diaphragm: 11
      condom: 12
      female_condom: 13
      foam_or_jelly: [14, 17, 18]
      rhythm: [19, 20]
      withdrawal: 21
      other_traditional: 22
      none: 30-42

pregnancies:
  file: 2011_2013_FemPregData
  id: caseid
  date: datend
  outcome:
    column: outcome
    codes: {live_birth: 1, abortion: 2, stillbirth: 3, miscarriage: [4, 5], still_pregnant: 6}
  children:  # Twins share a row.
    column: nbrnaliv
    codes: {unknown: 9}
