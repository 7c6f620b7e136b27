"""The catalogue has a message for every code that the marts can give."""

import re

from proxfert.project import Project
from proxfert.publish.compose.methods import _REFERENCES
from proxfert.publish.exhibits import lists, planning, results, women
from proxfert.publish.words import Words, decimals_of_error, english

SEED = Project().seed


def test_every_verdict_method_contraceptive_and_column_has_its_words():
    tables = (*lists.TABLES, results.METHODS, women.INDICATORS, women.EVERY_METHOD, planning.BRIEF)
    reasons = [row for row in SEED("verdicts") if row["verdict"] != "not_measured"]
    failed = {row["reason"] for row in reasons if row["verdict"] != "holds"}
    wanted = {
        *(f"{kind}verdict.{row['verdict']}" for row in reasons for kind in ("", "term.")),
        *(f"reason.{reason}" for reason in failed),
        *(f"part.{reason}" for reason in failed - {"birth_histories_disagree"}),
        *(f"work.{row['method']}" for row in SEED("methods")),
        *(f"category.{row['dimension']}.{row['category']}" for row in SEED("categories")),
        *(f"choice.effectiveness.{row['table_name']}" for row in SEED("effectiveness")),
        *(f"column.{column.name}" for table in tables for column in table.columns),
        *(one.message("title") for one in (*tables, *lists.CHARTS)),
    }
    assert wanted - english().keys() == set()
    assert {key[5:] for key in english() if key.startswith("work.")} == _REFERENCES.keys()


def test_no_threshold_of_the_seeds_is_typed_into_a_mark():
    marks = [text for key, text in english().items() if key.startswith("mark.")]
    assert marks and not re.search(r"\d", " ".join(marks))


def test_a_sheets_name_fits_excel():
    assert max(len(text) for key, text in english().items() if ".sheet" in key) <= 31


def test_numbers_have_a_true_minus_and_a_zero_has_no_sign():
    number = Words().number
    assert [number(-0.004, 2, "+"), number(0.5, 2, "+"), number(-1234.5, 1)] == [
        "0.00",
        "+0.50",
        "−1,234.5",
    ]
    assert [decimals_of_error(se) for se in (0.0055, 0.01, 0.99, 12.0, 4900.0, 1e-17)] == [
        4,
        3,
        2,
        0,
        0,
        None,
    ]
