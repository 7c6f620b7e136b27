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
    usual_labels:
      2: "*parti*|*parcial*|*partly*|*incomplet*|not *|non *|no *|nao *|pas *|*absent*|*ausen*|*refus*|*recus*|*rechaz*|*incapa*"
      1: "*complet*|rempli*|termin*|accept*|preenchid*|realizad*"
  weight: wmweight
  cluster: PSU|HH1|WM1
  stratum: {column: stratum|strata|strat|strate|estrato, optional: yes}
  interview_date: WDOI
  birth_date: WDOB

  region: {column: HH7, optional: yes}
  residence:
    column: HH6
    optional: yes
    codes: {urban: 1, rural: 2, unknown: 9}
    otherwise: unknown
    usual_labels: {2: "*rural*|*ruraux*|non urb*|not urb*", 1: "*urban*|*urbain*"}
  education: {column: welevel|welevel1|welevel2, optional: yes, from_labels: yes}
  wealth_quintile:
    column: windex5|wlthind5
    optional: yes
    codes: {poorest: 1, poorer: 2, middle: 3, richer: 4, richest: 5, unknown: [0, 9]}
    usual_labels:
      4: fourth*|richer|second rich*|quatri*|cuart*|quart*
      2: second*|poorer|deuxi*|segund*
      3: middle*|third*|moyen*|troisi*|medi*|intermedi*|terce*
      1: poorest*|lowest*|*plus pauvre*|tres pauvre*|*mas pobre*|muy pobre*|*mais pobre*
      5: richest*|highest*|wealthiest*|*plus riche*|tres riche*|*mas ric*|muy ric*|*mais ric*

  marital_status:
    column: MSTATUS
    optional: yes
    codes: {married: 1, formerly: 2, never: 3, unknown: [8, 9]}
    usual_labels:
      3: "*never*|single*|*jamais*|celib*|*nunca*|solter*|solteir*"
      2: form*|previous*|*ete mari*|*ete en union*|aupar*|ancien*|anteri*|preced*|estuvo*|*foi casad*|*esteve*|*divorc*|*widow*|*veu*|*viud*|*viuv*|*separ*
      1: current*|married*|in union*|actuel*|mari*|en union*|actual*|acual*|atual*|casad*|*living with*|*vit avec*|*vive co*|cohab*
  age_at_first_marriage: {column: WAGEM, optional: yes, codes: {unknown: [0, 97-99, &no_answer "*missing*|dk*|no respon*|inconsist*|*manquant*|nsp|non declar*|incoherent*|no sabe*|omitid*|*em falta*"]}}
  age_at_first_sex:
    column: SB1
    optional: yes
    codes:
      never: [0, "*never*|*jamais*|*nunca*"]
      at_first_marriage: [95, "*first*|*premi*|*prime*"]
      unknown: [97-99, *no_answer]
  recent_sex:  # Under 28 days, as in DHS.
    column: SB2U|SB2_U
    optional: yes
    codes:
      yes: [{SB2U|SB2_U: 1, SB2N|SB2_N: 0-27}, {SB2U|SB2_U: 2, SB2N|SB2_N: 0-3}]
      no: [1-4, {SB1: [0, "*never*|*jamais*|*nunca*"]}]
      unknown: 7-9
    usual_labels: {1: "*day*|*jour*|*dia*", 2: "*week*|*sema*", 3: "*month*|*mois*|*mes*", 4: "*year*|*ann*|*ans*|*ano*"}
  pregnant:
    column: CP1
    optional: yes
    codes: {yes: 1, no: 2, unknown: 7-9}
    usual_labels: &yes_no {1: &yes yes*|oui*|si|sim|si*embaraz*|si*actual*|sim*gravid*|sim*atual*, 2: no|non|nao|not pregnant}
  children_ever_born: {column: CEB, optional: yes, codes: {unknown: [97-99, *no_answer]}}
  last_birth_date: {column: WDOBLC, optional: yes, codes: {unknown: *no_answer}}

  contraceptive:  # As in UNICEF's tables, pregnant women are non-users.
    column: CP2
    optional: yes
    codes: {none: [&pregnant {CP1: [1, *yes]}, 2], kind_unknown: 1, unknown: 7-9}
    usual_labels: *yes_no
    ticks:  # Labels decide. These are the methods where a file has none.
      CP4A|CP4_A: female_sterilization
      CP4B|CP4_B: male_sterilization
      CP4C|CP4_C: iud
      CP4D|CP4_D: injectables
      CP4E|CP4_E: implants
      CP4F|CP4_F: pill
      CP4G|CP4_G: condom
      CP4H|CP4_H: female_condom
      CP4I|CP4_I: diaphragm
      CP4J|CP4_J: foam_or_jelly
      CP4K|CP4_K: lam
      CP4L|CP4_L: rhythm
      CP4M|CP4_M: withdrawal
      CP4X|CP4_X: other_traditional
      "CP4?|CP4_?": kind_unknown
  amenorrheic:
    column: MN35
    optional: yes
    codes: {no: [*pregnant, 1], yes: 2, unknown: 7-9}
    usual_labels: *yes_no

births:
  file: bh
  optional: yes
  id: [HH1|WM1, HH2|WM2, LN|WM3]
  date: BH4C|CCDOB
