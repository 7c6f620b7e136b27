"""The manual's links lead somewhere, and it has every flag."""

import re

import pandas as pd
import pytest

from tests.support import ROOT

PAGES = [ROOT / "README.md", ROOT / "examples" / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def anchors(page):
    titles = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_every_link_has_its_file_and_its_heading(page):
    links = re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8"))
    for name, anchor in links:
        target = page.parent / name if name else page
        assert target.exists(), name
        assert not anchor or anchor in anchors(target), f"{name}#{anchor}"


def test_each_flag_in_the_marts_is_defined_once(simulated):
    page = (ROOT / "docs" / "flags.md").read_text(encoding="utf-8")
    defined = re.findall(r"`(\w+)`", " ".join(re.findall(r"^\|(.*?)\|", page, re.MULTILINE)))
    lists = {own for table in simulated.tables.values() for own in table.get("flags", [])}
    kinds = {"^missing_.*": "missing_v536", "^c._(unknown|capped)": r"cm_\1"}
    found = pd.Series(",".join(lists).split(",")).replace(kinds, regex=True)
    assert len(defined) == len(set(defined)) and found.nunique() > 20
    assert set(found) - set(defined) == {""}
