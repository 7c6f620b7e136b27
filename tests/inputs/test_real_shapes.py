"""The DHS model survey, in the shapes that real surveys and analysts' files have."""

import numpy as np
import pytest

from tests.sources import cases
from tests.support import Marts, assert_same_survey, loaded, query, refused, run

pytestmark = pytest.mark.slow

CLEAN = [
    *("fieldwork_paused", "miscarriage_after_last_birth", "no_v536", "saved_by_pandas"),
    *("saved_as_factors", "merged_with_children", "older_wording", "gzipped"),
]
BY_NAME = [
    *CLEAN,
    *("short_questionnaire", "no_family_planning_in_a_third", "sex_asked_of_married_only"),
    *("phase_one_method_codes", "older_women_without_history", "one_broken_byte_in_a_label"),
    *("mothers_only", "five_year_history", "caseid_padded_on_the_right"),
]
BY_OWN_ID = ["marked_subsample", "state_files", "continuous_survey", "appended_rounds"]


@pytest.fixture(scope="module")
def case(tmp_path_factory):
    """Writes a case, once, and gives its folder."""
    root = tmp_path_factory.mktemp("cases")
    return lambda name: cases.write(name, root, "make_cases")


@pytest.fixture(scope="module")
def built(case, tmp_path_factory):
    warehouse = ["--warehouse", tmp_path_factory.mktemp("shapes") / "proxfert.duckdb"]
    said = run("ingest", *map(case, BY_OWN_ID), *warehouse).stderr
    for name in BY_NAME:
        said += run("ingest", case(name), "--survey-id", name, *warehouse).stderr
    said += run("build", *warehouse).stderr
    return Marts(warehouse[1]), said


@pytest.fixture
def marts(built):
    return built[0]


def figures(marts, survey_id, *names, method="bongaarts_1978", **wanted):
    return marts.index(survey_id, method, **wanted)[list(names)].astype(float).round(3).tolist()


def flags(marts, survey_id, method="bongaarts_1978"):
    return marts.index(survey_id, method)["flags"].split(",")


@pytest.mark.parametrize(
    "survey_id", [*CLEAN, "older_women_without_history", "IA1998", "ZZ2010", "ZZ2015"]
)
def test_the_figures_are_those_of_the_model_survey(marts, survey_id):
    assert figures(marts, survey_id, "tfr_observed", "cm", "cc", "ci") == [
        4.718,
        0.674,
        0.822,
        0.546,
    ]
    assert figures(marts, survey_id, "tfr_observed", dimension="residence", category="urban") == [
        3.508
    ]
    assert figures(marts, survey_id, "cm", method="stover_1998") == [0.727]
    assert figures(marts, survey_id, "ca", method="haq_2019") == [0.963]
    assert figures(marts, survey_id, "ci", method="dash_nagdeve_2020") == [0.636]
    assert marts.index(survey_id).reliability == "ok"
    assert not {"subsample", "filtered_sample"} & set(flags(marts, survey_id, "stover_1998"))


@pytest.mark.parametrize("survey_id", ["merged_with_children", "fieldwork_paused"])
def test_every_figure_and_error_is_that_of_the_model_survey(marts, survey_id):
    assert_same_survey(marts, "ZZ2015", survey_id)


def test_a_short_questionnaire_leaves_out_those_who_were_not_asked(marts):
    key = "short_questionnaire"
    assert figures(marts, key, "tfr_observed", "cm", "cc") == [4.718, 0.674, 0.822]
    assert marts.index(key).ci == pytest.approx(0.545, abs=0.003)
    stover = marts.index(key, "stover_1998")
    assert [stover.cm, stover.cc] == pytest.approx([0.729, 0.769], abs=0.003)
    assert "subsample" in flags(marts, key)
    assert marts.one("indicators", key, indicator="tfr")["flags"] == ""
    assert marts.one("indicators", key, indicator="mean_amenorrhea").cases < 0.6 * 3499


@pytest.mark.parametrize("survey_id", ["no_family_planning_in_a_third", "BD2022"])
def test_women_who_were_not_asked_about_contraception_are_no_non_users(marts, survey_id):
    assert figures(marts, survey_id, "tfr_observed", "cm", "cc", "ci") == [
        4.718,
        0.674,
        0.825,
        0.546,
    ]
    assert marts.index(survey_id, "stover_1998").cm == pytest.approx(0.738, abs=0.003)
    assert "subsample" in flags(marts, survey_id)


def test_unmarried_women_who_were_not_asked_count_as_no(marts):
    assert figures(marts, "sex_asked_of_married_only", "cm", method="stover_1998") == [0.605]
    assert "unmarried_not_asked" in flags(marts, "sex_asked_of_married_only", "stover_1998")
    assert "unmarried_not_asked" not in flags(marts, "sex_asked_of_married_only", "sheikh_stover")


def test_no_rate_reaches_past_the_birth_history(case, here):
    folder = case("five_year_history")
    said = run("build", folder, "--config", folder / "proxfert.yml").stderr
    marts = Marts("proxfert.duckdb")
    assert np.isnan(marts.index("ZZ2015").tfr_observed) and figures(marts, "ZZ2015", "ci") == [
        0.546
    ]
    assert "reaches back 71 months" in marts.findings("ZZ2015", "short_birth_history") in said
    (here / "proxfert.yml").write_text("rate_window_months: 60")
    run("build")
    assert figures(Marts("proxfert.duckdb"), "ZZ2015", "tfr_observed") == [4.886]


def test_a_five_year_history_serves_the_usual_window(marts):
    assert figures(marts, "five_year_history", "tfr_observed") == [4.718]
    assert "short_birth_history" not in flags(marts, "five_year_history")


def test_a_continuous_survey_is_split_into_its_rounds(marts):
    assert [figures(marts, key, "tfr_observed") for key in ("PE2004", "PE2007")] == [
        [4.543],
        [5.062],
    ]
    assert sorted(marts.rows("surveys", country="Peru").label) == ["2004-06", "2007-08"]


def test_state_files_are_skipped_with_a_note(built):
    marts, said = built
    assert marts.rows("surveys", country="India").survey_id.tolist() == ["IA1998"]
    assert all(f"Skipped: {name}IR42FL.DTA is one state of India" in said for name in ("AP", "KE"))


def test_a_combined_file_in_the_zip_is_skipped(case, here):
    assert "Skipped: SNIR6RFL.DTA" in run("ingest", case("combined_file_in_the_zip")).stderr
    assert loaded() == ["SN2016"]


def test_phase_one_has_its_own_method_codes(marts):
    assert figures(marts, "phase_one_method_codes", "cc") == [0.825]
    assert "Herbal remedy" in marts.findings("phase_one_method_codes", "fallback_effectiveness")
    assert marts.rows("surveys", survey_id="phase_one_method_codes").phase.item() == 1


def test_a_wealth_file_meets_case_ids_that_are_padded_on_the_right(marts):
    key = "caseid_padded_on_the_right"
    assert len(marts.rows("indices", survey_id=key, dimension="wealth_quintile")) == 5 * 8
    assert figures(marts, key, "tfr_observed", dimension="wealth_quintile", category="poorest") == [
        5.952
    ]


def test_one_broken_byte_spoils_one_character(marts):
    regions = marts.rows("indices", survey_id="one_broken_byte_in_a_label", dimension="region")
    assert "Côte d\ufffdOr" in set(regions.category)


def test_factors_without_labels_are_refused_by_name(case, here):
    message = refused("build", case("factors_without_labels"))
    assert all(name in message for name in ("v106", "v213", "v312", "v405", "v502", "v536"))


def test_repeated_women_are_taken_once_with_a_note(built):
    marts, said = built
    assert (
        "Each woman is taken once"
        in marts.findings("merged_with_children", "repeated_women")
        in said
    )
    women = query(marts.path, "from facts.women where survey_id = 'merged_with_children'")
    assert len(women) == 8348


def test_an_extract_of_mothers_has_no_tfr_and_is_warned_of(built):
    marts, said = built
    assert np.isnan(marts.index("mothers_only").tfr_observed)
    assert "Warning: mothers_only (filtered_sample)" in said
