"""The columns that are read from each kind of file, under their Stata names."""

import re


def _history(stem: str) -> tuple[str, ...]:
    return tuple(f"{stem}_{index:02}" for index in range(1, 21))


BIRTH_DATES = _history("b3")

WOMEN = (
    *("caseid", "v000", "v001", "v002", "v005", "v008", "v011", "v017", "v020", "v021"),
    *("v024", "v025", "v101", "v102", "v106", "v133", "v190"),
    *("v113", "v116", "v119", "v120", "v121", "v122", "v123", "v124", "v125"),
    *("v127", "v128", "v129", "v153", "v161"),
    *("v213", "v231", "v233", "v302", "v302a", "v312", "v313", "v405", "v406"),
    *("v501", "v502", "v536", "v623", "b5_01", "m4_1"),
    *("awfactt", "awfactu", "awfactr", "awfacte", "awfactw"),
    *BIRTH_DATES,
    *_history("p3"),
    *_history("p32"),
)
HOUSEHOLDS = (
    *("hhid", "hv000", "hv001", "hv002", "hv005", "hv008", "hv201", "hv205"),
    *("hv206", "hv207", "hv208", "hv209", "hv210", "hv211", "hv212", "hv213", "hv214", "hv215"),
    *("hv221", "hv226", "hv243a", "hv243b", "hv247"),
)
WEALTH = ("whhid", "wlthind5")
MICRODATA = {"women": WOMEN, "households": HOUSEHOLDS, "wealth": WEALTH}

SUMMARY_KEYS = ("country", "year", "dimension", "category", "method")
SUMMARY_FIGURES = (
    *("tfr", "tmfr", "cm", "cc", "ca", "ci", "cs", "tf", "cpr_percent", "effectiveness", "tar"),
    *("insusceptibility_months", "breastfeeding_months", "ever_breastfed_percent"),
)

TEXT = frozenset({"caseid", "v000", "hhid", "hv000", "whhid"})
WEIGHTS = frozenset({"v005", "hv005"})
STANDARD = frozenset(WOMEN + HOUSEHOLDS + WEALTH + SUMMARY_KEYS + SUMMARY_FIGURES)

_OCCURRENCE = re.compile(r"([a-z]+[0-9]*[a-z]*)[$._]0*([0-9]{1,3})")
_TWO_DIGIT_STEMS = frozenset({"b3", "b5", "p3", "p32"})


def canonical(name: str) -> str:
    """The Stata spelling of a column: `B3$01`, `b3.01` and `B3_1` are all `b3_01`."""
    plain = "_".join(name.replace("\u200b", "").replace("\ufeff", "").lower().split())
    if match := _OCCURRENCE.fullmatch(plain):
        stem, index = match.groups()
        return f"{stem}_{index.zfill(2 if stem in _TWO_DIGIT_STEMS else 1)}"
    return plain
