"""The calendar of simulated lives, and their answers on the children that they want."""

import numpy as np

from proxfert.demo.simulation import BIRTH, CALENDAR_MONTHS, Lives

Columns = dict[str, np.ndarray]

# The letters of the reasons for which women choose to stop, and their shares.
REASONS = {"2": 0.4, "4": 0.35, "9": 0.1, "8": 0.1, "W": 0.05}
_SHARE_IN_NEED = 0.35  # Of the fecund married women who use no method.
_SHARE_OF_CHILDREN_DEAD = 0.08


def calendar(lives: Lives, interviewed: np.ndarray, random: np.random.Generator) -> Columns:
    """It starts in January, five years before the year of the first interview."""
    events = np.array(
        [np.where(one.is_pregnant, "P", one.method_chosen.astype("U1")) for one in lives.months]
    )
    for months_ago, outcome, women in lives.endings:
        if months_ago < CALENDAR_MONTHS:
            events[months_ago, women] = "B" if outcome == BIRTH else "T"
    reasons = np.full(events.shape, " ")
    for months_ago, after in enumerate(lives.months[:-1], 1):
        stated = random.choice(list(REASONS), len(interviewed), p=list(REASONS.values()))
        used, then = events[months_ago], events[months_ago - 1]
        reasons[months_ago] = np.select(
            [
                np.isin(used, list("0PBT")) | (used == then),
                after.method_chosen == after.method_before,
                after.method_chosen > 0,
            ],
            [" ", "1", "7"],
            stated,
        )
    start = (interviewed.min() - 1) // 12 * 12 - 59
    lengths = interviewed - start + 1
    columns = {"v017": np.full(len(lengths), start), "v018": CALENDAR_MONTHS + 1 - lengths}
    for name, letters in {"vcal_1": events, "vcal_2": reasons}.items():
        texts = np.ascontiguousarray(letters.T).view(f"U{CALENDAR_MONTHS}").ravel()
        columns[name] = np.array(
            [
                text[:months].rjust(CALENDAR_MONTHS)
                for text, months in zip(texts, lengths, strict=True)
            ]
        )
    return columns | {"v019": lengths}


def preferences(
    lives: Lives, answers: Columns, status: np.ndarray, random: np.random.Generator
) -> Columns:
    """A higher `status` means a smaller ideal family. No last child dies, since that would end breastfeeding."""
    ideal = 1 + random.poisson(2.5 * np.exp(-0.25 * status))
    is_limiting = (answers["v201"] >= ideal).astype(int)
    is_in_need = lives.is_married & (random.random(len(ideal)) < _SHARE_IN_NEED)
    need = np.select(
        [lives.method > 0, lives.is_sterile, is_in_need], [3 + is_limiting, 9, 1 + is_limiting], 7
    )
    columns = {"v613": ideal, "v626a": need}
    dates = np.array([answers[name] for name in answers if name.startswith("b3_")])
    has_died = ~np.isnan(dates) & (random.random(dates.shape) < _SHARE_OF_CHILDREN_DEAD)
    has_died[0] = False
    months = np.where(has_died, random.integers(1, 10, dates.shape), np.nan).astype(np.float32)
    for stem, ages in {"b6": 200 + months, "b7": months}.items():
        columns |= {f"{stem}_{place:02}": row for place, row in enumerate(ages, 1)}
    return columns
