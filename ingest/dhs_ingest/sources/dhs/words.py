"""DHS's standard value labels, for extracts that hold the words in place of the codes."""

from dhs_ingest.text import fold

_YES_NO = {0: "no|no or unsure|false", 1: "yes|true"}
_OWNED = _YES_NO | {7: "not a dejure resident|not dejure resident|not de jure resident"}
_OUTCOME = {1: "live birth|born alive", 2: "stillbirth|born dead", 3: "miscarriage", 4: "abortion"}
_RESIDENCE = {1: "urban", 2: "rural"}
_QUINTILE = {
    1: "poorest|lowest|lowest quintile",
    2: "poorer|second|second quintile",
    3: "middle|middle quintile",
    4: "richer|fourth|fourth quintile",
    5: "richest|highest|highest quintile",
}
_SPELLINGS = {
    "v020": {0: "all woman sample|all women sample", 1: "ever married sample"},
    "v025": _RESIDENCE,
    "v102": _RESIDENCE,
    "v106": {0: "no education|none", 1: "primary", 2: "secondary", 3: "higher"},
    "v190": _QUINTILE,
    "wlthind5": _QUINTILE,
    "v302": {
        0: "never used",
        1: "used only folkloric",
        2: "used only trad. meth|used only traditional method",
        3: "used modern method",
    },
    "v302a": {0: "no", 1: "yes, used outside calendar", 2: "yes, used in calendar"},
    "v312": {
        0: "not using",
        1: "pill",
        2: "iud",
        3: "injections|injectables",
        4: "diaphragm|diaphragm/foam/jelly",
        5: "condom|male condom",
        6: "female sterilization",
        7: "male sterilization",
        8: "periodic abstinence|rhythm",
        9: "withdrawal",
        10: "other|other traditional",
        11: "implants/norplant|norplant|implants",
        12: "abstinence|prolonged abstinence",
        13: "lactational amenorrhea (lam)|lactational amenorrhea|lam",
        14: "female condom",
        15: "foam or jelly",
        16: "emergency contraception",
        17: "other modern method",
        18: "standard days method (sdm)|standard days method|standard days",
        19: "specific method 1",
        20: "specific method 2",
    },
    "v313": {0: "no method", 1: "folkloric method", 2: "traditional method", 3: "modern method"},
    "v501": {
        0: "never in union|never married",
        1: "married",
        2: "living with partner|living together",
        3: "widowed",
        4: "divorced",
        5: "no longer living together/separated|not living together|separated",
    },
    "v502": {
        0: "never in union|never married",
        1: "currently in union/living with a man|currently married",
        2: "formerly in union/living with a man|formerly married",
    },
    "v536": {
        0: "never had sex|never had intercourse",
        1: "active in last 4 weeks",
        2: "not active in last 4 weeks - postpartum abstinence|postpartum abstinence",
        3: "not active in last 4 weeks - not postpartum abstinence|not postpartum abstinence",
    },
    "v623": {0: "fecund", 1: "pregnant", 2: "postpartum amenorrheic", 3: "infecund, menopausal"},
    "m4_1": {
        93: "ever breastfed, not currently breastfeeding",
        94: "never breastfed",
        95: "still breastfeeding",
        96: "breastfed until died",
    },
    **dict.fromkeys(("v213", "v405", "v406", "b5_01"), _YES_NO),
    **dict.fromkeys((f"v{number}" for number in (*range(119, 126), 153)), _OWNED),
    **dict.fromkeys((f"hv{item}" for item in (*range(206, 213), 221, "243a", "243b", 247)), _OWNED),
    **dict.fromkeys((f"p32_{index:02}" for index in range(1, 21)), _OUTCOME),
}
_NO_ANSWER = frozenset({"missing", "dontknow", "dk", "inconsistent", "notapplicable"})

# Variables whose categories are each country's own, so that any words will do.
OWN_CATEGORIES = frozenset(
    {"v024", "v101", "v113", "v116", "v127", "v128", "v129", "v161"}
    | {"hv201", "hv205", "hv213", "hv214", "hv215", "hv226"}
)


def standard_codes(variable: str) -> dict[str, int]:
    """The code of each folded standard label of a variable."""
    return {
        fold(label): code
        for code, spellings in _SPELLINGS.get(variable, {}).items()
        for label in spellings.split("|")
    }


def is_no_answer(label: str) -> bool:
    """Whether a label stands for a missing answer."""
    return fold(label) in _NO_ANSWER
