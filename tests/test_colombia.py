"""Bongaarts' own calculation of his 2015 model for Colombia 2010, as Rodríguez (2017) gives it."""

from itertools import product

import numpy as np
import pandas as pd
import pytest

from tests.support import build

pytestmark = pytest.mark.slow

AGES = range(15, 50, 5)
ASFR = [0.084, 0.122, 0.100, 0.070, 0.038, 0.012, 0.002]
EXPOSED = [0.3555, 0.7551, 0.8514, 0.8796, 0.8711, 0.8494, 0.8093]
PROTECTED = [0.4959, 0.5909, 0.6538, 0.7095, 0.7545, 0.7804, 0.7341]
INTERVIEW = 1325
TABLE = """country,year,method,tfr,tar,insusceptibility_months
Colombia,2010,bongaarts_2015,2.14,0.96,9.8
Colombia,2008,bongaarts_2015,2.14,0.96,9.395
"""


def made_up_women():
    """Six women of each age group, weighted so that they have his shares and rates."""
    for age, asfr, exposed, protected in zip(AGES, ASFR, EXPOSED, PROTECTED, strict=True):
        states = [
            (0, 0, 1 - exposed),
            (1, 0, exposed * (1 - protected)),
            (1, 6, exposed * protected),
        ]
        births = [(INTERVIEW - 20, 3 * asfr), (np.nan, 1 - 3 * asfr)]
        for (married, method, share), (birth, rate) in product(states, births):
            born = INTERVIEW - 12 * (age + 4)
            first_birth = born + 12 * 18 if age > 15 else np.nan  # So that the history is whole.
            dates = {"v008": INTERVIEW, "v011": born, "b3_01": birth, "b3_02": first_birth}
            others = dict.fromkeys(("v213", "v405", "v406", "v536"), 0) | {"v313": method // 2}
            yield (
                {"v000": "CO5", "v005": 1e6 * share * rate, "v502": married, "v312": method}
                | dates
                | others
            )


@pytest.fixture(scope="module")
def marts(tmp_path_factory):
    folder = tmp_path_factory.mktemp("colombia")
    pd.DataFrame(made_up_women()).to_csv(folder / "women.csv")
    (folder / "table.csv").write_text(TABLE)
    settings = "custom_methods: {implied: {based_on: bongaarts_2015, age_weights: implied}}"
    return build(folder, folder / "women.csv", folder / "table.csv", settings=settings)


def test_cc_by_age_has_his_r_and_his_floor(marts):
    ages = marts.rows("age_specific_indices", dimension="total", method="bongaarts_2015")
    his = [0.6942, 0.5214, 0.3526, 0.2360, 0.1430, 0.1, 0.1]
    assert ages.sort_values("age_group").cc.tolist() == pytest.approx(his, abs=1e-4)


def test_the_indices_and_the_predicted_tfr_are_his(marts):
    row = marts.index("CO2010", "bongaarts_2015")
    ca = marts.index("table:Colombia:2010", "bongaarts_2015").ca
    ci = marts.index("table:Colombia:2008", "bongaarts_2015").ci
    assert np.round([row.cm, row.cc, ca, ci], 3).tolist() == [0.653, 0.397, 0.818, 0.717]
    assert round(row.cm * row.cc * ca * ci * row.tf, 2) == 2.34


def test_weights_implied_by_the_survey_stay_an_option(marts):
    assert round(marts.index("CO2010", "implied").cc, 3) == 0.366
