"""Discontinuation, need and past fertility, in simulated surveys whose true rates are known."""

import numpy as np
import pandas as pd
import pytest

from proxfert.demo.simulated_calendar import REASONS
from tests.support import assert_same_rows, build, edited, query, recode, without, write_all

pytestmark = pytest.mark.slow

LARGE = recode(has_calendar=True, clusters=200, contraceptive_use=0.5)
BASE = recode(has_calendar=True, clusters=50, contraceptive_use=0.5)
WOMEN = BASE.women
IS_ASKED = WOMEN.v002 % 2 == 0
EVER_MARRIED = recode(
    has_calendar=True, clusters=50, premarital_activity=0, is_ever_married_sample=True
)
NEW = ["unmet_need_married", "unmet_need_spacing_married", "unmet_need_limiting_married"]
SETTINGS = """
methods: [bongaarts_1978, own, own_2015]
custom_methods:
  own: {based_on: bongaarts_1978, effectiveness: measured}
  own_2015: {based_on: bongaarts_2015, effectiveness: measured}
subsamples: [{survey: MS2010, variable: sshort, not_asked: 1, blocks: contraception}]
"""


def calendar(how, column="vcal_1"):
    return edited(BASE, **{column: WOMEN[column].map(how)})


def letters(old, new):
    return lambda text: text.translate(str.maketrans(old, new))


def years_before(survey, years):
    """The survey that would have been taken of the same lives, as far as births and use go."""
    women, months = survey.women.filter(regex="^(v00|v011|v02|b3_)").copy(), 12 * years
    women["v008"] -= months
    births = women.filter(like="b3_")
    women[list(births)] = -np.sort(-births.where(births.le(women.v008, axis=0)).to_numpy(), axis=1)
    letter = survey.women.vcal_1.str.lstrip().str[months]
    women["v312"] = pd.to_numeric(letter, errors="coerce").fillna(0)
    return edited(survey, women[women.v008 - women.v011 >= 180])


def forgetful(survey):
    """Women of odd households put their births of 3 to 8 years ago 5 years back, and forget past use."""
    women = survey.women.copy()
    is_odd = women.v002 % 2 == 1
    for name in women.filter(like="b3_"):
        women.loc[is_odd & (women.v008 - women[name]).between(72, 96), name] -= 36
    women.loc[is_odd, "vcal_1"] = women.vcal_1.map(
        lambda t: t[:40] + letters("123568", "0" * 6)(t[40:])
    )
    return edited(survey, women)


NO_CALENDAR = {
    "NA": without(BASE, "vcal_1", "vcal_2"),
    "NB": calendar(letters("123568", "000000")),
    "NC": calendar(lambda text: text[:60]),
    "ND": without(calendar(str.strip), "v017", "v018", "v019"),
    "NE": calendar(lambda text: text[:40] + " " + text[41:]),
    "NF": calendar(lambda text: (text.strip()[0] + text.strip()[:-1]).rjust(80)),
}
SURVEYS = NO_CALENDAR | {
    "AA": BASE,
    "AB": without(calendar(str.strip), "v017", "v018"),
    "AC": edited(calendar(letters("4", "M"), "vcal_2"), v000="QX8"),
    "AD": edited(calendar(letters("5", "S")), v000="QX6"),
    "AE": calendar(letters("5", "S")),
    "AF": without(BASE, "vcal_2"),
    "AI": edited(BASE, vcal_2=WOMEN.vcal_2.mask(WOMEN.index % 5 == 0, "")),
    "AJ": edited(BASE, vcal_2=WOMEN.vcal_2.mask(WOMEN.index % 25 == 0, "")),
    "AG": edited(without(BASE, "v626a", "vcal_1", "vcal_2"), v626=WOMEN.v626a),
    "AH": without(BASE, *(f"b3_{n:02}" for n in range(4, 21))),
    "EM": EVER_MARRIED,
    "EN": recode(has_calendar=True, clusters=50, premarital_activity=0),
    "HA": edited(BASE, WOMEN[IS_ASKED]),
    "HB": edited(
        BASE,
        **{name: WOMEN[name].where(IS_ASKED, "") for name in ("vcal_1", "vcal_2")},
        **{name: WOMEN[name].where(IS_ASKED) for name in ("v613", "v626a")},
    ),
    "MS": edited(
        BASE,
        sshort=1 - IS_ASKED.astype(int),
        **{name: WOMEN[name].where(IS_ASKED, 0) for name in ("v312", "v313", "v613", "v626a")},
    ),
    "KE1": years_before(LARGE, 5),
    "KE2": LARGE,
    "UG1": years_before(LARGE, 5),
    "UG2": forgetful(LARGE),
}


@pytest.fixture(scope="module")
def marts(tmp_path_factory):
    folder = tmp_path_factory.mktemp("calendar")
    return build(folder, write_all(folder / "files", SURVEYS), settings=SETTINGS)


def rates(marts, survey_id, contraceptive="all"):
    rows = marts.rows("discontinuation", survey_id=survey_id, contraceptive=contraceptive)
    return rows.set_index("reason").sort_index()


def assert_same_rates(marts, one, other):
    tables = [marts.rows("discontinuation", survey_id=key) for key in (one, other)]
    assert len(tables[0]) > 9
    assert_same_rows(*tables, ["survey_id", "country", "reliability", "flags"])


def estimates(marts, survey_id, names):
    return [marts.one("indicators", survey_id, indicator=name).estimate for name in names]


def true_rates(survey, method):
    """A life table of the chances that the simulation gave, and not of what then happened."""
    weights, duration = survey.women.v005.to_numpy(), np.full(len(survey.women), 99)
    sums = np.zeros((3, 200))
    for month in survey.lives.months[:2:-1]:
        chances = (
            1,
            month.chance_of_stopping,
            (1 - month.chance_of_stopping) * month.chance_of_failure,
        )
        for row, chance in zip(sums, chances, strict=True):
            row += np.bincount(duration, weights * chance * (month.method_before == method), 200)
        duration = np.where(month.method_chosen == month.method_before, duration + 1, 1)
    stops, fails = sums[1:, 1:13] / sums[0, 1:13]
    continuing = np.cumprod([1, *(1 - stops - fails)])[:12]
    return continuing @ stops, continuing @ fails


@pytest.mark.parametrize(("name", "code"), {"pill": 1, "condom": 5, "rhythm": 8}.items())
def test_the_simulated_rates_of_failure_and_stopping_are_recovered(marts, name, code):
    stopping, failure = true_rates(LARGE, code)
    found = rates(marts, "KE2010", name)
    truth = {"failure": failure, "any": stopping + failure, "side_effects": stopping * REASONS["4"]}
    for reason, rate in truth.items():
        assert abs(found.rate[reason] - rate) < 3 * found.rate_se[reason] < 0.06


@pytest.mark.parametrize("survey_id", ["AB2010", "AC2010"], ids=["trimmed", "bleeding_in_dhs_8"])
def test_the_same_answers_in_other_letters_give_the_same_rates(marts, survey_id):
    assert_same_rates(marts, "AA2010", survey_id)


def test_a_letter_that_was_not_yet_standard_is_a_method_of_the_countrys_own(marts):
    condom = rates(marts, "AA2010", "condom").rate.tolist()
    assert rates(marts, "AD2010", "country_specific").rate.tolist() == pytest.approx(condom)
    assert rates(marts, "AE2010", "standard_days").rate.tolist() == pytest.approx(condom)
    assert marts.findings("AD2010", "calendar_own_methods")
    assert "calendar_disagrees" in rates(marts, "AE2010")["flags"]["any"]


@pytest.mark.parametrize(
    ("code", "said"),
    {
        "NA": "no contraceptive calendar",
        "NB": "pregnancies and not use",
        **dict.fromkeys(("NC", "ND", "NE"), "is cut, has gaps"),
        "NF": "the calendar is not used",
    }.items(),
)
def test_without_a_sound_calendar_a_survey_loses_those_results_alone(marts, code, said):
    key = f"{code}2010"
    assert marts.rows("discontinuation", survey_id=key).empty
    assert marts.rows("measured_effectiveness", survey_id=key).empty
    assert said in " ".join(marts.rows("data_quality", survey_id=key).detail)
    assert marts.index(key).cc == pytest.approx(marts.index("AA2010").cc)
    assert estimates(marts, key, NEW) == pytest.approx(estimates(marts, "AA2010", NEW))
    for method in ("own", "own_2015"):
        row = marts.index(key, method)
        assert np.isnan(row.cc) and row.cm > 0 and "effectiveness_not_measured" in row["flags"]


def test_a_few_endings_with_no_reason_count_as_other_reasons(marts):
    assert rates(marts, "AJ2010").rate["other"] > rates(marts, "AA2010").rate["other"]
    assert "They count as other reasons" in marts.findings("AJ2010", "calendar_reasons")


@pytest.mark.parametrize("survey_id", ["AF2010", "AI2010"], ids=["none", "a fifth blank"])
def test_without_reasons_there_is_only_the_rate_for_any_reason(marts, survey_id):
    found = rates(marts, survey_id)
    whole = rates(marts, "AA2010").rate["any"]
    # An ending of three months ago counts only if it has a reason, where the file has any.
    assert found.rate.to_dict() == {"any": pytest.approx(whole, abs=1e-3 * (survey_id == "AI2010"))}
    assert marts.rows("measured_effectiveness", survey_id=survey_id).empty
    assert "no rates by reason" in marts.findings(survey_id, "calendar_reasons")


def test_past_protection_needs_a_sound_calendar_and_single_women(marts):
    found = set(query(marts.path, "from estimates.est_past_protection").survey_id)
    assert {"AA2010", "EN2010"} < found and not found & {"EM2010", "NA2010", "NB2010", "NE2010"}


def test_measured_effectiveness_makes_the_e_of_an_own_method(marts):
    table = marts.rows("measured_effectiveness", survey_id="KE2010").set_index("contraceptive")
    mix = marts.rows("method_mix", survey_id="KE2010", dimension="total", population="married")
    expected = np.average(table.effectiveness[mix.contraceptive], weights=mix.share)
    assert marts.index("KE2010", "own").e == pytest.approx(expected)
    assert table.source[["pill", "female_sterilization"]].tolist() == ["calendar", "sterilization"]
    few = marts.rows("measured_effectiveness", survey_id="HA2010", contraceptive="iud").iloc[0]
    assert (few.source, few.failure_rate) == ("polis_2016", 0.014)


@pytest.mark.parametrize("survey_id", ["HB2010", "MS2010"], ids=["blank", "marked"])
def test_a_subsample_gives_the_figures_of_those_who_were_asked(marts, survey_id):
    names = [*NEW, "wanted_tfr"]
    assert estimates(marts, survey_id, names) == pytest.approx(estimates(marts, "HA2010", names))
    assert rates(marts, survey_id).rate.tolist() == pytest.approx(
        rates(marts, "HA2010").rate.tolist()
    )
    assert "subsample" in rates(marts, survey_id)["flags"]["any"]
    assert "subsample" in marts.one("indicators", survey_id, indicator="wanted_tfr")["flags"]


def test_an_ever_married_sample_gives_the_figures_of_all_women(marts):
    assert_same_rates(marts, "EM2010", "EN2010")
    wanted, births, of_all = (
        marts.rows("counts", survey_id=key, dimension="total", measure=name).sort_values(
            "age_group"
        )
        for key, name in (("EM2010", "wanted_asfr"), ("EM2010", "asfr"), ("EN2010", "wanted_asfr"))
    )
    assert wanted.numerator.tolist() == pytest.approx(of_all.numerator.tolist())
    assert wanted.denominator.tolist() == pytest.approx(births.denominator.tolist())
    past = [marts.rows("past_fertility", survey_id=key) for key in ("EM2010", "EN2010")]
    one, other = (rows.sort_values("years_ago").tfr_15_34.tolist() for rows in past)
    assert one == pytest.approx(other, rel=0.04)


def test_need_by_the_surveys_own_definition_is_another_indicator(marts):
    own = marts.one("indicators", "AG2010", indicator="unmet_need_own_definition_married")
    assert [own.estimate] == pytest.approx(estimates(marts, "AA2010", NEW[:1]))
    assert own["flags"] == "older_unmet_need" and np.isnan(estimates(marts, "AG2010", NEW)).all()


def test_an_extract_of_the_last_births_gives_no_wanted_or_past_fertility(marts):
    assert np.isnan(estimates(marts, "AH2010", ["wanted_tfr"])).all()
    past = marts.rows("past_fertility", survey_id="AH2010").set_index("years_ago")
    assert past.tfr_15_34[1] > 0 and past.tfr_15_34[past.index > 6].isna().all()
    assert past["flags"][15] == "beyond_birth_history"


def test_two_surveys_of_the_same_lives_agree_on_the_past(marts):
    earlier, later = (
        marts.rows("past_fertility", survey_id=key).set_index("year").tfr_15_34
        for key in ("KE2005", "KE2010")
    )
    assert later[[2003, 2004]].tolist() == pytest.approx(earlier[[2003, 2004]].tolist())


@pytest.mark.parametrize("check", ["birth_histories_overlap", "past_use_recalled"])
def test_a_later_survey_that_misreports_the_past_draws_a_warning(marts, check):
    found = marts.rows("data_quality", check=check).set_index("survey_id").severity
    assert found.to_dict() == {"KE2010": "info", "UG2010": "warning"}
