"""Warehouses that earlier releases really made (tests/data/make_warehouses.py)."""

import hashlib
import zipfile

import pandas as pd
import pytest

from proxfert import Warehouse
from proxfert.build import dbt_runner
from tests.support import ROOT, Marts, assert_same_rows, change, query, recode, refused, run

pytestmark = pytest.mark.slow

KEYS = ["survey_id", "dimension", "category", "method"]


def unpack(here, number):
    """The warehouse and its files lie in the working folder, as if it had been made there."""
    with zipfile.ZipFile(ROOT / "tests" / "data" / f"format_{number}.zip") as archive:
        archive.extractall(here)
    assert query("proxfert.duckdb", "from raw.warehouse").format_version.item() == number
    change(
        "proxfert.duckdb",
        f"update raw.files set path = '{here}/' || file_name where kind != 'mapping'",
    )


@pytest.fixture
def old(here):
    """The indices of format 1."""
    unpack(here, 1)
    return query("proxfert.duckdb", "from marts.indices")


def assert_same_figures(old, new):
    """But for the corrected ones: Stover's infecundity, and the rates that a subgroup cannot have."""
    figures = list(old.select_dtypes("float"))
    old, new = (frame.set_index(KEYS).sort_index() for frame in (old, new))
    assert old.index.equals(new.index)
    is_withheld = new.tfr_observed.isna() & old.tfr_observed.notna()
    assert new["flags"][is_withheld].str.contains("selected_on_births|empty_age_group").all()
    is_kept = ~is_withheld & (old.index.get_level_values("method") != "stover_1998")
    assert is_kept.mean() > 0.5
    pd.testing.assert_frame_equal(
        old[figures][is_kept], new[figures][is_kept], rtol=1e-7, atol=1e-9
    )


def test_it_is_shared_with_todays_figures_and_stays_as_it_is(here, old):
    before = (here / "proxfert.duckdb").read_bytes()
    assert "QX2015" in run("surveys").stdout
    said = run("export", "--format", "parquet", "--out", "tables", "--keep-small-cells").stderr
    assert "built by another release" in said
    new = pd.read_parquet("tables/indices.parquet")
    assert_same_figures(*(rows[rows.survey_id == "QX2005"] for rows in (old, new)))
    assert new.query("dimension == 'parity'").tfr_observed.isna().all()
    assert (here / "proxfert.duckdb").read_bytes() == before


def test_a_copy_is_not_built_without_the_settings_that_made_the_warehouse(here):
    unpack(here, 3)
    (here / "proxfert.yml").rename(here / "moved.yml")
    assert "Name it with --config" in refused("report")
    assert "passed   tfr_is_sum_of_asfrs" in run("check", "--config", "moved.yml").stdout


def test_format_3_keeps_its_figures_and_reads_a_mapped_survey_again(here):
    unpack(here, 3)
    before = Marts("proxfert.duckdb")
    said = run("build").stderr
    after = Marts("proxfert.duckdb")
    assert_same_figures(
        *(one.tables["indices"].query("survey_id != 'QY2020'") for one in (before, after))
    )
    methods = [
        set(one.rows("method_mix", survey_id="QY2020").contraceptive) for one in (before, after)
    ]
    assert methods[0] == {"female_sterilization"} and methods[1] > {"pill", "injectables"}
    assert "first.dta again" not in said


def test_a_mapped_survey_whose_files_are_gone_stays_and_says_what_is_unchecked(here):
    unpack(here, 3)
    (here / "wm.dta").unlink()
    run("dbt", "run", "--select", "raw_data")
    assert len(query("proxfert.duckdb", "from raw.mapped_women")) == 480
    notes = query("proxfert.duckdb", "from raw.notes where check_name = 'not_read_again'")
    assert "Its methods could not be checked" in notes.detail.item()


def test_plain_dbt_reads_its_files_again_and_corrects_what_was_wrong(old):
    run("dbt", "build", "--exclude-resource-type", "unit_test")
    marts = Marts("proxfert.duckdb")
    assert_same_figures(old[old.survey_id == "QX2005"], marts.rows("indices", survey_id="QX2005"))
    assert marts.one("indicators", "QX2005", indicator="median_age_first_marriage").estimate > 15
    was = old.query("survey_id == 'QX2015' and category == 'urban'").tfr_observed.iloc[0]
    assert marts.index(
        "QX2015", dimension="residence", category="rural"
    ).tfr_observed == pytest.approx(was)
    assert marts.index("table:Kenya:2014").tar == 1.5
    assert marts.rows("data_quality", check="not_read_again").empty


def test_with_its_files_gone_it_keeps_every_figure_and_says_what_it_lacks(here, old):
    (here / "away").mkdir()
    for name in ("first.dta", "second.dta", "table.csv"):
        (here / name).rename(here / "away" / name)
    said = run("build", recode(country_code="QY").write(here / "new.dta")).stderr
    marts = Marts("proxfert.duckdb")
    assert_same_figures(old, marts.tables["indices"].query("survey_id != 'QY2010'"))
    assert "could not be checked" in marts.findings("QX2005", "not_read_again") in said
    assert marts.findings("table:Kenya:2014", "not_read_again")
    assert pd.isna(
        marts.one("indicators", "QX2005", indicator="median_age_first_marriage").estimate
    )
    # The settings had asked for v201, so it is there.
    assert marts.one("indicators", "QX2005", indicator="mean_children_ever_born").estimate > 1

    run("build", "away/first.dta")
    marts = Marts("proxfert.duckdb")
    assert marts.one("indicators", "QX2005", indicator="median_age_first_marriage").estimate > 15
    assert not marts.findings("QX2005", "not_read_again")


def test_format_2_keeps_its_figures_and_the_users_tables_and_shrinks(here):
    unpack(here, 2)
    for name in ("first.dta", "second.dta", "table.csv"):
        (here / name).unlink()
    change(
        "proxfert.duckdb",
        "create table counts.mine as select 7 as n; create view seen as from counts.mine",
    )
    # Cluster totals, as large as a real survey's.
    change(
        "proxfert.duckdb",
        "insert into counts.cluster_rates by name select random() as events, random() as months from range(3000000)",
    )
    before, size = Marts("proxfert.duckdb"), (here / "proxfert.duckdb").stat().st_size
    run("build")
    assert not query("proxfert.duckdb", "from pragma_database_size()").free_blocks.gt(8).any()
    after = Marts("proxfert.duckdb")
    assert_same_figures(before.tables["indices"], after.tables["indices"])
    for name in ("surveys", "asset_loadings", "method_mix"):
        was = before.tables[name]
        assert_same_rows(after.tables[name][was.columns], was, ["flags"])
    for name, column in {"indicators": "estimate", "age_specific": "asfr"}.items():
        keys = [*KEYS[:3], "indicator" if name == "indicators" else "age_group"]
        new, was = (one.tables[name].set_index(keys)[column].dropna() for one in (after, before))
        new = new[new.index.get_level_values(-1).isin(was.index.get_level_values(-1))]
        assert len(new) > 0.8 * len(was) and new.tolist() == pytest.approx(was[new.index].tolist())
    said = after.findings("QX2005", "not_read_again")
    assert "vcal_1" in said and "no discontinuation by reason and no unmet need" in said
    assert query("proxfert.duckdb", "from seen").n.item() == 7
    assert query(
        "proxfert.duckdb",
        "from duckdb_columns() where schema_name = 'marts' and table_name = 'indices' and comment is null",
    ).empty
    assert query("proxfert.duckdb", "from duckdb_tables() where table_name like 'cluster%'").empty
    assert (here / "proxfert.duckdb").stat().st_size < 0.7 * size


@pytest.mark.parametrize("by", ["proxfert", "dbt"])
def test_format_2_reads_its_files_again_for_the_calendar(here, by, monkeypatch):
    unpack(here, 2)
    survey = recode(
        year=2005, has_calendar=True
    )  # The same women, with what format 2 did not read.
    digest = hashlib.sha256(survey.write(here / "first.dta").read_bytes()).hexdigest()
    change(
        "proxfert.duckdb", f"update raw.files set sha256 = '{digest}' where file_name = 'first.dta'"
    )
    if by == "dbt":
        run("dbt", "run", "--select", "raw_data")
    else:
        monkeypatch.setattr(dbt_runner, "build", lambda *_, **__: None)  # The reading comes first.
        Warehouse(say=(lines := []).append).build()
        said = " ".join(lines)
        assert "Reading first.dta again" in said and "table.csv again" not in said
    women = query(
        "proxfert.duckdb", "from raw.women where survey_id = 'QX2005' order by row_number"
    )
    assert women.vcal_1.tolist() == survey.women.vcal_1.tolist()
    assert query("proxfert.duckdb", "from raw.warehouse").format_version.item() == 4


def test_a_calendar_that_format_2_kept_for_abortions_outlasts_its_file(here):
    unpack(here, 2)
    (here / "first.dta").unlink()
    change(
        "proxfert.duckdb",
        "insert into raw.extra_values by name select 'QX2005' as survey_id, 1 as row_number, "
        "unnest(['vcal_1', 'b7_2']) as variable, unnest(['0T', null]) as text_value, unnest([null, 5]) as code",
    )
    run("ingest", "table.csv")
    first = query("proxfert.duckdb", "from raw.women where survey_id = 'QX2005' and row_number = 1")
    assert (first.vcal_1.item(), first.b7_02.item()) == ("0T", 5)
