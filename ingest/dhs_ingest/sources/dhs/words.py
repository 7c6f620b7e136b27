"""What DHS's value labels mean, in the wording of every phase."""

import re
from functools import cache

from dhs_ingest.sources.dhs.variables import entries, history
from dhs_ingest.text import fold

_YES_NO = {0: "no|no or unsure|no, unsure|no or don't know|false|non|não", 1: "yes|true|oui|sí|sim"}
_OWNED = _YES_NO | {7: "not a dejure resident|not dejure resident|not a usual resident|visitor"}
_RESIDENCE = {1: "urban|urbain|urbano|urbana", 2: "rural"}
_QUINTILE = {
    1: "poorest|lowest|lowest quintile",
    2: "poorer|second|second quintile",
    3: "middle|middle quintile",
    4: "richer|fourth|fourth quintile",
    5: "richest|highest|highest quintile",
}
_BREASTFEEDING = {
    93: "ever breastfed, not currently breastfeeding",
    94: "never breastfed",
    95: "still breastfeeding",
    96: "breastfed until died|breastfed until death",
}
_ENTRY_OUTCOME = {
    1: "most recent live birth|latest live birth",
    2: "prior live birth|earlier live birth",
    3: "most recent stillbirth|latest stillbirth",
    4: "prior stillbirth|earlier stillbirth",
    5: "miscarriage/abortion|miscarriage or abortion",
}
_OUTCOME = {1: "live birth|born alive", 2: "stillbirth|born dead", 3: "miscarriage", 4: "abortion"}
_NEVER_MARRIED = "never in union|never married|single"
_NEVER_HAD_SEX = "never had sex|never had intercourse|not had sex|not had intercourse"
NEED = ("v626a", "v626")
_NEED = {
    0: _NEVER_HAD_SEX,
    1: "unmet need for spacing|unmet need to space",
    2: "unmet need for limiting|unmet need to limit",
    3: "using for spacing|using to space",
    4: "using for limiting|using to limit",
    5: "spacing failure",
    6: "limiting failure|limit failure",
    7: "no unmet need|desire birth < 2 yrs|desire birth within 2 years",
    8: "not married and no sex in last 30 days|no sex, want to wait|no sex/want to wait",
    9: "infecund, menopausal|infecund",
}
_AGE_AT_DEATH = {
    100: "died on day of birth|days: 0",
    101: "days: 1",
    199: "days: number missing",
    201: "months: 1",
    299: "months: number missing",
    301: "years: 1",
    399: "years: number missing",
}
# The first spelling of each code is today's.
SPELLINGS = {
    "v020": {0: "all woman sample|all women sample", 1: "ever married sample"},
    "v025": _RESIDENCE,
    "v102": _RESIDENCE,
    "v106": {
        0: "no education|none|no education, preschool",
        1: "primary",
        2: "secondary",
        3: "higher|more than secondary",
    },
    "v190": _QUINTILE,
    "wlthind5": _QUINTILE,
    "v301": {
        0: "knows no method",
        1: "knows only folkloric method|knows only folkloric",
        2: "knows only traditional method|knows only trad. mth|knows only trad. meth",
        3: "knows modern method",
    },
    "v302": {
        0: "never used",
        1: "used only folkloric|used only folkloric method",
        2: "used only trad. meth|used only traditional method|used only trad. mth",
        3: "used modern method",
    },
    "v302a": {0: "no", 1: "yes, used outside calendar", 2: "yes, used in calendar"},
    "v312": {
        0: "not using|not currently using|no method|none",
        1: "pill",
        2: "iud",
        3: "injections|injectables",
        4: "diaphragm|diaphragm/foam/jelly",
        5: "condom|male condom",
        6: "female sterilization|female sterilisation",
        7: "male sterilization|male sterilisation",
        8: "periodic abstinence|rhythm|periodic abstinence (rhythm)|rhythm/periodic abstinence",
        9: "withdrawal",
        10: "other|other traditional",
        11: "implants/norplant|norplant|implants",
        12: "abstinence|prolonged abstinence",
        13: "lactational amenorrhea (lam)|lactational amenorrhea|lam|lactat. amen.",
        14: "female condom",
        15: "foam or jelly",
        16: "emergency contraception",
        17: "other modern method",
        18: "standard days method (sdm)|standard days method|standard days",
        19: "specific method 1",
        20: "specific method 2",
    },
    "v313": {
        0: "no method|not using|none",
        1: "folkloric method|used only folkloric method|folkloric",
        2: "traditional method|used only traditional method|trad. method|traditional",
        3: "modern method|used modern method|modern",
    },
    "v501": {
        0: _NEVER_MARRIED,
        1: "married",
        2: "living with partner|living together",
        3: "widowed",
        4: "divorced",
        5: "no longer living together/separated|not living together|separated",
    },
    "v502": {
        0: _NEVER_MARRIED,
        1: "currently in union/living with a man|currently married|currently in union",
        2: "formerly in union/living with a man|formerly married|formerly in union",
    },
    "v528": {31: "31+ days", 95: "within last 4 weeks|in last 4 weeks", 96: "before last birth"},
    "v531": {0: _NEVER_HAD_SEX, 96: "at first union"},
    "v536": {
        0: _NEVER_HAD_SEX,
        1: "active in last 4 weeks|active last 4 weeks|sexually active",
        2: "not active in last 4 weeks - postpartum abstinence|postpartum abstinence"
        "|postpartum abstaining|post-partum abstin.|not active - postpartum abstinence",
        3: "not active in last 4 weeks - not postpartum abstinence|not postpartum abstinence"
        "|not postpartum abstaining|not active - not postpartum abstinence",
    },
    "v613": {0: "none", 96: "non-numeric response|non-numeric"},
    "v623": {
        0: "fecund",
        1: "pregnant",
        2: "postpartum amenorrheic|amenorrheic|amenorrhoeic|postpartum amenorrhoeic",
        3: "infecund, menopausal|infecund",
    },
    **dict.fromkeys(NEED, _NEED),
    **dict.fromkeys(history("b6"), _AGE_AT_DEATH),
    "b5_01": {0: _YES_NO[0] + "|dead", 1: _YES_NO[1] + "|alive"},
    "m6_1": {96: "period not returned", 0: "period returned"},
    "m8_1": {96: "still abstaining"},
    **dict.fromkeys(("v213", "v228", "v405", "v406"), _YES_NO),
    **dict.fromkeys((f"v{number}" for number in (*range(119, 126), 153)), _OWNED),
    **dict.fromkeys((f"hv{item}" for item in (*range(206, 213), 221, "243a", "243b", 247)), _OWNED),
    **dict.fromkeys(entries("m4"), _BREASTFEEDING),
    **dict.fromkeys(entries("m80"), _ENTRY_OUTCOME),
    **dict.fromkeys(history("p32"), _OUTCOME),
}
# Variables that count days, months or years, and have words for a few special codes alone.
COUNTS = frozenset(
    {"v133", "v201", "v233", "v511", "v528", "v531", "v613", "m6_1", "m8_1"}
    | {*entries("m4"), *history("b6")}
)
# Variables whose categories are each country's own, so that any words will do.
OWN_CATEGORIES = frozenset(
    {"v022", "v023", "v024", "v101", "v113", "v116", "v127", "v128", "v129", "v161"}
    | {"hv201", "hv205", "hv213", "hv214", "hv215", "hv226"}
)

_STEPS_BELOW_MISSING = {"missing": 0, "dontknow": 1, "dk": 1, "inconsistent": 2}
_NOT_ASKED = frozenset({"notapplicable", "notasked"})
_CODE_IN_FRONT = re.compile(r"(\[[0-9]+\]|\([0-9]+\)|[0-9]+ ?[.:=)]) ?(?=\D)")  # "[1] urban"
_SHORTEST_CUT_LABEL = 16  # Letters in a label that was cut at 20 characters.


@cache
def _codes(variable: str) -> dict[str, int]:
    return {
        fold(label): code
        for code, spellings in SPELLINGS.get(variable, {}).items()
        for label in spellings.split("|")
    }


def _plain(label: str) -> str:
    front = _CODE_IN_FRONT.match(label)
    return fold(label[front.end() if front else 0 :])


def standard_code(variable: str, label: str) -> int | None:
    """The code that a label stands for, even if it was cut short."""
    known, plain = _codes(variable), _plain(label)
    if plain in known or len(plain) < _SHORTEST_CUT_LABEL:
        return known.get(plain)
    codes = {code for spelling, code in known.items() if spelling.startswith(plain)}
    return codes.pop() if len(codes) == 1 else None


def is_no_answer(label: str) -> bool:
    """Whether a label stands for no answer, or for no question."""
    return _plain(label) in _STEPS_BELOW_MISSING or _plain(label) in _NOT_ASKED


def missing_code(variable: str) -> int | None:
    """The code for a woman who was asked and gave no answer. A blank would mean not asked."""
    if variable == "v231":
        return 9999
    if variable.startswith("b6_"):
        return 999
    return 99 if variable in {"v312", *NEED, *COUNTS} else 9 if variable in SPELLINGS else None


def no_answer_code(variable: str, label: str) -> int | None:
    """The code for a label that `is_no_answer`."""
    code, steps = missing_code(variable), _STEPS_BELOW_MISSING.get(_plain(label))
    if code is None or steps is None:
        return None
    return code if code == 9 else code - steps
