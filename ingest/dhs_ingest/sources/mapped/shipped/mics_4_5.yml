# UNICEF's Multiple Indicator Cluster Surveys, rounds 4 and 5: the questions of round 6, under other names.
based_on: mics_6

renamed:
  WM3: WM4
  WM17: WM7
  MN35: MN23
  SB2U: SB3U|SB3_U
  SB2N: SB3N|SB3_N
  CP4A: CP3A|CP3_A
  CP4B: CP3B|CP3_B
  CP4C: CP3C|CP3_C
  CP4D: CP3D|CP3_D
  CP4E: CP3E|CP3_E
  CP4F: CP3F|CP3_F
  CP4G: CP3G|CP3_G
  CP4H: CP3H|CP3_H
  CP4I: CP3I|CP3_I
  CP4J: CP3J|CP3_J
  CP4K: CP3K|CP3_K
  CP4L: CP3L|CP3_L
  CP4M: CP3M|CP3_M
  CP4X: CP3X|CP3_X
  CP4?: CP3?|CP3_?
