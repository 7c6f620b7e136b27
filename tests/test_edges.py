"""Odd and thin surveys, and changes to a file that must change nothing."""

import numpy as np
import pandas as pd
import pytest

from tests.support import (
    INDICES,
    assert_same_survey,
    build,
    edited,
    query,
    recode,
    without,
    write_all,
)

pytestmark = pytest.mark.slow

BASE = recode()
WOMEN = BASE.women
EVER_MARRIED = recode(is_ever_married_sample=True, clusters=30)
GIRLS = recode(youngest_age=10)
FACTORS = ["awfactt", "awfactu", "awfactr", "awfacte", "awfactw"]


def recoded(column, old, new):
    return WOMEN[column].replace(old, new)


def some(column, value):
    """A column with every twelfth woman's answer replaced."""
    return WOMEN[column].mask(WOMEN.index % 12 == 0, value)


MISSING_CODES = {
    "v106": 9,
    "v312": 99,
    "v313": 9,
    "v405": 9,
    "v406": 9,
    "v536": 9,
    "v133": 99,
    "v231": 9998,
    "v024": 99,
    "v119": 9,
    "v113": 99,
}
SAME_AS_BASE = {
    "BA": edited(BASE, WOMEN.sample(frac=1, random_state=1)),
    "BB": edited(BASE, v005=WOMEN.v005 * 7),
    "BC": edited(BASE, v005=WOMEN.v005 / 1e6),
    "BE": edited(BASE, v021=np.nan),
    "BG": edited(
        BASE,
        WOMEN.rename(columns={"v024": "v101", "v025": "v102", "v302a": "v302"}).drop(
            columns="v502"
        ),
        {"v101": BASE.labels["v024"]},
    ),
    "BH": edited(
        BASE, pd.concat([WOMEN, WOMEN.head(50).assign(v005=0, v021=77, v001=77, caseid="")])
    ),
    "BI": edited(BASE, v021=5000 - WOMEN.v021),
    "BK": edited(BASE, v021=0),
}
ODD = {
    "AA": BASE,
    "CA": recode(clusters=40, contraceptive_use=0.95, sterilized_share_of_users=1),
    "CB": recode(earliest_age_at_marriage=20, mean_age_at_marriage=23, premarital_activity=0.5),
    "CC": recode(contraceptive_use=0),
    "CE": recode(clusters=1, women_per_cluster=400),
    "CH": recode(clusters=3, women_per_cluster=4),
    "CJ": edited(BASE, v501=0, v502=0),
    "CK": edited(BASE, WOMEN.filter(regex="^(?!p3)"), v405=1),
    "DA": without(BASE, "v536"),
    "DB": without(BASE, "v001", "v021"),
    "DC": without(BASE, "v106", "v190", "v623"),
    "DE": edited(BASE, WOMEN.filter(regex="^(?!b3_(?!01))")),
    "DF": edited(BASE, WOMEN.filter(regex="^(?!b3_(?!0[12]))")),
    "EA": without(EVER_MARRIED, *FACTORS),
    "EB": without(EVER_MARRIED, "awfactu"),
    "ED": without(EVER_MARRIED, *FACTORS, "v020"),
    "FA": GIRLS,
    "FB": edited(GIRLS, GIRLS.women[GIRLS.women.v008 - GIRLS.women.v011 >= 180]),
    "FC": edited(BASE, pd.concat([WOMEN, WOMEN.assign(v011=WOMEN.v008 - 605, caseid="").head(60)])),
    "GB": edited(BASE, **{name: some(name, code) for name, code in MISSING_CODES.items()}),
    "GC": edited(BASE, **{name: some(name, np.nan) for name in MISSING_CODES}),
    "HA": edited(
        BASE, labels={"v312": {18: "Standard Days Method (SDM)"}}, v312=recoded("v312", 8, 18)
    ),
    "HB": edited(BASE, labels={"v312": {18: "herbal belt"}}, v312=recoded("v312", 8, 18)),
    "HC": edited(
        BASE, labels={"v312": {13: "Specific method 1"}}, v312=recoded("v312", 8, 13), v000="QX3"
    ),
    "HD": edited(BASE, labels={"v312": {13: "MAMA"}}, v312=recoded("v312", 8, 13)),
    "RA1": BASE,
    "RA2": edited(recode(year=2015), labels={"v024": {1: "CÔAST", 2: "north", 3: "Lake Shore"}}),
    "RB1": edited(BASE, labels={"v024": {}}),
    "RB2": edited(recode(year=2015), labels={"v024": {}}),
    "RC": edited(BASE, labels={"v024": {1: "North", 2: "North", 3: "Coast"}}),
    "SA1": BASE,
    "SA2": edited(
        BASE, **{name: WOMEN[name] + 60 for name in WOMEN.filter(regex="^(v008|v011|v231|b3_|p3_)")}
    ),
}


@pytest.fixture(scope="module")
def marts(tmp_path_factory):
    folder = tmp_path_factory.mktemp("edges")
    return build(folder, write_all(folder / "files", ODD | SAME_AS_BASE))


def flags(marts, survey_id, method="bongaarts_1978", **wanted):
    return marts.index(survey_id, method, **wanted)["flags"].split(",")


@pytest.mark.parametrize(
    "code",
    SAME_AS_BASE,
    ids=[
        "row order",
        "weights times 7",
        "weights divided",
        "v021 empty",
        "older names",
        "zero weights",
        "other cluster numbers",
        "v021 constant",
    ],
)
def test_it_changes_nothing(marts, code):
    assert_same_survey(marts, "AA2010", f"{code}2010")


def test_codes_for_missing_are_the_same_as_blanks(marts):
    assert_same_survey(marts, "GB2010", "GC2010")
    assert "40 women are in no category of region" in marts.findings(
        "GB2010", "women_without_category"
    )


def test_no_figure_is_nan_or_infinite(marts):
    for name, table in marts.tables.items():
        tests = [f"not isfinite({column})" for column in table.select_dtypes("float")]
        assert query(marts.path, f"from marts.{name} where {' or '.join(['false', *tests])}").empty


def test_heavy_sterilization_meets_the_floor(marts):
    ages = marts.rows(
        "age_specific_indices", survey_id="CA2010", dimension="total", method="bongaarts_2015"
    )
    assert ages.cc.min() == 0.1
    assert "cc_age_floored" in flags(marts, "CA2010", "bongaarts_2015")


def test_no_married_teenagers_still_gives_every_exposure_index(marts):
    teens = marts.one("age_specific", "CB2010", age_group="15-19")
    assert teens.proportion_married == 0 < teens.asfr
    assert marts.rows("indices", survey_id="CB2010", dimension="total").cm.between(0.1, 1).all()


def test_no_users_means_no_effect_of_contraception(marts):
    rows = marts.rows("indices", survey_id="CC2010")
    assert (rows.cc == 1).all() and (rows.u == 0).all() and rows.e.isna().all()


@pytest.mark.parametrize("survey_id", ["CE2010", "DB2010"], ids=["one cluster", "no cluster"])
def test_one_cluster_gives_estimates_and_no_errors(marts, survey_id):
    row = marts.index(survey_id)
    assert row[INDICES].notna().all()
    assert row.filter(like="_se").isna().all()
    assert "one_cluster" in flags(marts, survey_id)


def test_thin_domains_are_marked_and_kept(marts):
    assert set(marts.rows("indices", survey_id="CH2010").reliability) == {"low"}
    assert "empty_age_group" in ",".join(marts.rows("indices", survey_id="CH2010")["flags"])
    assert marts.index("CA2010").reliability == "ok"
    assert marts.index("AA2010").reliability in ("caution", "low")
    assert set(
        marts.tables["age_specific"].groupby(["survey_id", "dimension", "category"]).size()
    ) == {7}


def test_no_married_women_leaves_contraception_unknown(marts):
    assert {"no_married_women", "cc_unknown"} <= set(flags(marts, "CJ2010"))


def test_a_median_that_is_never_reached_is_null_and_flagged(marts):
    rows = marts.rows("indicators", survey_id="CK2010", indicator="median_amenorrhea")
    unreached = rows[rows.estimate.isna()]
    assert len(unreached) and unreached["flags"].str.contains("median_not_reached").all()


def test_a_missing_variable_loses_only_what_needs_it(marts):
    assert marts.index("DA2010")[INDICES].tolist() == pytest.approx(
        marts.index("AA2010")[INDICES].tolist()
    )
    for method in ("bongaarts_2015", "stover_1998"):
        row = marts.index("DA2010", method)
        assert np.isnan(row.cm) and row.ci > 0
        assert "missing_v536" in flags(marts, "DA2010", method)
    assert "v536" in marts.findings("DA2010", "missing_variable")
    assert "v106" in marts.findings("DC2010", "missing_dimension")
    stover = marts.index("DC2010", "stover_1998")
    assert stover.cm > 0 and stover[["cc", "cs"]].isna().all()


def test_ever_married_sample_without_factors_gives_no_rate_for_all_women(marts):
    row = marts.index("EA2010")
    assert row[["tfr_observed", "cm"]].isna().all() and row.cc > 0
    assert "all-women factor" in marts.findings("EA2010", "missing_variable")


def test_an_unmarked_sample_with_no_single_women_gives_figures_for_the_married_alone(marts):
    row = marts.index("ED2010")
    assert row[["tfr_observed", "cm"]].isna().all() and row.cc == pytest.approx(
        marts.index("EB2010").cc
    )
    assert "every woman has been married" in marts.findings("ED2010", "filtered_sample")
    assert "filtered_sample" not in flags(marts, "EB2010") + flags(marts, "AA2010")


def test_an_extract_whose_last_few_births_may_miss_some_gives_no_rate(marts):
    assert np.isnan(marts.index("DF2010").tfr_observed)
    assert "so it has no rates" in marts.findings("DF2010", "short_birth_history")


def test_an_extract_with_only_the_last_birth_gives_no_rate(marts):
    assert "short_birth_history" in flags(marts, "DE2010")
    assert marts.index("DE2010")[["tfr_observed", "ci"]].isna().all()
    assert "b3_20" in marts.findings("DE2010", "short_birth_history")
    assert "short_birth_history" not in flags(marts, "AA2010")


def test_no_rate_rests_on_the_national_factor_in_place_of_a_dimensions_own(marts):
    rural = {"dimension": "residence", "category": "rural"}
    assert np.isnan(marts.index("EB2010", **rural).tfr_observed)
    assert "no_all_women_factor" in flags(marts, "EB2010", **rural)
    assert marts.index("EB2010", dimension="region", category="North").tfr_observed > 0


def test_a_tfr_needs_women_at_every_age_to_44(marts):
    ages = marts.rows("age_specific", survey_id="CH2010").query("age_group != '45-49'")
    is_whole = ages.groupby(["dimension", "category"]).woman_years.min() > 0
    rows = marts.rows("indices", survey_id="CH2010", method="bongaarts_1978")
    has_tfr = rows.set_index(["dimension", "category"]).tfr_observed.notna()
    assert not is_whole.all() and has_tfr.to_dict() == is_whole.to_dict()


def test_girls_under_15_add_nothing_to_the_rates(marts):
    for method in ("bongaarts_1978", "bongaarts_2015", "stover_1998"):
        with_girls, others = (
            marts.index(key, method)[[*INDICES, "tfr_observed"]] for key in ("FA2010", "FB2010")
        )
        assert with_girls.tolist() == pytest.approx(others.tolist())


def test_women_over_49_add_exposure_and_no_status(marts):
    base, older = (
        marts.one("age_specific", key, age_group="45-49") for key in ("AA2010", "FC2010")
    )
    assert older.woman_years == pytest.approx(base.woman_years + 60 * 31 / 12)
    assert older.proportion_married == pytest.approx(base.proportion_married)


def test_late_method_codes_go_by_label_and_phase(marts):
    lam, standard_days, rhythm, own, old = (
        marts.index(f"{key}2010").e for key in ("HD", "HA", "AA", "HB", "HC")
    )
    assert lam > standard_days > rhythm > own == pytest.approx(old)
    assert (
        "who gives no effectiveness for these methods, so 70% is assumed: herbal belt"
        in marts.findings("HB2010", "fallback_effectiveness")
    )


def test_regions_match_by_name_and_never_by_code(marts):
    def pairs(survey_id):
        rows = marts.rows(
            "decomposition", comparison="time", to_survey_id=survey_id, dimension="region"
        )
        return set(zip(rows.from_category, rows.to_category, strict=True))

    assert pairs("RA2015") == {("North", "north"), ("Coast", "CÔAST")}
    unmatched = marts.findings("RA2015", "unmatched_region")
    assert "Lakes in RA2010" in unmatched and "Lake Shore in RA2015" in unmatched
    assert pairs("RB2015") == set()
    assert len(marts.rows("data_quality", survey_id="RB2015", check="unmatched_region")) == 6


def test_regions_with_one_label_stay_apart(marts):
    assert set(marts.rows("indices", survey_id="RC2010", dimension="region").category) == {
        "North (1)",
        "North (2)",
        "Coast",
    }


def test_no_change_in_tfr_gives_null_shares(marts):
    rows = marts.rows("decomposition", comparison="time", to_survey_id="SA2015", dimension="total")
    assert len(rows) == 8 * 15
    assert rows.share.isna().all()
    assert rows.births.abs().max() < 1e-9
