"""Codes are checked, not assumed."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dhs_ingest.sources.dhs import words
from tests import writers
from tests.support import edited, query, recode, refused, run, without

SURVEY = recode()
WOMEN = SURVEY.women
WORDS = writers.with_words(SURVEY)
CODED = ["v025", "v106", "v190", "v213", "v312", "v313", "v405", "v502", "v536", "v623", "m4_1"]


def stored(*columns):
    rows = query(
        "proxfert.duckdb", f"select {', '.join(columns)} from raw.women order by row_number"
    )
    return rows.astype(float)


def assert_standard(*columns):
    pd.testing.assert_frame_equal(stored(*columns), WOMEN[list(columns)].astype(float))


def as_factors(columns, first, wording=str):
    factors = {name: pd.Categorical(WORDS[name]) for name in columns}
    codes = {name: np.where(f.codes < 0, np.nan, f.codes + first) for name, f in factors.items()}
    labels = {
        name: dict(enumerate(map(wording, f.categories), first)) for name, f in factors.items()
    }
    return edited(SURVEY, labels=labels, **codes)


@pytest.mark.parametrize("first", [0, 1, 5])
@pytest.mark.parametrize(
    "wording", [str, str.upper, lambda text: f"[7] {text}"[:44]], ids=["plain", "capitals", "cut"]
)
def test_labels_say_what_a_code_means(here, first, wording):
    columns = [*CODED, "v231", "v133", "v201", "b3_01"] if wording is str else CODED
    run("ingest", as_factors(columns, first, wording).write(here / "a.dta", 118))
    assert_standard(*columns)


def test_a_label_for_no_answer_is_no_answer_and_no_skipped_question(here):
    labels = {
        "v312": SURVEY.labels["v312"] | {7: "Missing"},
        "v213": {0: "no", 1: "yes", 2: "don't know"},
    }
    changes = {
        "v312": WOMEN.v312.mask(WOMEN.index < 5, 7),
        "v213": WOMEN.v213.mask(WOMEN.index < 5, 2),
    }
    run("ingest", edited(SURVEY, labels=labels, **changes).write(here / "a.dta"))
    assert stored("v312", "v213").head(5).drop_duplicates().to_numpy().tolist() == [[99, 9]]


def test_a_second_code_with_a_standard_label_is_no_renumbering(here):
    labels = {"v312": SURVEY.labels["v312"] | {19: "Male condom"}}
    run("ingest", edited(SURVEY, labels=labels).write(here / "a.dta"))
    assert_standard("v312")


def test_renumbered_codes_with_a_strange_label_are_refused(here):
    survey = edited(SURVEY, v502=WOMEN.v502 + 1, labels={"v502": {1: "never married", 2: "wed"}})
    message = refused("ingest", survey.write(here / "a.dta"))
    assert "v502" in message and "'wed'" in message


@pytest.mark.parametrize(
    ("column", "values"),
    [
        ("v025", WOMEN.v025 - 1),
        ("v190", WOMEN.v190 - 1),
        ("v405", WOMEN.v405 + 1),
        ("v502", WOMEN.v502 + 1),
        ("v313", WOMEN.v313 + 1),
        ("v312", WOMEN.v312 + 1),
        ("v119", 2 - WOMEN.v119),
        ("m4_1", WOMEN.m4_1.rank(method="dense")),
        ("v231", WOMEN.v231.rank(method="dense")),
        ("b3_01", 1900 + WOMEN.b3_01 // 12),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_codes_that_cannot_be_dhs_codes_are_refused_by_name(here, column, values):
    WOMEN.assign(**{column: values}).to_csv("a.csv")
    message = refused("ingest", "a.csv")
    assert "cannot be DHS's" in message and column in message


def test_a_dispensable_variable_is_left_out_with_a_note(here):
    WOMEN.assign(v228=WOMEN.v228 + 1, v531="young").to_csv("a.csv")
    said = run("ingest", "a.csv").stderr
    assert "v228" in said and "v531 is left out" in said
    assert stored("v228", "v531").isna().all(axis=None)


def test_a_few_stray_codes_are_no_reason_to_refuse(here):
    WOMEN.assign(v106=WOMEN.v106.mask(WOMEN.index < 3, 6)).to_csv("a.csv")
    run("ingest", "a.csv")
    assert (stored("v106").v106 == 6).sum() == 3


REPEATED = pd.concat([WOMEN, WOMEN[WOMEN.b3_02.notna()]], ignore_index=True)


@pytest.mark.parametrize("dropped", [[], ["caseid"], ["v001", "v002", "v003"]])
def test_repeated_women_are_taken_once(here, dropped):
    REPEATED.drop(columns=dropped).to_csv("a.csv")
    assert "taken once" in run("ingest", "a.csv").stderr
    assert_standard("v011", "v312")


def test_repeats_that_disagree_or_have_no_id_are_refused(here):
    REPEATED.assign(v133=REPEATED.v133.mask(REPEATED.index == 481, 44)).to_csv("a.csv")
    assert "disagree in v133" in refused("ingest", "a.csv")
    REPEATED.drop(columns=["caseid", "v003"]).to_csv("b.csv")
    assert "Keep caseid" in refused("ingest", "b.csv")


def test_two_women_who_share_an_id_are_both_kept(here):
    mothers = WOMEN.index[WOMEN.b3_03.notna()][:2]
    ids = WOMEN.caseid.mask(WOMEN.index == mothers[1], WOMEN.caseid[mothers[0]])
    run("ingest", without(edited(SURVEY, caseid=ids), "v002").write(here / "a.dta"))
    assert len(stored("v011")) == 480


def test_signs_keep_a_variables_words_apart(here):
    (here / "proxfert.yml").write_text("dimensions: {age: {variable: sage}}")
    WOMEN.assign(sage=np.resize(["<18", "18+", "18", "1-8"], 480)).to_csv("a.csv")
    run("ingest", "a.csv")
    assert len(query("proxfert.duckdb", "select distinct code from raw.extra_values")) == 4


def test_a_calendar_that_cannot_be_lined_up_is_refused(here):
    (here / "proxfert.yml").write_text("abortion_calendar: {QX2010: vcal_6}")
    survey = without(writers.with_calendar(SURVEY), "vcal_1")
    path = edited(survey, vcal_6=survey.women.vcal_6.str.strip()).write(here / "a.dta")
    assert "lost its leading blanks" in refused("ingest", path)


@given(st.sampled_from(sorted(words.SPELLINGS)), st.integers(20, 60), st.data())
def test_a_label_cut_anywhere_gives_its_own_code_or_none(variable, length, data):
    code, spellings = data.draw(st.sampled_from(sorted(words.SPELLINGS[variable].items())))
    label = spellings.split("|")[0]
    assert words.standard_code(variable, label) == code
    assert words.standard_code(variable, label[:length]) in (code, None)
