"""The paper, in Word and LaTeX."""

import re
import shutil
import subprocess

import docx
import pytest

from proxfert.publish.words import Words
from tests.outputs import reading
from tests.outputs.conftest import FORMULA, SCRIPT, TEX, export
from tests.outputs.reading import printed
from tests.support import need, run

KENYA = ["--country", "KE", "--dimension", "region", "--dimension", "faith", "--table", "all"]
CHANGE = "Parts of the change in the total"


def paper_of(marts, here, *options):
    return reading.word(export(marts, "docx", here / "t.docx", *options))


@pytest.fixture(scope="module")
def paper(mixed, tmp_path_factory):
    return paper_of(mixed, tmp_path_factory.mktemp("paper"), *KENYA)


def test_the_tables_hold_the_marts_figures_with_their_errors(mixed, paper):
    index, method = mixed.index("KE2005"), {"method": "bongaarts_1978"}
    assert index.reliability == "ok"
    assert paper.table("Indices").lines[1][:4] == [
        *("All women", "2005", printed(index.cm, index.cm_se, 3), printed(index.cc, index.cc_se, 3))
    ]
    assert paper.table("The inputs").line("All")["Mean effectiveness"] == printed(
        index.e, index.e_se, 3
    )
    married = mixed.one("indicators", "KE2005", indicator="proportion_married")
    in_percent = printed(100 * married.estimate, 100 * married.se, 1)
    assert paper.table("The women").lines[1][2:4] == ["2,400", in_percent]
    rate = mixed.one("age_specific", "KE2005", age_group="20-24")
    assert paper.table("Age-specific").line("All")["20-24"].startswith(f"{1000 * rate.asfr:.0f} [")
    averted = mixed.one("inhibiting_effects", "KE2005", determinant="contraception", **method)
    shown = paper.table("Births per woman averted").line("All")["Contraception"]
    assert shown == printed(averted.births_averted, averted.births_averted_se, 2)
    wanted = {"to_survey_id": "KE2015", "dimension": "total", "scheme": "log_mean", **method}
    parts = mixed.rows("decomposition", **wanted).set_index("component")
    for name, heading in {
        "contraception": "Contraception",
        "residual": "Unexplained",
        "total": "Total",
    }.items():
        assert paper.table(CHANGE).line("All")[heading] == printed(
            parts.births[name], parts.births_se[name], 2
        )
    pill = mixed.one("method_mix", "KE2005", population="married", contraceptive="pill")
    shown = paper.table("Percent of married women").line("All")["Pill"]
    assert shown == printed(100 * pill.share, 100 * pill.share_se, 1)
    assert paper.table("Parts of the change in gaps")
    assert ["Scenario: more use"] in paper.table("The total fertility rate under").lines


def test_thin_cells_are_marked_as_dhs_marks_them(mixed, paper):
    women = {line[0]: line for line in paper.table("The women").lines}
    assert "Church or mosque" in women and "Faith" not in women
    assert women["Twenty-five"][2:4] == ["25", "(100.0)"] and set(women["Alone"][2:]) == {"*"}
    indices = {line[0]: line for line in paper.table("Indices").lines}
    assert set(indices["Twenty-five"][2:]) == {"*"}
    thin = mixed.index("KE2005", dimension="region", category="Côte")
    assert indices["Côte"][2].startswith({"caution": "(0.", "low": "*"}[thin.reliability])
    assert "( ) Use with caution: it rests on under 50" in paper.table("The women").note


def test_labels_stay_text_in_word(paper):
    assert {FORMULA, SCRIPT, TEX} <= {line[0] for line in paper.table("Indices").lines}


def test_by_default_there_are_six_tables_and_five_figures_by_one_method_and_equations_are_equations(
    kinds, here
):
    paper = paper_of(kinds, here, "--country", "Peru")
    assert (len(paper.tables), len(paper.charts)) == (6, 5)
    assert "Stover" not in paper.text and ["Wealth quintile"] in paper.tables[0].lines
    xml = docx.Document(here / "t.docx").element.xml
    assert xml.count("<m:oMathPara") == sum(text.endswith(":") for text in paper.paragraphs) == 4
    assert "<m:f>" in xml
    cited = set(re.findall(r"\((\d{4})\)", " ".join(paper.paragraphs)))
    references = paper.paragraphs[paper.paragraphs.index("References") :]
    assert set(re.findall(r"\((\d{4})\)", " ".join(references))) == cited
    methods = " ".join(paper.paragraphs[: paper.paragraphs.index("Results")])
    assert set(re.findall(r"\((\d{4})\)", methods)) == cited


def test_the_default_reference_is_large_enough_to_show(kinds, here):
    gaps = paper_of(kinds, here, "--country", "Peru", "--table", "gaps", "--intervals").tables[0]
    assert re.fullmatch(
        r"−1\.\d\d \[−1\.\d\d, −\d\.\d\d\] p<0.001",
        gaps.line("Secondary or higher, against Primary")["Total"],
    )


def test_the_doubt_on_a_trend_goes_wherever_that_change_does(kinds, here):
    paper = paper_of(kinds, here, "--country", "ZZ", "--dimension", "total")
    doubt = Words().template("flag.birth_histories_disagree")
    for table in (paper.table(CHANGE), paper.table("Which parts")):
        [letter] = re.findall(rf"(\(\w\)) {doubt}", table.note)
        periods = [cell for line in table.lines for cell in line[:2] if " to 20" in cell]
        assert periods[:2] == ["2005 to 2010", "2005 to 2015"]
        assert all(letter in " ".join(line[:2]) for line in table.lines[-1:])
        assert letter not in " ".join(table.lines[2][:2])
    assert "The surveys of 2010 and 2015 disagree" in paper.text


def test_two_surveys_of_one_country_and_year_are_told_apart(one_year):
    run("export", "--format", "docx", "--out", "t.docx", "--country", "TZ", "--dimension", "total")
    paper = reading.word("t.docx")
    assert [line[1] for line in paper.table("Indices").lines[1:]] == [
        "2015 (TZ2005)",
        "2015 (TZ2015)",
    ]
    assert "Tanzania, 2015 (TZ2005), " in paper.text


def test_the_methods_follow_the_options_and_every_preset_cites_its_study(mixed, here, paper):
    assert "Bongaarts, J. (1978). A framework" in paper.text and "Haq" not in paper.text
    assert "36 months" in paper.text and "In the scenario “more use”, 60% of married" in paper.text
    options = mixed.tables["method_options"]
    methods = [part for name in options.method for part in ("--method", name)]
    every = paper_of(
        mixed, here, "--country", "TZ", "--dimension", "total", "--table", "inputs", *methods
    )
    for source in options.source:
        author, year = re.match(r"(\w+)[^(]*(.*)", source).groups()
        assert any(text.startswith(f"{author}, ") and year in text for text in every.paragraphs), (
            source
        )
    for words in ("Westoff, C. F. (2008)", "(TF) of 21", "7 months' gestation, of which 50% are"):
        assert words in every.text


def test_the_latex_compiles_and_prints_labels_as_text(mixed, here):
    need(shutil.which("pdflatex") and shutil.which("pdftotext"), "pdflatex and pdftotext")
    export(mixed, "latex", here / "tables.tex", *KENYA, "--intervals")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "tables.tex"]
    done = subprocess.run(command, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout[-1500:]
    text = subprocess.check_output(["pdftotext", "-raw", "tables.pdf", "-"], text=True)
    assert not re.search(r"\[−?[\d.]+,\n", text)  # No interval breaks.
    for shown in (
        r"[1]* \input{x} 5% a_b #$&^~ --",
        "Côte",
        FORMULA,
        f"{mixed.index('KE2005').cm:.3f}",
    ):
        assert shown.replace(" ", "") in "".join(text.split())


def test_tables_a_scheme_and_intervals_can_be_chosen(mixed, here):
    choice = ["--country", "KE", "--dimension", "total", "--table", "decomposition"]
    paper = paper_of(mixed, here, *choice, "--scheme", "bongaarts_potter", "--intervals")
    [table] = paper.tables
    wanted = {"to_survey_id": "KE2015", "dimension": "total", "method": "bongaarts_1978"}
    part = mixed.rows(
        "decomposition", scheme="bongaarts_potter", component="contraception", **wanted
    ).iloc[0]
    cell = table.line("All")["Contraception"].replace("−", "-")
    margin = part.t_95 * part.births_se
    assert all(f"{part.births + step:.2f}" in cell for step in (0, -margin, margin))
    assert "Interaction" in table.lines[0] and "Bongaarts and Potter" in paper.text
    assert "log mean" not in paper.text and "More contraception" not in paper.text
    command = ["export", "--format", "docx", "--out", "t.docx", "--warehouse", mixed.path]
    assert "Did you mean 'indices'" in run(*command, "--table", "indexes", status=2).stderr


def test_targets_are_printed_only_if_they_were_set_or_are_asked_for(kinds, here):
    choice = ["--country", "ML", "--dimension", "total", "--table"]
    assert "reach a target" not in paper_of(kinds, here, *choice, "all").text
    assert "reach a target" in paper_of(kinds, here, *choice, "targets").text


def test_a_paper_takes_the_lead_method_and_the_verdicts_of_the_mart(mixed, led_by_stover):
    run("export", "--format", "docx", "--out", "t.docx", "--country", "KE", "--dimension", "total")
    paper = reading.word("t.docx")
    rows = mixed.rows("conclusions", to_survey_id="KE2015", dimension="total", method="stover_1998")
    order = ["exposure", "contraception", "postpartum", "sterility", "residual", "total"]
    header, *lines = paper.table("Which parts").lines
    assert [line[header.index("Verdict")].lower().replace(" ", "_") for line in lines] == list(
        rows.set_index("component").verdict[order]
    )
    assert "Sterility (Cs)" in paper.table("Indices").lines[0] and "Benjamini, Y." in paper.text
    more_use = mixed.one("scenarios", "KE2015", scenario="more_use", method="bongaarts_1978")
    shown = paper.table("The total fertility rate under").lines[-1]
    assert printed(more_use.tfr_scenario, more_use.tfr_scenario_se, 2) in shown
    assert "Method: Bongaarts (1978)" in paper.table("Contraceptive prevalence that").note


def test_no_interval_of_a_percent_leaves_0_to_100(mixed, here):
    choice = ["--country", "UG", "--table", "method_mix", "--table", "women", "--intervals"]
    cells = " ".join(cell for one in paper_of(mixed, here, *choice).tables for cell in one.cells)
    assert "[0.0, " in cells and "−" not in cells
