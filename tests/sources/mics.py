"""Writes the women of a DHS recode in MICS's layout."""

import numpy as np
import pandas as pd
import pyreadstat

LETTERS = {6: "A", 7: "B", 2: "C", 3: "D", 11: "E", 1: "F", 5: "G", 14: "H", 4: "I", 15: "J"}
LETTERS |= {13: "K", 8: "L", 9: "M"}
NAMES = {
    6: {"result": "WM17", "line": "WM3", "method": "CP4", "period": "MN35", "sex": "SB2"},
    5: {"result": "WM7", "line": "WM4", "method": "CP3", "period": "MN23", "sex": "SB3"},
}
YES_NO = {1: "YES", 2: "NO", 9: "NO RESPONSE"}
UNION = ["Currently married/in union", "Formerly married/in union", "Never married/in union"]


def tables(women, round_=6, months_later=0):
    """The women's and the births' rows, with some women who were not interviewed, and the labels."""
    own, is_pregnant = NAMES[round_], women.v213 == 1
    is_using = (women.v312 > 0) & ~is_pregnant
    keys = pd.DataFrame({"HH1": women.v001, "HH2": women.v002, "LN": women.v003})
    days = women.v536.map({1: 3, 2: 60, 3: 60})
    columns = {
        own["result"]: 1,
        own["line"]: women.v003,
        "wmweight": women.v005 / 1e6,
        "stratum": women.v022,
        "WDOI": women.v008 + months_later,
        "WDOB": women.v011 + months_later,
        "HH6": women.v025,
        "HH7": women.v024,
        "welevel": women.v106 + 1,
        "windex5": women.v190,
        "MSTATUS": women.v502.replace(0, 3),
        "WAGEM": women.v511,
        "CEB": women.v201,
        "SB1": women.v531,
        own["sex"] + "U": days.map({3: 1, 60: 3}),
        own["sex"] + "N": days.map({3: 3, 60: 2}),
        "CP1": 2 - is_pregnant,
        "CP2": (2 - is_using).mask(is_pregnant),
        own["period"]: (1 + women.v405).where(women.v008 - women.b3_01 < 24),
    }
    for code, letter in LETTERS.items():
        columns[own["method"] + letter] = np.where(is_using & (women.v312 == code), letter, "")
    columns[own["method"] + "X"] = np.where(is_using & women.v312.isin([10, 17]), "X", "")
    if round_ == 6:  # These names meant something else before.
        columns |= {"CP3": 1, "MN23": 2, "SB3": 1}
    mothers = keys.assign(**columns)
    absent = keys.head(40).assign(LN=90 + np.arange(40), wmweight=0, **{own["result"]: 2})
    births = keys.join(women.filter(like="b3_") + months_later).melt(list(keys), value_name="BH4C")
    labels = dict.fromkeys(("CP1", "CP2", own["period"]), YES_NO) | {
        own["result"]: {1: "COMPLETED", 2: "NOT AT HOME"},
        own["sex"] + "U": {1: "DAYS AGO", 2: "WEEKS AGO", 3: "MONTHS AGO"},
        own["method"] + "A": {"A": "FEMALE STERILIZATION", "?": "NO RESPONSE"},
        own["method"] + "F": {"F": "PILL", "?": "NO RESPONSE"},
        own["method"] + "H": {"H": "FEMALE CONDOM"},
        own["method"] + "I": {"I": "DIAPHRAGM"},
        own["method"] + "J": {"J": "FOAM / JELLY"},
        own["method"] + "X": {"X": "OTHER"},
        "MSTATUS": dict(enumerate(UNION, 1)),
        "HH6": {1: "URBAN", 2: "RURAL"},
        "HH7": {code: f"Region {code}" for code in range(1, 5)},
        "welevel": {1: "Pre-primary or none", 2: "Primary", 3: "Lower secondary", 4: "Higher"},
        "windex5": {1: "Poorest", 2: "Second", 3: "Middle", 4: "Fourth", 5: "Richest"},
    }
    everyone = pd.concat([mothers, absent], ignore_index=True)
    return everyone, births.dropna().drop(columns="variable"), labels


def write(folder, women, births, labels):
    folder.mkdir(exist_ok=True)
    own = {name: codes for name, codes in labels.items() if name in women}
    pyreadstat.write_sav(women, str(folder / "wm.sav"), variable_value_labels=own)
    if births is not None:
        pyreadstat.write_sav(births, str(folder / "bh.sav"))
    return folder
