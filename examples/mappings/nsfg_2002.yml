# The US National Survey of Family Growth, 2002, by the National Center for Health Statistics.
# docs/mappings.md explains each entry. The files have no value labels, so no code can be checked against one.
survey:
  id: US2002
  country: United States
  programme: NSFG
  ages: 15-44

women:
  file: 2002FemResp
  id: caseid
  weight: finalwgt
  stratum: sest
  cluster: [sest, secu_r]  # Each stratum has a cluster 1 and a cluster 2.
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
  contraceptive:  # NCHS's published shares confirm the users, the pill and female sterilization, and no other code.
    column: constat1
    codes:
      female_sterilization: 1
      male_sterilization: 2
      implants: 3
      injectables: [4, 5]
      pill: 6
      other_modern: [7, 14, 15]
      emergency: 8
      iud: 9
      diaphragm: 10
      condom: 11
      female_condom: 12
      foam_or_jelly: [13, 16, 17]
      rhythm: [18, 19]
      withdrawal: 20
      other_traditional: 21
      none: 30-42

pregnancies:
  file: 2002FemPreg
  id: caseid
  date: datend
  outcome:
    column: outcome
    codes: {live_birth: 1, abortion: 2, stillbirth: 3, miscarriage: [4, 5], still_pregnant: 6}
  children:  # Twins share a row.
    column: nbrnaliv
    codes: {unknown: 9}
