"""The mapping language, its refusals, and how MICS files are found. The women are simulated."""

import shutil
from contextlib import suppress

import pandas as pd
import pytest
from hypothesis import given

from dhs_ingest.errors import InputError
from dhs_ingest.sources.mapped import reading
from tests.inputs.test_parsers import DAMAGE, OPTIONS, damaged
from tests.sources import mics
from tests.support import ROOT, Marts, edited, loaded, query, recode, refused, run, zipped

MAPPING = """\
survey: {id: own, country: "{{ Land }}", ages: 15-49}
women:
  file: mothers
  id: [HH1, HH2, LN]
  interviewed: {column: WM17, codes: {yes: 1, no: 2}}
  weight: wmweight
  cluster: HH1
  stratum: stratum
  interview_date: WDOI
  birth_date: {year: born_in, month: born_month}
  children_ever_born: CEB
  marital_status:
    column: MSTATUS
    codes: {married: 1, never: 2-3}
    labels: {1: currently married / in union}
births:
  file: children.csv
  id: [HH1, HH2, LN]
  date: BH4C
"""
WOMEN, BIRTHS, LABELS = mics.tables(recode().women)
WOMEN = WOMEN.assign(born_in=1900 + (WOMEN.WDOB - 1) // 12, born_month=1 + (WOMEN.WDOB - 1) % 12)
OWN = ["files", "--mapping", "own.yml"]


def write(here, mapping=MAPPING, women=WOMEN, births=BIRTHS):
    mics.write(here / "files", women, None, LABELS)
    (here / "files" / "wm.sav").replace(here / "files" / "Mothers.sav")
    births.to_csv(here / "files" / "children.csv", index=False)
    (here / "own.yml").write_text(mapping)


def stored(table="mapped_women"):
    return query("proxfert.duckdb", f"from raw.{table} order by all").drop(columns="survey_id")


@pytest.mark.parametrize(
    ("old", "new", "line", "advice"),
    [
        ("women:", "woman:", 2, "Did you mean 'women'?"),
        ("weight: wm", "wieght: wm", 6, "Did you mean 'weight'?"),
        ("wmweight", "wmwieght", 6, "Did you mean 'wmweight'?"),
        ("married: 1", "maried: 1", 14, "Did you mean 'married'?"),
        ("    codes: {married", "    code: {married", 14, "Did you mean 'codes'?"),
        ("file: mothers", "file: mother", 3, "Did you mean 'Mothers.sav'?"),
        ("children.csv", "kids", 17, "no file 'kids'"),
        ("  weight: wmweight\n", "", 3, "needs weight"),
        ("never: 2-3", "never: 2", 13, "'3' (Never married/in union)"),
        ("never: 2-3", "never: 3-2", 14, "runs backwards"),
        ("never: 2-3", "never: '2, 3'", 14, "in brackets"),
        ("{1: currently", "{3: currently", 15, "but Mothers.sav has 'Never married/in union'"),
        ("15-49", "15-29", 1, "ages outside 15-29"),
        ("15-49", "adults", 1, "as in 15-49"),
        ("[HH1, HH2, LN]\n  date", "[HH2, HH1, LN]\n  date", 18, "belong to no woman"),
        ("[HH1, HH2, LN]\n  date", "HH1\n  date", 18, "as many columns"),
        ("[HH1, HH2, LN]\n  inter", "[HH1, LN, WM3]\n  inter", 4, "have one id"),
        ("date: BH4C", "date: HH2", 19, "no date in her life"),
        ("cluster: HH1", "cluster: HH2", 7, "several strata"),
        ("wmweight", "CP4A|WAGEM", 6, "is not a weight"),
        ("  interviewed: {column: WM17, codes: {yes: 1, no: 2}}\n", "", 1, "not interviewed"),
        ("  stratum: stratum\n", "  stratum: stratum\n  stratum: HH7\n", 9, "given twice"),
        ("wmweight", "!!python/object/apply:os.system [touch ran]", 6, "no column 'touch ran'"),
        ("survey: {", "survey: {{", 2, "not valid YAML"),
    ],
)
def test_a_mistake_is_refused_with_its_line(here, old, new, line, advice):
    write(here, MAPPING.replace(old, new, 1))
    message = refused("ingest", *OWN)
    assert f"own.yml, line {line}" in message and advice in message
    assert {path.name for path in here.glob("[!.]*")} == {"files", "own.yml"}


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("[" * 20_000, "nested too deeply"),
        ("".join(f"a{n}: &a{n} [{'*a%d' % (n - 1) if n else 0}]\n" for n in range(99)), "nested"),  # noqa: UP031
        ("a0: &a0 [1, 1]\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n},' * 9}]\n" for n in range(7)), "aliases"),
        ("a: &a [*a]", "aliases"),
        ("#" * 2 * 10**6, "limit of 1 MB"),
    ],
    ids=["deep", "deep by aliases", "many aliases", "endless", "large"],
)  # fmt: skip
@pytest.mark.parametrize("option", ["--mapping", "--config"])
def test_yaml_has_limits(here, option, text, advice):
    (here / "a.yml").write_text(text)
    message = refused("ingest", ROOT / "examples" / "template.csv", option, "a.yml")
    assert "a.yml" in message and advice in message


def test_a_history_that_lacks_births_must_say_how_far_it_reaches(here):
    recent = BIRTHS[WOMEN.WDOI.min() - 60 <= BIRTHS.BH4C]
    write(here, births=recent)
    assert "add `months`" in refused("ingest", *OWN)
    write(here, MAPPING + "  months: 60\n", births=recent)
    run("ingest", *OWN)
    assert stored("mapped_surveys").history_months.item() == 60


def test_the_rows_are_the_same_however_the_files_come(here):
    write(here)
    run("ingest", *OWN)
    first = stored(), stored("mapped_pregnancies")
    repeated = pd.concat([WOMEN, WOMEN.head(9)]).rename(columns=str.lower)
    as_text = {"sep": ";", "decimal": ",", "index": False}
    padded = BIRTHS.assign(HH1=BIRTHS.HH1.map("{:04.0f}".format))
    members = {"a/mothers.csv": repeated.to_csv(**as_text), "children.csv": padded.to_csv()}
    said = run("ingest", zipped(here / "a.zip", members), *OWN[1:], "--replace").stderr
    assert "repeats women in 9 rows" in said and "could not be checked" in said
    pd.testing.assert_frame_equal(stored(), first[0])
    pd.testing.assert_frame_equal(stored("mapped_pregnancies"), first[1])


@pytest.mark.slow
def test_editing_a_mapping_loads_the_survey_again(here):
    write(here)
    assert "own: 480 women" in run("build", *OWN).stderr
    assert Marts("proxfert.duckdb").tables["surveys"].country.item() == "{{ Land }}"
    assert "already loaded" in run("build", *OWN).stderr
    (here / "own.yml").write_text(
        MAPPING.replace("married: 1, never: 2-3", "married: 3, never: 1-2")
    )
    run("build")
    married = Marts("proxfert.duckdb").one("indicators", "own", indicator="proportion_married")
    assert married.estimate == pytest.approx(
        WOMEN.wmweight[WOMEN.MSTATUS == 3].sum() / WOMEN.wmweight.sum()
    )
    (here / "own.yml").write_text(MAPPING.replace("id: own", "id: renamed"))
    run("ingest", *OWN)
    assert loaded() == ["renamed"]
    (here / "own.yml").write_text(MAPPING.replace("wmweight", "wmwieght"))
    assert "was edited" in refused("build") and loaded() == ["renamed"]


@pytest.fixture
def folder(here):
    return mics.write(here / "Ghana MICS6", WOMEN, BIRTHS, LABELS)


def test_mics_needs_a_survey_id_and_then_is_known(here, folder):
    BIRTHS.to_stata(folder / "hl.dta")
    assert "--survey-id" in refused("ingest", folder)
    assert "is a MICS file" in run("ingest", folder, "--survey-id", "GH2010").stderr
    assert "already loaded" in run("ingest", shutil.copytree(folder, here / "copy")).stderr
    [survey] = query("proxfert.duckdb", "from raw.surveys").itertuples()
    assert (survey.survey_id, survey.country_code, survey.programme) == ("GH2010", "GH", "MICS")


def test_the_births_file_is_found_beside_the_womens_and_may_come_later(here, folder):
    (folder / "bh.sav").rename(here / "bh.sav")
    assert "with wm.sav" in refused("ingest", here / "bh.sav")
    assert "no TFR" in run("ingest", folder, "--survey-id", "GH2010").stderr
    (here / "bh.sav").rename(folder / "BH.SAV")
    run("ingest", folder)
    assert len(stored("mapped_pregnancies")) == len(BIRTHS)
    run("ingest", folder / "wm.sav", "--survey-id", "GH2010", "--replace")
    assert len(stored("mapped_pregnancies")) == len(BIRTHS)


def test_a_damaged_births_file_does_not_pass_for_none(here, folder):
    (folder / "bh.sav").write_bytes((folder / "bh.sav").read_bytes()[:900])
    assert "damaged" in refused("ingest", folder, "--survey-id", "GH2010")
    assert not (here / "proxfert.duckdb").exists()


@pytest.mark.parametrize(
    "labels",
    [
        {"MSTATUS": {1: "Never married", 2: "Currently married", 3: "Formerly married"}},
        {"MN35": {1: "No", 2: "Yes"}},
        {"WM17": {1: "Refused", 2: "Completed"}},
    ],
    ids=lambda labels: next(iter(labels)),
)
def test_a_mics_code_with_another_label_stops_the_load(here, labels):
    folder = mics.write(here / "files", WOMEN, BIRTHS, LABELS | labels)
    assert f"of {next(iter(labels)).lower()} should" in refused(
        "ingest", folder, "--survey-id", "a"
    )


def in_two_files(here, change=lambda answers: answers):
    answers = WOMEN[WOMEN.WM17 == 1][["HH1", "HH2", "LN", "CEB", "MSTATUS", "WDOI"]].iloc[::-1]
    mapping = MAPPING.replace("file: mothers", "file: [mothers, answers]")
    write(here, mapping, WOMEN.drop(columns=["CEB", "MSTATUS"]))
    change(answers).to_csv(here / "files" / "answers.csv", index=False)


def test_several_womens_files_are_joined_by_id(here):
    write(here)
    run("ingest", *OWN)
    first = stored()
    in_two_files(here)
    run("ingest", *OWN, "--replace")
    pd.testing.assert_frame_equal(stored(), first)
    assert "unchanged" in run("ingest", *OWN).output
    (here / "files" / "answers.csv").unlink()
    assert "no file 'answers'" in refused("ingest", *OWN, "--replace")


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        (lambda answers: answers.head(300), "have no row"),
        (lambda answers: answers.assign(HH1=answers.HH1 + 3), "key of no woman"),
        (lambda answers: pd.concat([answers, answers.head(1)]), "keys repeat"),
        (lambda answers: answers.assign(WDOI=answers.WDOI + 24), "differ in wdoi"),
    ],
)
def test_womens_files_that_do_not_fit_are_refused(here, change, fault):
    in_two_files(here, change)
    message = refused("ingest", *OWN)
    assert fault in message and "answers.csv" in message and "Mothers.sav" in message


def test_a_mapping_based_on_a_shipped_one_mends_a_countrys_own_codes(here, folder):
    run("ingest", folder, "--survey-id", "GH2010")
    first = stored()
    women = WOMEN.assign(MSTATUS=4 - WOMEN.MSTATUS).rename(columns={"HH7": "province"})
    french = {
        "MSTATUS": {3: "Actuellement mariée", 2: "Veuve", 1: "Jamais mariée"},
        "CP2": {1: "Oui", 2: "Non"},
    }
    mics.write(folder, women, BIRTHS, LABELS | french)
    (here / "own.yml").write_text(
        "based_on: mics_6\nrenamed: {HH7: province}\n"
        "women: {marital_status: {column: MSTATUS, codes: {married: actuel*, formerly: veuve, never: jamais*}}}"
    )
    run("ingest", folder, "--survey-id", "GH2010", "--replace", *OWN[1:])
    pd.testing.assert_frame_equal(stored(), first)


def test_mics_and_dhs_share_an_id_only_by_replacing(here, folder):
    dhs = edited(recode(), v000="GH7").write(here / "wm.dta")
    run("ingest", folder, "--survey-id", "GH2010")
    assert "--replace" in refused("ingest", dhs)
    run("ingest", dhs, "--replace")
    assert stored().empty and len(stored("women")) == 480
    assert "--replace" in refused("ingest", folder, "--survey-id", "GH2010")


def test_dates_in_an_unknown_calendar_take_their_year_from_the_id(here):
    folder = mics.write(here / "files", *mics.tables(recode().women, months_later=12 * 543))
    assert "own calendar" in refused("ingest", folder, "--survey-id", "Thailand")
    run("ingest", folder, "--survey-id", "TH2010")
    assert stored("surveys").first_month.item() == recode().women.v008.min()


def test_a_damaged_mapping_gives_a_mapping_or_a_message(tmp_path):
    path = tmp_path / "a.yml"
    whole = (ROOT / "examples" / "mappings" / "nsfg_2002.yml").read_bytes()
    whole = b"based_on: mics_6\nrenamed: {HH7: a}\n" + whole[whole.index(b"survey:") :]
    whole = whole.replace(b"pregnancies:", b"births:")

    @given(DAMAGE)
    def check(edits):
        path.write_bytes(damaged(whole, edits))
        with suppress(InputError):
            assert "weight" in reading.read(str(path), OPTIONS.choices).women.entries

    check()


@pytest.mark.parametrize(("survey_id", "shift"), [("ET2010", 0), ("ET2018", 92)])
def test_dates_that_agree_with_the_id_are_not_converted(here, folder, survey_id, shift):
    run("ingest", folder, "--survey-id", survey_id)
    assert stored("mapped_surveys").months_to_gregorian.item() == shift


WIDE = """\
survey: {id: own, ages: %s}
women: {file: wide, weight: 1, interview_date: v008, birth_date: v011}
births:
  date: {column: [%s], codes: {none: 8888}}
"""
BORN = recode().women.filter(regex="^(v008|v011|b3_)").fillna(8888).astype(int)
ALL_BIRTHS = ", ".join(BORN.filter(like="b3_"))


@pytest.mark.parametrize(
    ("columns", "advice"),
    [("b3_01", "one column for each birth"), ("b3_01, b3_2x", "no column 'b3_2x'")],
)
def test_births_in_the_womens_file_need_a_column_each(here, columns, advice):
    BORN.to_csv("wide.csv")
    (here / "own.yml").write_text(WIDE % ("15-49", columns))
    message = refused("ingest", "wide.csv", "--mapping", "own.yml")
    assert "own.yml, line 4" in message and advice in message


@pytest.mark.slow
def test_a_survey_of_young_women_has_no_total_fertility_rate(here):
    BORN[BORN.v008 - BORN.v011 < 300].to_csv("wide.csv")
    (here / "own.yml").write_text(WIDE % ("15-24", ALL_BIRTHS))
    run("build", "wide.csv", "--mapping", "own.yml")
    marts = Marts("proxfert.duckdb")
    assert marts.tables["indices"].tfr_observed.isna().all()
    assert marts.one("age_specific", "own", age_group="15-19").asfr > 0


def test_a_mark_that_most_non_users_have_is_no_method(here):
    women, births, labels = mics.tables(recode().women)
    mics.write(here / "files", women.assign(CP4A="A"), births, labels)
    message = refused("ingest", "files", "--survey-id", "own")
    assert "most women who use no method have CP4A" in message.replace("cp4a", "CP4A")
