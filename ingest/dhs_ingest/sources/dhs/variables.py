"""The columns that are read from each kind of recode, under their Stata names.

Any variable that the seed `fact_variables` names is read too.
"""

import re

from dhs_ingest.sources import facts


def history(stem: str) -> tuple[str, ...]:
    """The 20 entries of a birth or pregnancy history, the latest first."""
    return tuple(f"{stem}_{index:02}" for index in range(1, 21))


def entries(stem: str) -> tuple[str, ...]:
    """The 6 entries on recent pregnancies, the latest first."""
    return tuple(f"{stem}_{index}" for index in range(1, 7))


# A survey is refused if one of these holds codes that cannot be DHS's.
_ESSENTIAL = (
    *("caseid", "v000", "v001", "v002", "v005", "v008", "v011", "v017", "v020", "v021"),
    *("v024", "v025", "v101", "v102", "v106", "v133", "v190"),
    *("v113", "v116", "v119", "v120", "v121", "v122", "v123", "v124", "v125"),
    *("v127", "v128", "v129", "v153", "v161"),
    *("v213", "v231", "v233", "v302", "v302a", "v312", "v313", "v405", "v406"),
    *("v501", "v502", "v536", "v623", "b5_01", "m4_1"),
    *("awfactt", "awfactu", "awfactr", "awfacte", "awfactw"),
    *history("b3"),
    *history("p3"),
    *history("p32"),
)
# One of these is then left out, with a note: the indices can do without it.
DISPENSABLE = (
    *("v003", "v018", "v019", "v022", "v023", "vcal_2"),
    *(name for name in facts.VARIABLES if name not in _ESSENTIAL),
    *entries("m4")[1:],
    *entries("m80"),
    *history("b6"),
    *history("b7"),
)
WOMEN = _ESSENTIAL + DISPENSABLE
HOUSEHOLDS = (
    *("hhid", "hv000", "hv001", "hv002", "hv005", "hv008", "hv201", "hv205"),
    *("hv206", "hv207", "hv208", "hv209", "hv210", "hv211", "hv212", "hv213", "hv214", "hv215"),
    *("hv221", "hv226", "hv243a", "hv243b", "hv247"),
)
WEALTH = ("whhid", "wlthind5")
MICRODATA = {"women": WOMEN, "households": HOUSEHOLDS, "wealth": WEALTH}

RESULT = "v015"  # Of the interview. It tells whom to leave out, and is not stored.
EVENTS_CALENDAR, REASONS_CALENDAR = "vcal_1", "vcal_2"
TEXT = frozenset({"caseid", "v000", "hhid", "hv000", "whhid", EVENTS_CALENDAR, REASONS_CALENDAR})
WEIGHTS = frozenset({"v005", "hv005"})
STANDARD = frozenset(WOMEN + HOUSEHOLDS + WEALTH)

_OCCURRENCE = re.compile(r"([a-z]+[0-9]*[a-z]*)[$._]0*([0-9]{1,3})")
_TWO_DIGIT_STEMS = frozenset({"b3", "b5", "b6", "b7", "p3", "p32"})


def canonical(name: str) -> str:
    """The Stata spelling of a column: `B3$01`, `b3.01` and `B3_1` are all `b3_01`."""
    plain = "_".join(name.replace("\u200b", "").replace("\ufeff", "").lower().split())
    if match := _OCCURRENCE.fullmatch(plain):
        stem, index = match.groups()
        return f"{stem}_{index.zfill(2 if stem in _TWO_DIGIT_STEMS else 1)}"
    return plain
