"""Where a change lay: the figures against a separate implementation, and the sentences that are made of them."""

import shutil

import pytest

from tests.outputs import reading
from tests.outputs.conftest import export
from tests.support import change, run

NATIONAL = {"dimension": "total", "from_survey_id": "ZZ2005", "to_survey_id": "ZZ2015"}
# Each figure, and after a slash its error. The last of three_rounds is the model survey.
LEVELS = {
    "ZZ2015": """
        tfr_order_1 0.784/0.045  tfr_order_2 0.792  tfr_order_3 0.735  tfr_order_4_plus 2.406/0.153
        mean_age_at_birth 29.02/0.17  mean_age_at_first_birth 20.59/0.26  starting_age 19.93/0.24
        spacing_months 36.66/0.55  no_next_birth_1 0.0896  no_next_birth_2_plus 0.1613  stopping 0.0717/0.0186
        median_birth_interval 36.06/0.49  interval_under_24_months 0.1637/0.0086
        median_age_first_birth 19.46/0.14  begun_childbearing 0.2791/0.0179
    """,
    "US2002": """
        tfr_order_1 0.863/0.046  tfr_order_2 0.707  tfr_order_3 0.384  tfr_order_4_plus 0.228/0.030
        starting_age 26.02/0.53  spacing_months 36.4/1.0  stopping 0.324/0.021
    """,
}


def assert_as_printed(text, figures):
    for name, printed in zip(*[iter(text.split())] * 2, strict=True):
        for value, wanted in zip(figures.loc[name], printed.split("/"), strict=False):
            assert f"{value:z.{len(wanted.partition('.')[2])}f}" == wanted, name


def indicators(kinds, survey_id):
    return kinds.rows("indicators", survey_id=survey_id, dimension="total").set_index("indicator")[
        ["estimate", "se"]
    ]


@pytest.mark.parametrize("survey_id", LEVELS)
def test_the_indicators(kinds, survey_id):
    assert_as_printed(LEVELS[survey_id], indicators(kinds, survey_id))


def test_the_changes(kinds):
    orders = kinds.rows("order_decomposition", **NATIONAL).set_index("birth_order")
    assert_as_printed(
        "1 -0.142/0.065  2 -0.160  3 -0.147  4+ -0.492/0.208", orders[["births", "births_se"]]
    )
    building = kinds.rows("family_building", **NATIONAL).set_index("indicator")
    assert_as_printed(
        "starting_age 1.05/0.27  spacing_months 0.571/0.715  no_next_birth_1 0.0318  no_next_birth_2_plus 0.0323  "
        "stopping 0.0005/0.0232",
        building[["change", "change_se"]],
    )
    assert_as_printed(
        "mean_age_at_birth 0.23  mean_age_at_first_birth 0.60  begun_childbearing -0.1175",
        indicators(kinds, "ZZ2015") - indicators(kinds, "ZZ2005"),
    )


@pytest.mark.parametrize(
    ("age_group", "printed"),
    [
        (
            "15-19",
            "total -0.270/0.064  exposure -0.057/0.033  contraception -0.117/0.017  postpartum 0.007/0.011  "
            "residual -0.104/0.049",
        ),
        (
            "20-24",
            "total -0.193/0.090  exposure -0.023  contraception -0.219  postpartum 0.012  residual 0.037",
        ),
        (
            "weighting",
            "total 0  exposure 0.060/0.027  contraception -0.007/0.010  residual -0.054/0.027",
        ),
    ],
)
def test_the_parts_by_age(kinds, age_group, printed):
    rows = kinds.rows("age_decomposition", age_group=age_group, **NATIONAL)
    rows = rows[rows.is_total | (rows.method == "bongaarts_2015")].set_index("component")
    assert_as_printed(printed, rows[["births", "births_se"]])


def where(path):
    paragraphs = reading.word(path).paragraphs
    [at] = [at for at, text in enumerate(paragraphs) if text.endswith("where the change lay")]
    return paragraphs[at + 1]


@pytest.mark.parametrize(
    ("country", "text"),
    [
        (
            "United States",
            "Over half of the fall was at ages 15-24. Fertility fell by more than sampling error at ages 15-19 and "
            "20-24.",
        ),
        (
            "Peru",
            "In no single age group is the change beyond sampling error. Women spaced their births more widely: the "
            "median birth interval, by life table, rose from 46.12 to 48.77 months.",
        ),
    ],
)
def test_a_paper_names_only_what_is_beyond_sampling_error(kinds, here, country, text):
    assert (
        where(export(kinds, "docx", here / "a.docx", "--country", country, "--table", "age_change"))
        == text
    )


@pytest.mark.parametrize(
    ("edit", "named"),
    [
        ("flags = flags", {"started"}),
        ("is_significant = true", {"started", "spaced", "Stopping", "9.0% after a first"}),
        ("is_significant = true, reliability = 'low'", set()),
    ],
)
def test_the_marts_decide_which_of_starting_spacing_and_stopping_are_named(
    kinds, here, edit, named
):
    shutil.copyfile(kinds.path, "proxfert.duckdb")
    change("proxfert.duckdb", f"update marts.family_building set {edit}")
    run("export", "--format", "docx", "--out", "a.docx", "--country", "ZZ", "--table", "age_change")
    said = where("a.docx")
    assert {
        word for word in ("started", "spaced", "Stopping", "9.0% after a first") if word in said
    } == named
