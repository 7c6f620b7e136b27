"""How MICS's labels are read: the real ones of 66 surveys, and others on simulated women."""

from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
import pyarrow as pa
import pyreadstat
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dhs_ingest.errors import InputError
from dhs_ingest.formats.dataset import Dataset
from dhs_ingest.sources.mapped import reading, schooling, ticks
from dhs_ingest.sources.mapped.answers import Sheet
from tests.inputs.test_parsers import OPTIONS
from tests.sources import mics
from tests.support import query, recode, run, shared

ENTRIES = reading.read("mics_4_5", OPTIONS.choices).women.entries
NONE, PRIMARY, MORE, UNKNOWN = "none", "primary", "secondary or higher", "unknown"
METHODS = {
    "fst": "female_sterilization",
    "mst": "male_sterilization",
    "iud": "iud",
    "ius": "iud",
    **dict.fromkeys(("inj", "inj1", "inj2", "inj3"), "injectables"),
    "imp": "implants",
    "pill": "pill",
    "conm": "condom",
    "conf": "female_condom",
    "lam": "lam",
    "dia": "diaphragm",
    "foa": "foam_or_jelly",
    "rhy": "rhythm",
    "wd": "withdrawal",
    "sdm": "standard_days",
    "ec": "emergency",
    "pat": "other_modern",
    "ring": "other_modern",
    **dict.fromkeys(("oth", "othtrad"), "other_traditional"),
    **dict.fromkeys(("bf", "nsp"), "kind_unknown"),
}
NO_ANSWERS = ("Missing", "Don't know", "Special")
# Our answer for each of the UN's meanings, where it is not no. Her last sex was 1 unit ago.
ANSWERS = {
    "interviewed": {"Completed": "yes"},
    "pregnant": {"Yes": "yes"},
    "amenorrheic": {"No": "yes"},
    "contraceptive": {"Yes": "kind_unknown", "No": "none"},
    "recent_sex": dict.fromkeys(("Days", "Weeks", "NIU (not in universe)"), "yes"),
    "marital_status": {
        "Married": "married",
        "Married or living together": "married",
        "Formerly in union": "formerly",
        "Never married": "never",
    },
}


def sheet(**columns):
    """One woman for each code of the columns, which are given as their labels."""
    size = max(map(len, columns.values()))
    table = pa.table({name: (list(own) * size)[:size] for name, own in columns.items()})
    dataset = Dataset("wm.sav", tuple(columns), table)
    for name, own in columns.items():
        (dataset.text_labels if isinstance(next(iter(own)), str) else dataset.labels)[name] = own
    return Sheet(dataset)


def methods(own):
    return ticks.contraceptives(own, ENTRIES["contraceptive"], OPTIONS.contraceptives).tolist()


@cache
def real():
    rows = pd.read_csv(
        shared("mics-labels/labels.csv", "more-data"), keep_default_na=False, dtype=str
    )
    assert rows.survey.nunique() == 66
    return rows.assign(variable=rows.variable.str.lower(), code=rows.code.replace("BLANKCELL", ""))


def test_every_real_method_is_read_as_the_un_read_it():
    differing, total = {}, 0
    for (survey, question, variable), rows in real().groupby(["survey", "question", "variable"]):
        if question.startswith("fpnowus"):
            own = sheet(cp2={1: "Yes"}, **{variable: dict(zip(rows.code, rows.label, strict=True))})
            for row, ours in zip(rows.itertuples(), methods(own), strict=True):
                theirs = METHODS[question[7:]] if row.meaning == "Yes" else "kind_unknown"
                total += 1
                if ours != theirs:
                    differing[survey, variable, row.code] = (row.label, ours, theirs)
    # The UN files these under breastfeeding. One label names LAM, and the other is no word.
    assert total == 1718 and {key: found[1] for key, found in differing.items()} == {
        ("agwm4", "cp3k", "K"): "lam",
        ("pswm4", "cp3_k", "K"): "lam",
    }


def test_every_other_real_answer_is_read_as_the_un_read_it():
    entries = {name: e for e in ENTRIES.values() if e.usual_labels for name in e.columns[0].names}
    read, refused = set(), set()
    for (survey, variable), rows in real().groupby(["survey", "variable"]):
        if entry := entries.get(variable):
            labels = dict(zip(rows.code.astype(int), rows.label, strict=True))
            try:
                answers = sheet(**{variable: labels}, sb3n={1: ""}).answers(entry)
            except InputError:
                refused.add((survey, variable))
            else:
                read |= {(entry.name, *pair) for pair in zip(rows.meaning, answers, strict=True)}
    assert refused == {("cfwm4", "mstatus"), ("mrwm4", "mstatus")}
    for name, meaning, ours in read:
        assert ours == (UNKNOWN if meaning in NO_ANSWERS else ANSWERS[name].get(meaning, "no"))
    assert {name for name, *_ in read} == ANSWERS.keys()


@pytest.mark.parametrize(
    "levels",
    [
        {"Ninguno": NONE, "Primaria": PRIMARY, "Secundaria": MORE, "Preuniversitario": MORE},
        {"None": NONE, "Primary": PRIMARY, "Preparatory": MORE, "Secondary +": MORE},
        {"Pre-primary or none": NONE, "Primary": PRIMARY, "JSS/JHS/Middle": MORE},
        {"Sans instruction": NONE, "Primaire": PRIMARY, "Moyen": MORE, "Collège": MORE},
        {
            "Aucun": NONE,
            "Fondamental 1": PRIMARY,
            "Fondamental 2": MORE,
            "Secondaire ou plus": MORE,
        },
        {"Nenhum": NONE, "Primário": PRIMARY, "Vocational": MORE, "Sem informação": UNKNOWN},
        {"Primary or none": UNKNOWN, "Lower secondary": MORE},
        {"None/Primary": UNKNOWN, "Higher": MORE},
        {"Primaria o menos": UNKNOWN, "Superior": MORE},
        {"None": NONE, "primary or secondary": UNKNOWN, "Higher": UNKNOWN},
        {"None": NONE, "Primary +": UNKNOWN},
        {"None": NONE, "Basic": UNKNOWN, "Secondary": MORE, "Non-standard curriculum": UNKNOWN},
        {
            "Preparatory": UNKNOWN,
            "Primary": PRIMARY,
            "Post-primary": MORE,
            "Sin información": UNKNOWN,
        },
    ],
    ids="; ".join,
)
def test_schooling_is_right_or_unknown(levels):
    own = sheet(welevel1=dict(enumerate(levels, 1)))
    assert schooling.levels(own, ENTRIES["education"]).tolist() == list(levels.values())
    [note] = own.notes
    told = [label for label in levels if "inform" not in label]
    assert all(f"'{label}'" in note.detail for label in told)
    assert (note.severity == "warning") == any(levels[label] == UNKNOWN for label in told)


@pytest.mark.parametrize(
    "places",
    [
        {"Rural": "rural", "Urban": "urban"},
        {"Ciudad": "urban", "Campo": "rural"},
        {"Capital": UNKNOWN, "Other urban": "urban", "Rural": "rural"},
        {"Urban": "urban", "Camp": UNKNOWN, "Rural": "rural"},
        {"Capital": UNKNOWN, "Towns": UNKNOWN, "Villages": UNKNOWN},
    ],
    ids="; ".join,
)
def test_a_countrys_own_places_are_right_or_unknown(places):
    own = sheet(hh6=dict(enumerate(places, 1)))
    assert own.answers(ENTRIES["residence"]).tolist() == list(places.values())
    assert [note.severity for note in own.notes] == ["warning"] * (UNKNOWN in places.values())


def test_a_label_decides_a_letter_and_a_modern_method_counts_first():
    own = sheet(cp2={1: "Yes"}, cp3f={"F": "Male condom", "": ""}, cp3l={"L": "Ritmo"})
    assert methods(own) == ["condom", "rhythm"]
    assert methods(sheet(cp2={1: "Yes"}, cp3m={"M": "Retiro"}, cp3n={"N": "Parche"})) == [
        "other_modern"
    ]
    titled = sheet(cp2={1: "Yes"}, cp3n={0: "No", 1: "Yes"})
    titled.dataset = replace(titled.dataset, titles={"cp3n": "Current method: Implant"})
    assert methods(titled) == ["kind_unknown", "implants"]


def test_users_of_a_method_that_is_not_recognised_are_counted():
    own = sheet(cp2={1: "Yes"}, cp3h={"H": "Beads"})
    assert methods(own) == ["kind_unknown"]
    assert "1 have cp3h 'Beads'" in own.notes[0].detail and own.notes[0].severity == "warning"


@given(
    st.lists(
        st.text(max_size=20) | st.sampled_from(["None", "Primary +", "Pill"]),
        min_size=1,
        max_size=5,
    )
)
def test_any_label_gives_a_level_and_a_method(labels):
    own = sheet(
        welevel=dict(enumerate(labels, 1)),
        cp2={1: "Yes"},
        cp3n=dict(zip("NOPQR", labels, strict=False)),
    )
    assert set(schooling.levels(own, ENTRIES["education"])) <= {NONE, PRIMARY, MORE, UNKNOWN}
    assert set(methods(own)) <= set(OPTIONS.choices["contraceptive"]) - {"none"}


WOMEN, BIRTHS, LABELS = mics.tables(recode().women, 5)
WOMEN = WOMEN.assign(CP3D="", CP3Q=WOMEN.CP3D.replace("D", "Q"))
LABELS |= {"CP3Q": {"Q": "Inyección mensual", "?": "Omitido"}}


def stored(*paths):
    said = run("ingest", *paths, "--survey-id", "a", "--replace").output
    women = query("proxfert.duckdb", "from raw.mapped_women order by row_number")
    return women, query("proxfert.duckdb", "from raw.mapped_pregnancies order by all"), said


@pytest.mark.parametrize("how", ["words.csv", "pandas.dta", "encoded.dta"])
def test_the_same_women_come_of_a_file_that_was_saved_again(here, how):
    right, births, _ = stored(mics.write(here / "sav", WOMEN, BIRTHS, LABELS))
    assert (right.contraceptive == "injectables").sum() == (WOMEN.CP3Q == "Q").sum() > 0
    (folder := here / "again").mkdir()
    BIRTHS.to_csv(folder / "bh.csv", index=False)
    words = pyreadstat.read_sav(str(here / "sav" / "wm.sav"), apply_value_formats=True)[0]
    if how == "words.csv":
        words.to_csv(folder / "wm.csv", index=False)
    elif how == "pandas.dta":
        words.to_stata(folder / "wm.dta", write_index=False, version=118)
    else:
        labels = {name: own for name, own in LABELS.items() if not name.startswith("CP3")}
        WOMEN.assign(CP3Q=np.where(WOMEN.CP3Q == "Q", 2, np.nan)).fillna({"CP3A": ""}).to_stata(
            folder / "wm.dta",
            write_index=False,
            version=118,
            value_labels=labels | {"CP3Q": {1: "Omitido", 2: "Inyección mensual"}},
        )
    again, births_again, _ = stored(folder)
    assert len(set(zip(again.pop("region"), right.pop("region"), strict=True))) == 3
    pd.testing.assert_frame_equal(again, right)
    pd.testing.assert_frame_equal(births_again, births)


def test_round_four_has_other_names(here):
    right, births, _ = stored(mics.write(here / "5", WOMEN, BIRTHS, LABELS))
    women = WOMEN.rename(columns={"windex5": "wlthind5", "stratum": "estrato"})
    again, births_again, _ = stored(
        mics.write(here / "4", women, BIRTHS.rename(columns={"BH4C": "CCDOB"}), LABELS)
    )
    pd.testing.assert_frame_equal(again, right)
    pd.testing.assert_frame_equal(births_again, births)


def test_an_optional_dimension_never_stops_a_survey(here):
    labels = LABELS | {"windex5": {1: "Richest", 5: "Poorest"}}
    women, _, said = stored(mics.write(here / "files", WOMEN, BIRTHS, labels))
    assert women.wealth_quintile.isna().all() and "no figures by wealth_quintile" in said
