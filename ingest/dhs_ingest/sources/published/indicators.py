"""The published indicators that the 1978 model needs, by their ids and by their names."""

import re
from dataclasses import dataclass
from functools import cache

from dhs_ingest.text import fold


@dataclass(frozen=True)
class Indicator:
    """`name` is a pattern for the indicator's name as `fold` leaves it."""

    id: str
    figure: str
    name: str
    age: int | None = None


def _use(suffix: str, figure: str, what: str) -> Indicator:
    what = f"(the|an?)?({what})(ofcontraception)?"
    name = f"marriedwomen(currently)?using{what}|currentuseof{what}(currently)?marriedwomen"
    return Indicator(f"FP_CUSM_W_{suffix}", figure, name)


def _duration(key: str, figure: str, statistic: str, what: str) -> Indicator:
    return Indicator(key, figure, f"{statistic}durationof{what}(months|women)?")


_ASFRS = [
    Indicator(
        f"FE_FRTR_W_A{age}", "asfr_per_1000", f"(agespecificfertilityrate|asfr){age}~{age + 4}", age
    )
    for age in range(15, 50, 5)
]
_MARRIED = Indicator(
    "MA_MSTA_W_UNI", "married_percent", "currentmaritalstatuswomenmarriedorlivinginunion"
)
_TFR = Indicator("FE_FRTR_W_TFR", "tfr", "(totalfertilityrate|tfr)(15~49)?")
_USE = [
    _use("ANY", "cpr_percent", "anymethod"),
    _use("MOD", "mcpr_percent", "anymodernmethod"),
    _use("PIL", "pill", "pills?"),
    _use("IUD", "iud", "iuds?"),
    _use("INJ", "injectables", "injections?|injectables?"),
    _use("IMP", "implants", "implants?"),
    _use("MCN", "condom", "(male)?condoms?"),
    _use("FST", "female_sterilization", "femalesterili[sz]ation"),
    _use("MST", "male_sterilization", "malesterili[sz]ation"),
    _use("RHY", "rhythm", "periodicabstinence|rhythm"),
    _use("WTH", "withdrawal", "withdrawal"),
]
_INSUSCEPTIBLE = "(postpartum)?insusceptib(ility|le)"
_POSTPARTUM = [
    _duration("FE_PPIS_W_MNI", "insusceptibility_months", "mean", _INSUSCEPTIBLE),
    _duration("FE_PPID_W_MDI", "median_insusceptibility_months", "median", _INSUSCEPTIBLE),
    _duration("CN_BFDR_C_MDA", "breastfeeding_months", "median", "anybreastfeeding"),
]
ALL = [_TFR, *_ASFRS, _MARRIED, *_USE, *_POSTPARTUM]
_NEEDS = {
    "the TFR": [_TFR],
    "Cm (with the last by age group)": [*_ASFRS, _MARRIED],
    "Cc": _USE,
    "the method mix": _USE[2:],
    "Ci (any one)": _POSTPARTUM,
}


@cache
def find(key: str, name: str) -> Indicator | None:
    """The indicator with this id or, where the file has no ids, with this name."""
    fits = (one.id == key.upper() if key else re.fullmatch(one.name, fold(name)) for one in ALL)
    return next((one for one, fit in zip(ALL, fits, strict=True) if fit), None)


def to_download(figures: set[str]) -> str:
    """What a survey with these figures lacks, and the ids that bring it; '' if nothing."""
    has_mix = any(one.figure in figures for one in _USE[2:])
    has_use = "cpr_percent" in figures and (has_mix or "mcpr_percent" in figures)
    are_met = (
        not figures.isdisjoint({"tfr", "asfr_per_1000"}),
        figures >= {"asfr_per_1000", "married_percent"},
        has_use,
        has_mix or not has_use,
        any(one.figure in figures for one in _POSTPARTUM),
    )
    return "; ".join(
        f"for {what}, {', '.join(one.id for one in needs if one.figure not in figures)}"
        for (what, needs), is_met in zip(_NEEDS.items(), are_met, strict=True)
        if not is_met
    )
