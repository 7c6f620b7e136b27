# UNICEF's Multiple Indicator Cluster Surveys, round 6. Labels are expected in English, French, Spanish or Portuguese.
survey:
  programme: MICS
  ages: 15-49
  postpartum_months: 24
  last_year: 2023

women:
  file: wm
  id: [HH1|WM1, HH2|WM2, LN|WM3]
  interviewed:
    column: WM17
    codes: {yes: 1}
    otherwise: no
    labels: {1: complet*|interview complet*|entrevista complet*|rempli*|termin*}
  weight: wmweight
  cluster: PSU|HH1|WM1
  stratum: {column: stratum|strata|strat, optional: yes}
  interview_date: WDOI
  birth_date: WDOB

  region: {column: HH7, optional: yes}
  residence:
    column: HH6
    optional: yes
    codes: {urban: [1, urb*], rural: [2, rur*]}
    otherwise: unknown
    labels: {1: "*urb*", 2: "*rur*"}
  education:  # Levels differ by country, so the labels decide.
    column: welevel
    optional: yes
    codes:
      none: none*|*or none|no educ*|no school*|never*|pre*|aucun*|*ou aucun*|sans*|ningun*|nenhum*|sin *
      primary: primar*|primair*|elementar*
      secondary or higher: "*secondar*|*secondair*|*secundar*|high*|superi*|tertiar*|universi*"
    otherwise: unknown
  wealth_quintile:
    column: windex5
    optional: yes
    codes: {poorest: 1, poorer: 2, middle: 3, richer: 4, richest: 5, unknown: [0, 9]}
    labels: {1: "*poor*|lowest*|first*|*pauvre*|*pobre*|*1*", 5: "*rich*|highest*|wealth*|fifth*|*ric*|*5*"}

  marital_status:
    column: MSTATUS
    optional: yes
    codes: {married: 1, formerly: 2, never: 3, unknown: [8, 9]}
    labels:
      1: current*|married*|in union*|actuel*|mari*|en union*|actual*|atual*|casad*
      2: form*|previous*|*ete mari*|*ete en union*|aupar*|ancien*|anteri*|preced*|estuvo*|*foi casad*|*esteve*
      3: never*|single*|*jamais*|celib*|nunca*
  age_at_first_marriage: {column: WAGEM, optional: yes, codes: {unknown: [0, 97-99]}}
  age_at_first_sex: {column: SB1, optional: yes, codes: {never: 0, at_first_marriage: 95, unknown: 97-99}}
  recent_sex:  # Under 28 days, as in DHS.
    column: SB2U|SB2_U
    optional: yes
    codes:
      yes: [{SB2U|SB2_U: 1, SB2N|SB2_N: 0-27}, {SB2U|SB2_U: 2, SB2N|SB2_N: 0-3}]
      no: [1-4, {SB1: 0}]
      unknown: 7-9
    labels: {1: "*day*|*jour*|*dia*", 2: "*week*|*sema*"}
  pregnant:
    column: CP1
    optional: yes
    codes: {yes: 1, no: 2, unknown: 7-9}
    labels: &yes_no {1: yes*|oui*|si*, 2: no*|nao*}
  children_ever_born: {column: CEB, optional: yes, codes: {unknown: 97-99}}

  contraceptive:  # As in UNICEF's tables, pregnant women are non-users, and the earliest letter counts.
    column: CP2
    optional: yes
    codes:
      none: [{CP1: 1}, 2]
      female_sterilization: {CP4A|CP4_A: A}
      male_sterilization: {CP4B|CP4_B: B}
      iud: {CP4C|CP4_C: C}
      injectables: {CP4D|CP4_D: D}
      implants: {CP4E|CP4_E: E}
      pill: {CP4F|CP4_F: F}
      condom: {CP4G|CP4_G: G}
      female_condom: {CP4H|CP4_H: H}
      diaphragm: {CP4I|CP4_I: I}
      foam_or_jelly: {CP4J|CP4_J: J}
      lam: {CP4K|CP4_K: K}
      rhythm: {CP4L|CP4_L: L}
      withdrawal: {CP4M|CP4_M: M}
      other_traditional: 1
      unknown: 7-9
    labels:
      1: yes*|oui*|si*
      2: no*|nao*
      CP4A|CP4_A: {A: "*fem*|*tub*|yes"}
      CP4B|CP4_B: {B: "male*|*masc*|*vasect*|yes"}
      CP4C|CP4_C: {C: "*iud*|*iucd*|*diu*|*intra*|*sterilet*|yes"}
      CP4D|CP4_D: {D: "*inje*|*inyec*|yes"}
      CP4E|CP4_E: {E: "*plan*|yes"}
      CP4F|CP4_F: {F: "*pil*|*pastill*|*oral*|yes"}
      CP4G|CP4_G: {G: "*cond*|*preserva*|yes"}
      CP4H|CP4_H: {H: "*fem*|yes"}
      CP4I|CP4_I: {I: "*diaph*|*diaf*|yes"}
      CP4J|CP4_J: {J: "*foam*|*jell*|*gel*|*mousse*|*espuma*|*spermi*|*vagin*|yes"}
      CP4K|CP4_K: {K: "*lact*|*lam*|*mama*|*mela*|*amenor*|*allait*|yes"}
      CP4L|CP4_L: {L: "*period*|*rhythm*|*rythm*|*ritmo*|*calend*|*abstin*|yes"}
      CP4M|CP4_M: {M: "*withdraw*|*retrait*|*retir*|*coit*|yes"}
  amenorrheic:
    column: MN35
    optional: yes
    codes: {no: [{CP1: 1}, 1], yes: 2, unknown: 7-9}
    labels: *yes_no

births:
  file: bh
  optional: yes
  id: [HH1|WM1, HH2|WM2, LN|WM3]
  date: BH4C
