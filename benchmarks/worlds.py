"""Simulated countries whose causes of change are known, and the truth about each."""

from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from proxfert.demo.simulated_recode import sample
from proxfert.demo.simulation import BIRTH, Change, Lives, Scenario, live

FIRST, SECOND = 2010, 2020
# A change that has settled, that goes on, that came in the last three years, or that stopped at the first survey.
_TIMINGS = ((FIRST, FIRST + 5), (FIRST - 10, SECOND), (SECOND - 3, SECOND), (FIRST - 3, FIRST))
_DETERMINANT_OF = {
    "mean_age_at_marriage": "exposure",
    "share_apart": "exposure",
    "contraceptive_use": "contraception",
    "mean_amenorrhea_months": "postpartum",
    "abortion_probability": "abortion",
}
_ADDED_INCLINATION = 0.25  # What a plan is to find.


class _Levels(NamedTuple):
    """The TFR, and married users as a share of all women."""

    tfr: float
    users: float


@dataclass(frozen=True)
class Truth:
    """Each determinant's true part of the change, in births, and what more use would do at the first survey."""

    births: dict[str, float]
    tfr_ratio: float | None
    added_users: float | None


def drawn(number: int, code: str, *, is_changing: bool) -> Scenario:
    """The first survey of a world. Each behaviour may change, and all do so in the same years."""
    random = np.random.default_rng([1, number])
    first = Scenario(
        code,
        FIRST,
        seed=2 * number + 1,
        clusters=500,
        has_calendar=True,
        hides_abortions=True,
        fecundability_spread=0.5,
        years_to_notice_sterility=random.uniform(2, 6),
        mean_age_at_marriage=random.uniform(17.5, 22),
        premarital_activity=random.uniform(0, 0.9),
        single_fecundability=random.uniform(0.2, 0.7),
        share_apart=random.uniform(0, 0.12),
        contraceptive_use=random.uniform(0.08, 0.45),
        sterilized_share_of_users=random.uniform(0, 0.15),
        abortion_probability=random.uniform(0.02, 0.12),
        mean_amenorrhea_months=random.uniform(6, 15),
    )
    years = _TIMINGS[random.choice(4, p=(0.4, 0.3, 0.15, 0.15))]
    # For each behaviour: the chance that it changes, and by how much.
    steps = {
        "contraceptive_use": (0.6, random.uniform(0.1, 0.4)),
        "mean_age_at_marriage": (0.5, random.uniform(1.5, 4)),
        "mean_amenorrhea_months": (0.4, -random.uniform(0.2, 0.5) * first.mean_amenorrhea_months),
        "share_apart": (0.25, random.uniform(0.1, 0.25)),
        "abortion_probability": (0.25, random.uniform(0.08, 0.2)),
    }
    changes: tuple[Change, ...] = ()
    while is_changing and not changes:
        changes = tuple(
            Change(name, getattr(first, name) + step, years)
            for name, (chance, step) in steps.items()
            if random.random() < chance
        )
    return replace(first, changes=changes)


def rounds(first: Scenario) -> tuple[Scenario, Scenario]:
    """Its two surveys, which are independent samples."""
    return first, replace(first, year=SECOND, seed=first.seed + 1)


def truth(first: Scenario, women: int) -> Truth:
    """From large populations that share their random numbers. Each cause is changed alone."""
    large = replace(first, seed=0, clusters=women, women_per_cluster=1, has_calendar=False)

    def tfrs(changes: tuple[Change, ...]) -> tuple[float, float]:
        one, other = (_population(large, year, changes).tfr for year in (FIRST, SECOND))
        return one, other

    births = {}
    for determinant in {_DETERMINANT_OF[one.name] for one in first.changes}:
        before, after = tfrs(first.changes)
        one, other = tfrs(tuple(c for c in first.changes if _DETERMINANT_OF[c.name] == determinant))
        births[determinant] = float((after - before) * np.log(other / one) / np.log(after / before))
    if any(one.years[0] < FIRST for one in first.changes):  # Use and births are then out of step.
        return Truth(births, None, None)
    more_use = replace(large, contraceptive_use=first.contraceptive_use + _ADDED_INCLINATION)
    now, then = (_population(one, FIRST, ()) for one in (large, more_use))
    return Truth(births, then.tfr / now.tfr, then.users - now.users)


def _population(large: Scenario, year: int, changes: tuple[Change, ...]) -> _Levels:
    begun = tuple(one for one in changes if one.years[0] < year)
    return _lived(replace(large, year=year if begun else FIRST, changes=begun))


@cache
def _lived(scenario: Scenario) -> _Levels:
    random = np.random.default_rng(scenario.seed)
    _, status = sample(scenario, random)
    lives = live(scenario, status, random)
    users = np.mean(lives.is_married & (lives.method > 0))
    return _Levels(total_rate(lives, np.ones(len(status))), float(users))


def total_rate(lives: Lives, weights: ArrayLike, outcome: int = BIRTH) -> float:
    """Events over exposure in the last three years, tallied month by month from the simulation's own records."""
    events, months = np.zeros((2, 20))
    for months_ago, ending, women in lives.endings:
        if ending == outcome and 1 <= months_ago <= 36:
            groups = (lives.age_months - months_ago) // 60
            months += np.bincount(groups, weights, 20)
            events += np.bincount(groups[women], np.asarray(weights)[women], 20)
    return float(60 * (events[3:10] / months[3:10]).sum())
