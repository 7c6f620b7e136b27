"""Tables for a paper, in Word and LaTeX."""

import re
import shutil
import subprocess

import docx
import pytest

from proxfert.publish import glossary, methods_text
from tests.outputs.conftest import FORMULA, SCRIPT, TEX, export
from tests.support import need, run

KENYA = ["--country", "KE", "--dimension", "region", "--dimension", "faith"]


def read(path):
    """Each table's lines under its caption, and all the paragraphs."""
    document = docx.Document(path)
    captions = [p.text.split(". ", 1)[1] for p in document.paragraphs if p.style.name == "Caption"]
    lines = ([[cell.text for cell in row.cells] for row in table.rows] for table in document.tables)
    return dict(zip(captions, lines, strict=True)), " ".join(p.text for p in document.paragraphs)


def starting(tables, words):
    [table] = [lines for caption, lines in tables.items() if caption.startswith(words)]
    return table


def printed(value, se, digits):
    return f"{value:.{digits}f} [{se:.{digits}f}]".replace("-", "−")


@pytest.fixture(scope="module")
def paper(mixed, tmp_path_factory):
    return read(export(mixed, "docx", tmp_path_factory.mktemp("paper") / "tables.docx", *KENYA))


def test_the_tables_hold_the_marts_figures_with_their_errors(mixed, paper):
    tables, _ = paper
    index = mixed.index("KE2005")
    assert index.reliability == "ok"
    assert starting(tables, "Indices")[1][:5] == [
        *("All women", "2005", printed(index.cm, index.cm_se, 3)),
        *(printed(index.cc, index.cc_se, 3), "1.000§"),
    ]
    married = mixed.one("indicators", "KE2005", indicator="proportion_married")
    assert starting(tables, "The women")[1][2:4] == [
        "2,400",
        printed(100 * married.estimate, 100 * married.se, 1),
    ]
    method = {"method": "bongaarts_1978"}
    averted = mixed.one("inhibiting_effects", "KE2005", determinant="contraception", **method)
    assert (
        printed(averted.births_averted, averted.births_averted_se, 2)
        in starting(tables, "Births")[1]
    )
    header, line, *_ = starting(tables, "Decomposition of change in the TFR")
    parts = mixed.rows(
        "decomposition",
        to_survey_id="KE2015",
        dimension="total",
        scheme="log_mean",
        **method,
    ).set_index("component")
    for name in ("contraception", "residual", "total"):
        assert line[header.index(name.title())] == printed(
            parts.births[name], parts.births_se[name], 2
        )
    header, line, *_ = starting(tables, "Percent of married women")
    pill = mixed.one("method_mix", "KE2005", population="married", contraceptive="pill")
    assert line[header.index("Pill")] == printed(100 * pill.share, 100 * pill.share_se, 1)
    assert starting(tables, "Decomposition of change in gaps")
    assert "More use" in starting(tables, "The TFR under each scenario")[0]


def test_thin_cells_are_marked_as_dhs_marks_them(mixed, paper):
    tables, text = paper
    women = {line[0]: line for line in starting(tables, "The women")}
    assert "Church or mosque" in women and "Faith" not in women
    assert women["Twenty-five"][2:4] == ["25", "(100.0)"] and set(women["Alone"][2:]) == {"*"}
    indices = {line[0]: line for line in starting(tables, "Indices")}
    assert set(indices["Twenty-five"][2:]) == {"*"}
    thin = mixed.index("KE2005", dimension="region", category="Côte")
    assert indices["Côte"][2].startswith({"caution": "(0.", "low": "*"}[thin.reliability])
    assert "25-49 unweighted cases" in text and "An asterisk" in text


def test_labels_stay_text_in_word(paper):
    assert {FORMULA, SCRIPT, TEX} <= {line[0] for line in starting(paper[0], "Indices")}


def test_by_default_there_is_one_method_and_every_table_fits_a_page(mixed, here):
    tables, text = read(export(mixed, "docx", here / "t.docx", "--country", "Tanzania"))
    assert 5 <= len(tables) <= 13 and max(map(len, tables.values())) <= 50
    assert "Stover" not in text and "Wealth quintile" in str(tables)


def test_two_surveys_of_one_country_and_year_are_told_apart(one_year):
    run("export", "--format", "docx", "--out", "t.docx", "--country", "TZ", "--dimension", "total")
    tables, text = read("t.docx")
    _, *lines = starting(tables, "Indices")
    assert [line[1] for line in lines] == ["2015 (TZ2005)", "2015 (TZ2015)"]
    assert "Tanzania 2015 (TZ2005), " in text


def test_the_methods_follow_the_options_and_cite_their_sources(mixed, here, paper):
    assert "Bongaarts, J. (1978). A framework" in paper[1] and "Haq" not in paper[1]
    assert "36 months" in paper[1] and "abortion was not measured" in paper[1]
    choice = ["--country", "UG", "--method", "rogers_stephenson_2018", "--dimension", "total"]
    _, text = read(export(mixed, "docx", here / "t.docx", *choice))
    assert "Westoff, C. F. (2008). A New Approach" in text and "(TF) of 15.3." in text
    options = mixed.rows("method_options", method="majumder_ram_2015").iloc[0].to_dict()
    own = options | {"termination_share": 0.4, "effectiveness": "mine", "tf": 14}
    text = methods_text.describe(own, ["last_termination"])
    assert "40% are taken to be induced" in text and "own table (mine)" in text and "of 14." in text


def test_every_preset_cites_its_study(mixed):
    for options in mixed.tables["method_options"].to_dict("records"):
        works = methods_text.references(methods_text.describe(options, [options["abortion"]]))
        author, year = re.match(r"(\w+)[^(]*(.*)", options["source"]).groups()
        assert any(work.startswith(author) and year in work for work in works), options["method"]


def test_the_latex_compiles_and_prints_labels_as_text(mixed, here):
    need(shutil.which("pdflatex") and shutil.which("pdftotext"), "pdflatex and pdftotext")
    export(mixed, "latex", here / "tables.tex", *KENYA)
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "tables.tex"]
    done = subprocess.run(command, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout[-1500:]
    text = subprocess.check_output(["pdftotext", "-raw", "tables.pdf", "-"], text=True)
    text = "".join(text.split())
    index = mixed.index("KE2005")
    for shown in (
        r"[1]* \input{x} 5% a_b #$&^~ --",
        "Côte",
        FORMULA,
        printed(index.cm, index.cm_se, 3),
    ):
        assert shown.replace(" ", "") in text


def test_tables_a_scheme_and_intervals_can_be_chosen(mixed, here):
    choice = ["--country", "KE", "--dimension", "total", "--table", "decomposition"]
    tables, text = read(
        export(
            mixed, "docx", here / "t.docx", *choice, "--scheme", "bongaarts_potter", "--intervals"
        )
    )
    [(header, line)] = tables.values()
    wanted = {"to_survey_id": "KE2015", "dimension": "total", "method": "bongaarts_1978"}
    part = mixed.rows(
        "decomposition", scheme="bongaarts_potter", component="contraception", **wanted
    ).iloc[0]
    cell = line[header.index("Contraception")].replace("−", "-")
    margin = part.t_95 * part.births_se
    assert all(f"{part.births + step:.2f}" in cell for step in (0, -margin, margin))
    assert "Interaction" in header and "Bongaarts and Potter" in text and "log mean" not in text
    command = ["export", "--format", "docx", "--out", "t.docx", "--warehouse", mixed.path]
    assert "Did you mean 'indices'" in run(*command, "--table", "indexes", status=2).stderr


def test_a_paper_takes_the_lead_method_and_the_verdicts_of_the_mart(mixed, led_by_stover):
    run("export", "--format", "docx", "--out", "t.docx", "--country", "KE", "--dimension", "total")
    tables, text = read("t.docx")
    header, *lines = starting(tables, "Which parts")
    rows = mixed.rows("conclusions", to_survey_id="KE2015", dimension="total", method="stover_1998")
    verdicts = rows.set_index("component").verdict[[*glossary.DETERMINANTS, "residual", "total"]]
    assert [line[header.index("Verdict")] for line in lines] == verdicts.map(
        glossary.VERDICTS
    ).tolist()
    assert "Cs" in starting(tables, "Indices")[0] and "Benjamini, Y." in text
    more_use = mixed.one("scenarios", "KE2015", scenario="more_use", method="bongaarts_1978")
    assert (
        printed(more_use.tfr_scenario, more_use.tfr_scenario_se, 2)
        in starting(tables, "The TFR under each")[-1]
    )
    assert starting(tables, "Contraceptive prevalence that") and "Cc = 1 - 1.08 u e" in text


def test_no_interval_of_a_percent_leaves_0_to_100(mixed, here):
    choice = ["--country", "UG", "--table", "method_mix", "--table", "women", "--intervals"]
    tables, _ = read(export(mixed, "docx", here / "t.docx", *choice))
    cells = " ".join(cell for lines in tables.values() for line in lines for cell in line)
    assert "[0.0, " in cells and "−" not in cells
