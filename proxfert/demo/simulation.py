"""A month-by-month simulation of reproductive lives, whose true parameters are known."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

BIRTH, MISCARRIAGE, ABORTION = 1, 3, 4  # As p32 codes them.
_MONTHS_TO_END = {BIRTH: 9, MISCARRIAGE: 3, ABORTION: 2}
_STERILIZATION = 6
_REVERSIBLE = {1: (0.3, 0.92), 2: (0.1, 0.99), 3: (0.3, 0.97), 5: (0.15, 0.85), 8: (0.15, 0.75)}
_FECUNDABILITY_BY_AGE = ((12, 18, 24, 34, 40, 50), (0, 0.085, 0.115, 0.10, 0.07, 0.02))
_YOUNGEST_MONTHS = 12 * 12
_RECONSIDERING = 0.15  # A month.
_MONTHS_APART = 8  # Of a spell, on average.
_USE_WHILE_APART = 0.3  # Of her usual inclination.
CALENDAR_MONTHS = 80


@dataclass(frozen=True)
class Change:
    """One behaviour of a scenario goes along a straight line to a new value, between two years."""

    name: str
    to: float
    years: tuple[float, float]


@dataclass(frozen=True)
class Scenario:
    """A population's behaviour before any of its `changes`, and the survey that is taken of it."""

    country_code: str = "QX"
    year: int = 2010
    seed: int = 1
    clusters: int = 120
    women_per_cluster: int = 30
    regions: tuple[str, ...] = ("North", "Lakes", "Coast")
    district_effects: tuple[float, ...] = ()  # On status. The districts take the clusters in turn.
    youngest_age: int = 15
    is_ever_married_sample: bool = False
    mean_age_at_marriage: float = 19.5
    earliest_age_at_marriage: float = 14
    premarital_activity: float = 0.15
    single_fecundability: float = 1  # Of a single woman who has sex, against a wife's.
    share_apart: float = 0  # Of wives.
    contraceptive_use: float = 0.3
    sterilized_share_of_users: float = 0.1
    abortion_probability: float = 0.08
    hides_abortions: bool = False
    mean_amenorrhea_months: float = 10
    fecundability_spread: float = 0  # The coefficient of variation between women.
    mean_age_at_sterility: float = 43
    years_to_notice_sterility: float = 0
    wealth: float = 0
    has_calendar: bool = False  # With it come unmet need, the ideal family size and child deaths.
    changes: tuple[Change, ...] = ()

    def then(self, months_ago: int) -> "Scenario":
        """The behaviour of a month before the interview."""
        year = self.year - months_ago / 12
        values: dict[str, Any] = {
            one.name: np.interp(year, one.years, (getattr(self, one.name), one.to))
            for one in self.changes
        }
        return replace(self, **values)


@dataclass(frozen=True)
class Month:
    """What each woman used as a month began and after her choice, and how the month ended.

    The chances are those that she had of giving her method up, and of conceiving if she kept it.
    """

    method_before: np.ndarray
    method_chosen: np.ndarray
    is_pregnant: np.ndarray
    chance_of_stopping: np.ndarray
    chance_of_failure: np.ndarray


@dataclass
class Lives:
    """Every woman's state at the interview, and the pregnancies that she has had."""

    age_months: np.ndarray
    is_married: np.ndarray
    is_widow: np.ndarray
    age_at_marriage: np.ndarray
    age_at_first_sex: np.ndarray
    is_active: np.ndarray
    is_pregnant: np.ndarray
    is_sterile: np.ndarray
    method: np.ndarray
    has_used: np.ndarray
    amenorrhea_left: np.ndarray
    abstinence_left: np.ndarray
    breastfeeding_left: np.ndarray
    # Months before the interview, outcome, and the women whose pregnancy ended so; latest last.
    endings: list[tuple[int, int, np.ndarray]] = field(default_factory=list)
    # The months of the calendar, from the interview back.
    months: list[Month] = field(default_factory=list)


def live(scenario: Scenario, status: np.ndarray, random: np.random.Generator) -> Lives:
    """Follow women from age 12 to the interview. A higher `status` means later and fewer births."""
    count = len(status)
    ages = np.arange(12 * scenario.youngest_age, 12 * 50)
    pyramid = np.exp(-0.025 * ages / 12)
    age_months = random.choice(ages, count, p=pyramid / pyramid.sum())
    usual_wait = scenario.mean_age_at_marriage - scenario.earliest_age_at_marriage
    wait = random.gamma(3, usual_wait * np.exp(0.2 * status) / 3)
    wait[random.random(count) < 0.02] = np.inf
    is_early = random.random(count) < scenario.premarital_activity
    debut = np.where(is_early, 15 + random.gamma(3, 1, count), np.inf)
    sterile_at = random.normal(scenario.mean_age_at_sterility, 5, count)
    notices_at = sterile_at + scenario.years_to_notice_sterility
    [traits] = random.spawn(1)
    spread = scenario.fecundability_spread
    own_fecundability = traits.gamma(spread**-2, spread**2, count) if spread else np.ones(count)
    shares, protections = zip(*_REVERSIBLE.values(), strict=True)
    preferred = random.choice(list(_REVERSIBLE), count, p=shares)
    would_sterilize = random.random(count) < scenario.sterilized_share_of_users
    protection = np.zeros(max(_REVERSIBLE) + 1)
    protection[[*_REVERSIBLE, _STERILIZATION]] = (*protections, 1)

    method, due_in, outcome, amenorrhea, abstinence, breastfeeding = np.zeros((6, count), int)
    has_used, is_apart = np.zeros((2, count), bool)
    marries_at = np.full(count, np.inf)
    endings, recent = [], []
    reported = [one for one in _MONTHS_TO_END if not (one == ABORTION and scenario.hides_abortions)]
    for months_ago in range(age_months.max() - _YOUNGEST_MONTHS, -1, -1):
        age, now = (age_months - months_ago) / 12, scenario.then(months_ago)
        delay = (now.mean_age_at_marriage - now.earliest_age_at_marriage) / usual_wait
        is_single = age - 1 / 12 < marries_at
        marries_at[is_single] = now.earliest_age_at_marriage + delay * wait[is_single]
        is_wife = age >= marries_at
        spell = _MONTHS_APART * traits.random(count)
        is_apart = is_wife & np.where(spell < 1, spell < now.share_apart, is_apart)
        reconsiders, uses, conceives, fate = random.random((4, count))
        for countdown in (amenorrhea, abstinence, breastfeeding):
            countdown -= countdown > 0
        for ending in reported:
            endings.append(
                (months_ago, ending, np.flatnonzero((due_in == 1) & (outcome == ending)))
            )
        mothers = np.flatnonzero((due_in == 1) & (outcome == BIRTH))
        due_in -= due_in > 0
        months = random.gamma(3, now.mean_amenorrhea_months / 3, count)[mothers]
        amenorrhea[mothers] = np.ceil(months)
        abstinence[mothers] = 1 + np.round(random.exponential(2, count)[mothers])
        breastfeeding[mothers] = np.round(6 + 1.2 * months)

        is_active = is_wife | (age >= debut)
        inclination = now.contraceptive_use ** np.exp(-0.3 * status) * (age < notices_at)
        inclination[is_apart] *= _USE_WHILE_APART
        may_choose, before = is_active & (due_in == 0) & (method != _STERILIZATION), method.copy()
        chooses = may_choose & (reconsiders < _RECONSIDERING)
        choice = np.where(would_sterilize & (age >= 25), _STERILIZATION, preferred)
        method[chooses] = np.where(uses < inclination, choice, 0)[chooses]
        has_used |= method > 0

        can_conceive = is_active & (age < sterile_at) & (due_in + amenorrhea + abstinence == 0)
        fecundability = np.interp(age, *_FECUNDABILITY_BY_AGE) * own_fecundability
        fecundability *= np.where(is_wife, ~is_apart, scenario.single_fecundability)
        pregnant = can_conceive & (conceives < fecundability * (1 - protection[method]))
        aborts, miscarries = fate < now.abortion_probability, fate > 0.9
        outcome[pregnant] = np.select([aborts, miscarries], [ABORTION, MISCARRIAGE], BIRTH)[
            pregnant
        ]
        for ending, gestation in _MONTHS_TO_END.items():
            due_in[pregnant & (outcome == ending)] = gestation
        if scenario.has_calendar and months_ago < CALENDAR_MONTHS:
            keeps = inclination * (choice == before)
            stops = may_choose * _RECONSIDERING * (1 - keeps)
            fails = can_conceive * fecundability * (1 - protection[before])
            recent.append(
                Month(
                    before, method.copy(), (due_in > 0) & np.isin(outcome, reported), stops, fails
                )
            )
        method[pregnant] = 0

    age = age_months / 12
    is_married, starts_at = age >= marries_at, np.minimum(marries_at, debut)
    had_sex_lately = (random.random(count) < np.where(is_married, 0.85, 0.5)) & ~is_apart
    # The only widows are women who could bear no more, so that no birth hangs on it.
    is_widow = (
        is_married & ~had_sex_lately & (age >= np.maximum(sterile_at + 2, 45)) & (method == 0)
    )
    return Lives(
        age_months=age_months,
        is_married=is_married & ~is_widow,
        is_widow=is_widow,
        age_at_marriage=np.where(is_married, marries_at, np.nan),
        age_at_first_sex=np.where(age >= starts_at, starts_at, np.nan),
        is_active=(age >= starts_at) & had_sex_lately & (abstinence == 0),
        is_pregnant=(due_in > 0) & np.isin(outcome, reported),
        is_sterile=age >= notices_at,
        method=method,
        has_used=has_used,
        amenorrhea_left=amenorrhea,
        abstinence_left=abstinence,
        breastfeeding_left=breastfeeding,
        endings=endings,
        months=recent[::-1],
    )


def gestation_months(outcomes: np.ndarray) -> np.ndarray:
    """How long pregnancies with these outcomes lasted; NaN for none."""
    return np.select(
        [outcomes == key for key in _MONTHS_TO_END], [*_MONTHS_TO_END.values()], np.nan
    )
