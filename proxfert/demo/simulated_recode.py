"""Simulated lives, written down as a DHS women's recode."""

import datetime
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from proxfert.demo import simulated_calendar, simulation
from proxfert.demo.simulated_calendar import Columns
from proxfert.demo.simulation import BIRTH, Lives, Scenario

REGION_EFFECT = 0.15  # On status, from each region to the next.
_HISTORY = 20
_OWNED = {"v119": 0, "v120": -0.6, "v121": 0.4, "v122": 1, "v123": 0.2, "v124": 1.1, "v125": 1.9}
_HOUSING = {"v113": (43, 21, 11), "v116": (31, 22, 11), "v127": (11, 21, 34), "v161": (8, 7, 2)}
_FACTORS = {
    "awfactt": "v000",
    "awfactu": "v025",
    "awfactr": "v024",
    "awfacte": "v106",
    "awfactw": "v190",
}
_LABELS = {
    "v025": {1: "urban", 2: "rural"},
    "v130": {1: "river faith", 2: "hill faith", 3: "none"},
    "v312": {0: "not using", 1: "pill", 2: "iud", 3: "injections", 5: "condom"}
    | {6: "female sterilization", 8: "periodic abstinence"},
}


@dataclass(frozen=True)
class Recode:
    """A simulated survey: its rows and labels, and the lives behind them, single women's too."""

    scenario: Scenario
    women: pd.DataFrame
    labels: dict[str, dict[int, str]]
    lives: Lives

    def write(self, path: Path, version: int = 114) -> Path:
        """Save as a Stata file. The same scenario always gives the same bytes."""
        self.women.to_stata(
            path,
            write_index=False,
            version=version,
            data_label="Simulated by proxfert. It describes no real people.",
            time_stamp=datetime.datetime(2000, 1, 1),
            value_labels={name: self.labels[name] for name in self.labels if name in self.women},
        )
        return path


def simulate(scenario: Scenario) -> Recode:
    """Draw a cluster sample, live its women's lives, and interview them."""
    random = np.random.default_rng(scenario.seed)
    columns, status = sample(scenario, random)
    lives = simulation.live(scenario, status, random)
    columns |= _interview(lives, columns["v008"])
    if scenario.has_calendar:
        columns |= simulated_calendar.calendar(lives, columns["v008"], random)
        columns |= simulated_calendar.preferences(lives, columns, status, random)
    women = pd.DataFrame(columns)
    if scenario.is_ever_married_sample:
        ages = pd.Series(lives.age_months // 60)
        for factor, variable in _FACTORS.items():
            married_share = (women.v502 > 0).groupby([ages, women[variable]]).transform("mean")
            women[factor] = (100 / married_share).round()
        women = women[women.v502 > 0].reset_index(drop=True)
    labels = _LABELS | {"v024": dict(enumerate(scenario.regions, 1))}
    return Recode(scenario, women, labels, lives)


def sample(scenario: Scenario, random: np.random.Generator) -> tuple[Columns, np.ndarray]:
    """Where women live and what they own, and the social status that underlies it."""
    count = scenario.clusters * scenario.women_per_cluster
    cluster, household = np.divmod(np.arange(count), scenario.women_per_cluster)
    region = cluster % len(scenario.regions)
    is_urban = (random.random(scenario.clusters) < 0.35)[cluster]
    place = random.normal(0, 0.4, scenario.clusters)[cluster] + REGION_EFFECT * region
    district = cluster % max(1, len(scenario.district_effects))
    place += np.take(scenario.district_effects or [0], district)
    status = place + 0.9 * is_urban + random.normal(-0.45, 0.7, count)
    school_years = np.clip(
        np.round(4 + 3 * (status + scenario.wealth) + random.normal(0, 3, count)), 0, 17
    )

    def means() -> np.ndarray:
        return np.asarray(status + scenario.wealth + random.normal(0, 0.7, count))

    columns: Columns = {
        "caseid": np.array(
            [f"{c + 1:8}{h + 1:4}  2" for c, h in zip(cluster, household, strict=True)]
        ),
        "v000": np.full(count, f"{scenario.country_code}7"),
        "v001": cluster + 1,
        "v002": household + 1,
        "v003": np.full(count, 2),
        "v005": np.round(1e6 * random.lognormal(-0.05, 0.3, scenario.clusters))[cluster],
        "v008": 12 * (scenario.year - 1900) + 3 + cluster % 5,
        "v020": np.full(count, int(scenario.is_ever_married_sample)),
        "v021": cluster + 1,
        "v022": 2 * region + 2 - is_urban,
        "v024": region + 1,
        "v025": 2 - is_urban,
        "v106": np.digitize(school_years, [1, 7, 13]),
        "v130": random.choice([1, 2, 3], count, p=[0.5, 0.4, 0.1]),
        "v133": school_years,
        "v190": 1 + 5 * status.argsort().argsort() // count,
    }
    columns |= {name: (means() > price).astype(int) for name, price in _OWNED.items()}
    columns |= {
        name: np.take(codes, np.digitize(means(), [-0.4, 0.7])) for name, codes in _HOUSING.items()
    }
    if scenario.district_effects:
        columns["sdist"] = district + 1
    return columns, status


def _interview(lives: Lives, interviewed: np.ndarray) -> Columns:
    births, _ = _history(lives, interviewed, (BIRTH,))
    ends, outcomes = _history(
        lives, interviewed, (BIRTH, simulation.MISCARRIAGE, simulation.ABORTION)
    )
    terminations, how = _history(lives, interviewed, (simulation.MISCARRIAGE, simulation.ABORTION))
    is_amenorrheic, has_child = lives.amenorrhea_left > 0, ~np.isnan(births[0])
    columns: Columns = {
        "v011": interviewed - lives.age_months,
        "v201": (~np.isnan(births)).sum(axis=0),
        "v213": lives.is_pregnant.astype(int),
        "v228": (~np.isnan(terminations[0])).astype(int),
        "v231": terminations[0],
        "v233": simulation.gestation_months(how[0]),
        "v301": np.where(lives.has_used | lives.is_married, 3, 0),
        "v302a": 2 * lives.has_used.astype(int),
        "v312": lives.method,
        "v313": np.select([lives.method == 0, lives.method == 8], [0, 2], 3),
        "v405": is_amenorrheic.astype(int),
        "v406": (lives.abstinence_left > 0).astype(int),
        "v501": lives.is_married + 3 * lives.is_widow,
        "v502": lives.is_married + 2 * lives.is_widow,
        "v511": np.floor(lives.age_at_marriage),
        "v531": np.nan_to_num(np.floor(lives.age_at_first_sex)),
        "v536": np.select([lives.is_active, lives.abstinence_left > 0], [1, 2], 3),
        "v623": np.select([lives.is_pregnant, is_amenorrheic, lives.is_sterile], [1, 2, 3], 0),
        "b5_01": np.where(has_child, 1, np.nan),
        "m6_1": np.where(has_child, np.where(is_amenorrheic, 96, 98), np.nan),
        "m8_1": np.where(has_child, np.where(lives.abstinence_left > 0, 96, 98), np.nan),
        "m4_1": np.where(has_child, np.where(lives.breastfeeding_left > 0, 95, 93), np.nan),
    }
    for stem, history in (("b3", births), ("p3", ends), ("p32", outcomes)):
        columns |= {f"{stem}_{place:02}": row for place, row in enumerate(history, 1)}
    return columns


def _history(
    lives: Lives, interviewed: np.ndarray, outcomes: tuple[int, ...]
) -> tuple[np.ndarray, np.ndarray]:
    """The dates and outcomes of each woman's pregnancies that ended so, the latest first."""
    dates, kinds = np.full((2, _HISTORY, len(interviewed)), np.nan, np.float32)
    filled = np.zeros(len(interviewed), int)
    for months_ago, outcome, women in reversed(lives.endings):
        if outcome in outcomes:
            women = women[filled[women] < _HISTORY]
            dates[filled[women], women] = interviewed[women] - months_ago
            kinds[filled[women], women] = outcome
            filled[women] += 1
    return dates, kinds
