"""Plans and targets, in the marts, the tables and the brief."""

import re
import shutil
import subprocess

import docx
import numpy as np
import openpyxl
import pandas as pd
import pytest

from tests.outputs.conftest import SCRIPT, export
from tests.support import build, edited, need, query, recode, refused, run, without, write_all

pytestmark = pytest.mark.slow

NAMES = (
    SCRIPT,
    "A region with a very long name, of the kind that some surveys have",
    *map(str, range(28)),
)
MANY = recode(
    has_calendar=True, clusters=120, women_per_cluster=120, regions=NAMES, contraceptive_use=0.2
)
FEW = recode(has_calendar=True, clusters=40)
SURVEYS = {
    "KE": MANY,
    "UG": edited(
        MANY,
        v024=MANY.women.v024.clip(upper=25),
        v106=MANY.women.v106.mask(MANY.women.index % 1000 == 0),
    ),
    "TZ": edited(
        FEW,
        v024=FEW.women.v024.mask(FEW.women.index < 5, 4),
        v106=FEW.women.v106.mask(FEW.women.v002 == 9),
    ),
    "BD": recode(has_calendar=True, clusters=40, is_ever_married_sample=True),
    "RW": without(FEW, "v626a"),
}
PLANS = {
    "many": "survey: KE2010, by: region, target_tfr: 5",
    "twenty_five": "survey: UG2010, by: region, target_tfr: 5",
    "small": "survey: TZ2010, by: region",
    "some_in_none": "survey: TZ2010, by: education",
    "few_in_none": "survey: UG2010, by: education, target_tfr: 5",
    "ever_married": "survey: BD2010, by: residence, target_tfr: 5",
    "national": "survey: TZ2010",
    "sterilization": "survey: TZ2010, method_mix: {female_sterilization: 100}",
    "no_need": "survey: RW2010",
    "there": "survey: TZ2010, target_tfr: 9",
    "wild": "survey: TZ2010, by: residence, target_tfr: 0.1",
    "lost": "survey: TZ2100",
    "past": "survey: TZ2010, year: 2010",
    "no_such_women": "survey: TZ2010, by: absent",
}
USUAL = {"target_tfr": 5.8, "year": 2020, "women": "{2010: 1000000, 2015: '1,210,000'}"}


def settings():
    lines = [
        f"  {name}: {{{own}, {', '.join(f'{k}: {v}' for k, v in USUAL.items() if f' {k}:' not in own)}}}"
        for name, own in PLANS.items()
    ]
    start = (
        "methods: bongaarts_1978\ntarget_tfr: 6.5\ndimensions: {absent: {variable: s1}}\nplans:\n"
    )
    return start + "\n".join(lines)


@pytest.fixture(scope="module")
def marts(tmp_path_factory):
    folder = tmp_path_factory.mktemp("plans")
    return build(folder, write_all(folder / "files", SURVEYS), settings=settings())


def nation(marts, plan):
    return marts.rows("plans", plan=plan, category="all").set_index("year").sort_index()


def brief(marts, path, plan, *options):
    document = docx.Document(export(marts, "brief", path, "--plan", plan, *options))
    lines = [[cell.text for cell in row.cells] for table in document.tables for row in table.rows]
    return [paragraph.text for paragraph in document.paragraphs], lines[1:]


@pytest.mark.parametrize("plan", ["many", "some_in_none", "ever_married"])
def test_the_categories_add_up_to_the_nation_in_every_year(marts, plan):
    counts = ["women", "married_women", "users", "added_users", "births", "births_averted"]
    rows = marts.rows("plans", plan=plan)
    sums = rows[rows.category != "all"].groupby("year")[counts].sum()
    pd.testing.assert_frame_equal(sums, nation(marts, plan)[counts], check_index_type=False)
    assert ("rest" in set(rows.category)) == (plan == "some_in_none")
    assert sums.added_users[2020] > 0 and (rows.added_users >= 0).all()


@pytest.mark.parametrize("plan", ["many", "some_in_none", "ever_married"])
def test_a_plan_starts_from_its_survey_and_ends_at_its_target(marts, plan):
    years = nation(marts, plan)
    start, survey = years.loc[2010], marts.index(years.survey_id[2010])
    married = marts.one("indicators", start.survey_id, indicator="proportion_married").estimate
    assert [start.tfr, start.cpr, start.married_women] == pytest.approx(
        [survey.tfr_observed, survey.u, 1e6 * married]
    )
    assert years.tfr[2020] == pytest.approx(start.target_tfr)
    assert years.need_met[2015] == pytest.approx(years.need_met[2020] / 2)
    assert years.women[[2015, 2020]].tolist() == pytest.approx([1.21e6, 1.21**2 * 1e6])


def test_a_national_plan_lowers_cc_by_nine_tenths_of_the_added_protection(marts):
    survey, end = marts.index("TZ2010"), nation(marts, "national").loc[2020]
    assert 0.9 * (end.cpr - survey.u) * survey.e == pytest.approx(
        survey.cc * (1 - 5.8 / survey.tfr_observed)
    )
    assert [1.08 * end.added_users_lowest, 0.7 * end.added_users_highest] == pytest.approx(
        [0.9 * end.added_users] * 2
    )
    better = nation(marts, "sterilization").added_users[2020]
    assert better == pytest.approx(end.added_users * survey.e / 0.99)


def test_plans_that_need_nothing_or_too_much_say_so(marts):
    assert nation(marts, "there").added_users.eq(0).all()
    for plan, flag in {
        "there": "already_at_target",
        "wild": "not_attainable",
        "no_need": "no_unmet_need",
    }.items():
        assert flag in nation(marts, plan)["flags"][2020]
    assert np.isnan(nation(marts, "wild").cpr[2020]) and marts.tables["plans"].cpr.max() <= 1


@pytest.mark.parametrize(
    ("plan", "why"),
    {
        "lost": "TZ2100, which is not loaded",
        "past": "a year after that of its survey",
        "no_such_women": "Choose another dimension",
        "smal": "Did you mean 'small'?",
    }.items(),
)
def test_a_plan_that_cannot_be_made_is_named_with_the_way_out(marts, here, plan, why):
    message = refused(
        "export", "--format", "brief", "--plan", plan, "--out", "b.docx", "--warehouse", marts.path
    )
    assert why in message and plan in message and not list(here.iterdir())


def test_no_subgroup_is_told_to_lower_its_use(marts):
    targets = marts.tables["targets"].dropna(subset="cpr_needed")
    is_there = targets.tfr_now <= 6.5
    assert 0 < is_there.sum() < len(targets) and (targets.cpr_needed >= targets.cpr_now).all()
    assert targets["flags"].str.contains("already_at_target").equals(is_there)


def three_digits(number):
    return f"{float(f'{number:.3g}'):,.0f}"


def test_targets_plans_and_the_calendar_reach_the_workbook_word_and_latex(marts, here):
    end = nation(marts, "small").loc[2020]
    stopped = marts.rows(
        "discontinuation", survey_id="TZ2010", contraceptive="all", reason="any"
    ).rate.item()
    book = openpyxl.load_workbook(export(marts, "xlsx", here / "t.xlsx", "--country", "TZ"))
    figures = {"Plans": float(f"{end.added_users:.3g}"), "Discontinuation": round(100 * stopped, 1)}
    for sheet, figure in figures.items():
        assert pytest.approx(figure) in [cell for row in book[sheet].values for cell in row]
    assert {"Targets", "Effectiveness", "Past fertility", "Sensitivity"} <= set(book.sheetnames)
    assert [cell.value for cell in book["Plans"][3]][1:6] == [
        "Using (%)",
        "Users",
        "Added users",
        "SE",
        "Fewest",
    ]
    assert all(sheet.sheet_properties.pageSetUpPr.fitToPage for sheet in book)
    choice = ["--country", "TZ", "--dimension", "residence", "--table", "all"]
    word = docx.Document(export(marts, "docx", here / "t.docx", *choice)).element.xml
    for text in (
        word.replace("\xa0", " "),
        export(marts, "latex", here / "t.tex", *choice).read_text("utf-8"),
    ):
        for shown in (
            three_digits(end.added_users),
            f"{100 * stopped:.1f}",
            "At the target",
            "Wanted TFR",
            "ages 15-34",
        ):
            assert shown in text


def test_an_export_blanks_rates_of_few_episodes_and_the_plans_of_small_regions(marts, here):
    folder = export(marts, "parquet", here / "out", "--country", "TZ")
    rates = pd.read_parquet(folder / "discontinuation.parquet")
    assert rates.rate.isna().equals(rates.reliability == "low") and rates.rate.isna().any()
    plan = pd.read_parquet(folder / "plans.parquet").query("plan == 'small' and year == 2020")
    assert plan.users.isna().sum() == 2  # The region of five women, and the next smallest.


def test_the_plan_for_women_in_no_category_is_blank_where_they_are_few(marts, here):
    said = run("export", "--format", "parquet", "--out", "out", "--warehouse", marts.path).stderr
    rest = pd.read_parquet("out/plans.parquet").query("category == 'rest'")
    assert marts.rows("plans", category="rest").women.notna().all()
    assert rest.women.isna().equals(rest.plan == "few_in_none")
    assert set(rest.plan) == {"few_in_none", "some_in_none"}
    assert " plans " in said


def test_the_total_of_every_plan_comes_along_with_any_dimension(marts, here):
    choice = ["--country", "TZ", "--dimension", "education", "--table", "plans"]
    plans = pd.read_parquet(export(marts, "parquet", here / "out", *choice) / "plans.parquet")
    assert set(plans[plans.dimension != "education"].category) == {"all"}
    assert set(plans[plans.category != "all"].plan) == {"some_in_none"}
    assert set(plans.plan) == set(marts.rows("plans", survey_id="TZ2010").plan)


def test_the_command_counts_blank_rates_though_no_subgroup_is_small(marts, here):
    choice = ["--country", "RW", "--dimension", "total", "--warehouse", marts.path]
    said = run("export", "--format", "parquet", "--out", "out", *choice).stderr
    blank = pd.read_parquet("out/discontinuation.parquet").rate.isna().sum()
    assert blank and f" discontinuation {blank}" in said
    assert "subgroups: 0 of" in said and "Nothing" not in said


def test_the_brief_answers_first_with_the_range_and_both_numbers_of_users(marts, here):
    (_, answer, *others), lines = brief(marts, here / "b.docx", "small")
    years = nation(marts, "small")
    end, rise = years.loc[2020], years.users[2020] - years.users[2010]
    numbers = (
        end.added_users_lowest,
        end.added_users_highest,
        end.added_users,
        rise,
        end.users,
        end.births_averted,
    )
    assert re.findall(r"\d+,\d{3}", answer) == [three_digits(number) for number in numbers]
    assert rise > 1.5 * end.added_users and "women's own stated need" in answer
    assert all(
        words in " ".join(others)
        for words in ("no forecast", f"{end.wanted_tfr:.2f} births per woman")
    )
    assert "{" not in others[-1] and others[-1].startswith("Made with proxfert")
    assert [line[1] == "*" for line in lines] == [False, False, True, True, False]


@pytest.mark.parametrize(
    ("plan", "words"),
    {"there": "met already", "wild": "cannot bring", "no_need": "does not say"}.items(),
)
def test_the_brief_says_when_a_plan_is_out_of_the_ordinary(marts, here, plan, words):
    assert words in brief(marts, here / "b.docx", plan)[0][1]


def test_the_brief_fits_two_pages_and_puts_the_other_subgroups_in_an_annex(marts, here):
    need(shutil.which("soffice") and shutil.which("pdftotext"), "LibreOffice and pdftotext")
    texts, lines = brief(marts, here / "many.docx", "many")
    annex = next(at for at, line in enumerate(lines) if line[1] == "Births averted")
    averted = [float(line[1].replace(",", "")) for line in lines[: annex - 1]]
    assert all(
        float(line[1].replace(",", "")) <= averted[-1]
        for line in lines[annex + 1 : -1]
        if line[1] != "*"
    )
    assert len(averted) == 25 and averted == sorted(averted, reverse=True)
    assert "The annex has the others." in " ".join(texts) and "Annex" in texts
    _, lines = brief(marts, here / "all.docx", "twenty_five")
    assert len(lines) == 26 and any(line[0].startswith(SCRIPT[:30]) for line in lines)
    command = [
        "soffice",
        f"-env:UserInstallation={here.as_uri()}",
        "--headless",
        "--convert-to",
        "pdf",
    ]
    for language in ("fr", "es"):
        brief(marts, here / f"all-{language}.docx", "twenty_five", "--language", language)
        brief(marts, here / f"many-{language}.docx", "many", "--language", language)
    subprocess.run([*command, *here.glob("*.docx")], check=True, capture_output=True)
    for end, annex in (("", b"Annex"), ("-fr", b"Annexe"), ("-es", b"Anexo")):
        many, whole = (
            subprocess.check_output(["pdftotext", f"{name}{end}.pdf", "-"])
            for name in ("many", "all")
        )
        assert whole.count(b"\f") == 2 and many.split(b"\f")[2].startswith(annex), end


def test_a_changed_plan_reads_no_file(marts, here):
    shutil.copy(marts.path, here)
    shutil.rmtree(marts.path.with_name("files"))
    (here / "proxfert.yml").write_text(settings().replace("year: 2020", "year: 2025"))
    assert "again" not in run("build").stderr
    assert query("proxfert.duckdb", "from marts.plans").year.max() == 2025
