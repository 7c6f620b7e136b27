"""Subsamples, filtered extracts and calendars, in simulated surveys whose right figures are known."""

import numpy as np
import pytest

from tests.support import build, edited, query, recode, without, write_all
from tests.writers import with_calendar

pytestmark = pytest.mark.slow

BASE = recode(clusters=40)
WOMEN = BASE.women
SHORT = WOMEN.v002 % 3 == 0
AGE = (WOMEN.v008 - WOMEN.v011) // 12
CALENDAR = with_calendar(BASE)
SETTINGS = """
subsamples:
  - {survey: AH2010, variable: sform, not_asked: [brief], blocks: [contraception, postpartum]}
  - {survey: AG2010, variable: sform, not_asked: [7], blocks: contraception}
abortion_calendar: {CA2010: vcal_6, CB2010: vcal_6, CC2010: vcal_6, CE2010: vcal_1, CG2010: vcal_6, CH2010: vcal_6}
"""


def skipped(where, blank=(), zero=(), survey=BASE):
    changes = {name: survey.women[name].mask(where) for name in blank}
    return edited(survey, **changes, **{name: survey.women[name].mask(where, 0) for name in zero})


def only(where):
    return edited(BASE, WOMEN[where])


def after_a_loss(*absent):
    """In DHS-8: some mothers have since miscarried, and the first entry is about that."""
    lost = (WOMEN.v008 - WOMEN.b3_01).between(12, 35) & (WOMEN.v405 + WOMEN.v406 == 0) & SHORT
    entry = {"v405": 1, "v406": 1, "m6_1": 96, "m8_1": 96, "m4_1": np.nan, "p32_01": 3}
    entry |= {"p3_01": WOMEN.v008 - 1, "v231": WOMEN.v008 - 1}
    changes = {name: WOMEN[name].mask(lost, value) for name, value in entry.items()}
    changes |= {"m4_2": WOMEN.m4_1.where(lost), "m80_2": lost.map({True: 1})}
    changes |= {"m80_1": (WOMEN.b3_01 * 0 + 1).mask(lost, 5), "v000": "XX8"}
    return without(edited(BASE, **changes), *absent)


def with_stillborn_twins():
    twins = (WOMEN.v405 == 1) & SHORT
    entries = {"p32_01": 2, "p32_02": 1, "p3_02": WOMEN.p3_01}
    return edited(BASE, **{name: WOMEN[name].mask(twins, value) for name, value in entries.items()})


DHS_8 = {
    "DA": after_a_loss("m80_1", "m80_2", "v231"),
    "DB": after_a_loss(*WOMEN.filter(like="p3"), "v231"),
    "DC": after_a_loss(*WOMEN.filter(like="p3"), "m80_1", "m80_2"),
    "DD": with_stillborn_twins(),
}
POSTPARTUM = {"blank": ["m6_1", "m8_1"], "zero": ["v405", "v406"]}
FILTERED = {
    "FA": only(AGE < 25),
    "FB": only(AGE >= 18),
    "FC": only(AGE // 5 != 6),
    "FD": only(WOMEN.v502 == 1),
    "FE": only(WOMEN.v025 == 2),
    "FF": only(WOMEN.v024 == 1),
    "FG": only(WOMEN.v312 == 0),
    "FH": only(WOMEN.v213 == 0),
    "FI": only(WOMEN.v008 - WOMEN.b3_01 < 60),
}
SURVEYS = {
    "AA": BASE,
    "AB": only(~SHORT),
    "AC": skipped(
        SHORT,
        [
            "v312",
            "v313",
            "v301",
            "v302a",
            "v536",
            "v623",
            "v228",
            "v231",
            "v233",
            "v511",
            "v531",
            "m4_1",
            "m6_1",
            "m8_1",
        ],
        ["v405", "v406"],
    ),
    "AD": skipped(SHORT, **POSTPARTUM),
    "AE": skipped(SHORT, ["v313"], ["v312"]),
    "AG": edited(BASE, sform=1),
    "AH": edited(
        skipped(SHORT, zero=["v312", "v313", "v405", "v406"]),
        sform=1 + SHORT,
        labels={"sform": {1: "full", 2: "Brief"}},
    ),
    "AI": skipped((WOMEN.v502 == 1) & SHORT, ["v623"]),
    "AL": skipped((WOMEN.v502 == 1) & SHORT, ["v312", "v313", "v301", "v302a"]),
    "AJ": without(BASE, "m6_1", "m8_1"),
    "AK": edited(
        skipped(AGE < 20, ["v201"]),
        **{name: WOMEN[name].mask(AGE < 20) for name in WOMEN.filter(like="b3_")},
    ),
    "KE": edited(
        skipped(SHORT, zero=["v405", "v406", "v536"], survey=recode(clusters=40, year=2022)),
        sshort=1 * SHORT,
    ),
    "CA": CALENDAR,
    "CB": edited(
        CALENDAR,
        vcal_1=CALENDAR.women.vcal_1.str.lstrip(),
        vcal_6=CALENDAR.women.vcal_6.str.lstrip(),
    ),
    "CE": edited(CALENDAR, vcal_1=CALENDAR.women.vcal_1.str.replace("0", "A")),
    "CG": edited(
        CALENDAR, vcal_1=CALENDAR.women.vcal_1.str.strip(), vcal_6=CALENDAR.women.vcal_6.str.strip()
    ),
    "CH": without(CALENDAR, "vcal_1"),
}
SURVEYS["CC"] = edited(
    CALENDAR,
    vcal_6=[
        "".join("A" if event == "0" else outcome for event, outcome in zip(*pair, strict=True))
        for pair in CALENDAR.women[["vcal_1", "vcal_6"]].to_numpy()
    ],
)


@pytest.fixture(scope="module")
def marts(tmp_path_factory):
    folder = tmp_path_factory.mktemp("asked")
    return build(folder, write_all(folder / "files", SURVEYS | FILTERED | DHS_8), settings=SETTINGS)


def indicator(marts, survey_id, name):
    return marts.one("indicators", survey_id, indicator=name)[["estimate", "se", "cases"]].tolist()


def flags(marts, survey_id, method="bongaarts_1978"):
    return marts.index(survey_id, method)["flags"].split(",")


@pytest.mark.parametrize(
    "name",
    [
        *("cpr_married", "cpr_all", "knows_any_method", "recent_sex_married", "ever_terminated"),
        *(
            "mean_insusceptibility",
            "median_breastfeeding",
            "married_by_18",
            "mean_age_first_marriage",
        ),
        *("median_age_first_marriage", "median_age_first_sex"),
    ],
)
def test_a_figure_from_a_subsample_is_that_of_the_women_who_were_asked(marts, name):
    assert indicator(marts, "AC2010", name) == pytest.approx(indicator(marts, "AB2010", name))
    assert marts.one("indicators", "AC2010", indicator=name)["flags"] == "subsample"


def test_each_measure_uses_every_woman_who_was_asked_what_it_needs(marts):
    for name in ("tfr", "proportion_married", "mean_children_ever_born"):
        assert indicator(marts, "AC2010", name) == pytest.approx(indicator(marts, "AA2010", name))
    for method in ("stover_1998", "bongaarts_2015"):
        part, asked = (marts.index(key, method)[["cc", "cs", "ci"]] for key in ("AC2010", "AB2010"))
        assert part.tolist() == pytest.approx(asked.tolist())
    assert marts.index("AC2010", "haq_2019").tar == pytest.approx(
        marts.index("AB2010", "haq_2019").tar
    )


def test_facts_are_null_where_she_was_not_asked(marts):
    women = query(marts.path, "from facts.women where survey_id = 'AC2010' order by woman_id")
    for fact in ("is_using", "had_recent_sex", "is_amenorrheic", "is_exposed", "is_infecund"):
        assert women[fact].isna().tolist() == SHORT.tolist(), fact
    assert women.is_married.notna().all()
    assert women.sample_weight.tolist() == pytest.approx((WOMEN.v005 / 1e6).tolist())


def test_without_a_witness_among_all_women_their_shares_are_null(marts):
    assert marts.index("AD2010").ci == pytest.approx(marts.index("AB2010").ci)
    assert np.isnan(marts.index("AD2010", "stover_1998").cm)
    assert "subsample_unknown" in flags(marts, "AD2010", "stover_1998")
    assert "subsamples" in marts.findings("AD2010", "subsample_unknown")


@pytest.mark.parametrize(
    "survey_id", ["AE2010", "AH2010"], ids=["one witness of two", "the user's marker"]
)
def test_zeros_are_not_taken_for_answers(marts, survey_id):
    assert marts.index(survey_id).cc == pytest.approx(marts.index("AB2010").cc)
    assert "subsample" in flags(marts, survey_id)


@pytest.mark.parametrize("survey_id", ["AH2010", "KE2022"], ids=["the user's", "a known survey's"])
def test_a_marker_gives_the_subsample_among_all_women(marts, survey_id):
    ours, asked = (marts.index(key, "stover_1998")[["cm", "ci"]] for key in (survey_id, "AB2010"))
    assert ours.tolist() == pytest.approx(asked.tolist())


def test_a_marker_that_marks_nobody_is_reported(marts):
    assert "sform" in marts.findings("AG2010", "unused_setting")
    assert "subsample" not in flags(marts, "AG2010")


def test_a_subsample_with_another_married_share_gives_figures_of_the_married_alone(marts):
    assert "subsample_not_random" in flags(marts, "AI2010", "stover_1998")
    assert marts.index("AI2010").reliability == "ok"
    assert np.isnan(indicator(marts, "AL2010", "cpr_all")[0])
    asked = WOMEN[(WOMEN.v502 == 1) & ~SHORT]
    married = marts.one("indicators", "AL2010", indicator="cpr_married")
    assert married.estimate == pytest.approx(np.average(asked.v312 > 0, weights=asked.v005))
    assert married.reliability == "caution"


def test_a_block_with_no_witness_is_taken_as_whole_and_says_so(marts):
    assert marts.index("AJ2010").ci == pytest.approx(marts.index("AA2010").ci)
    assert "m6_1 or m8_1" in marts.findings("AJ2010", "who_was_asked_unchecked")
    assert not marts.findings("AA2010", "who_was_asked_unchecked")


@pytest.mark.parametrize("code", DHS_8, ids=["p32", "m80", "v231", "a stillborn twin"])
def test_a_state_belongs_to_the_last_birth_only_if_that_was_the_last_pregnancy(marts, code):
    for name in ("mean_amenorrhea", "mean_abstinence", "mean_breastfeeding"):
        expected = indicator(marts, "AA2010", name)
        assert indicator(marts, f"{code}2010", name) == pytest.approx(expected)


def test_a_woman_with_no_history_adds_no_exposure_but_keeps_her_status(marts):
    teens, whole = (
        marts.one("age_specific", key, age_group="15-19") for key in ("AK2010", "AA2010")
    )
    assert teens.proportion_married == pytest.approx(whole.proportion_married)
    months = (240 - (WOMEN.v008 - WOMEN.v011 - 36)).clip(0, 36)[AGE >= 20].sum()
    assert teens.woman_years == pytest.approx(months / 12)


@pytest.mark.parametrize("code", FILTERED)
def test_a_filtered_extract_has_no_tfr_or_is_named_for_its_women(marts, code):
    row = marts.index(f"{code}2010")
    if name := {"FE": "FE (rural)", "FF": "FF (North)"}.get(code):
        assert row.country == name and row.tfr_observed > 0
    else:
        assert "filtered_sample" in row["flags"] and np.isnan(row.tfr_observed)


def test_a_whole_sample_is_not_flagged(marts):
    assert set(marts.rows("data_quality", check="filtered_sample").survey_id.str[:2]) <= {
        *FILTERED,
        "AK",
    }


@pytest.mark.parametrize(
    "survey_id",
    ["CA2010", "CB2010", "CG2010", "CC2010", "CH2010"],
    ids=["whole", "no leading blanks", "no blanks at either end", "A without T", "no first column"],
)
def test_a_calendar_gives_the_abortions_of_the_pregnancy_history(marts, survey_id):
    for name in ("reported_tar", "abortion_share", "miscarriage_share"):
        assert indicator(marts, survey_id, name) == pytest.approx(indicator(marts, "AA2010", name))
    assert bool(marts.findings(survey_id, "calendar_unchecked")) == (survey_id == "CH2010")


def test_abstinence_in_the_first_column_is_no_abortion(marts):
    assert marts.index("CE2010", "sheikh_stover").abortion_source == "none"
    assert "A is abstinence" in marts.findings("CE2010", "unused_setting")
