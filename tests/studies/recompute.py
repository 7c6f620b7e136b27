"""Recomputes the studies' printed cells with the product, and bounds each by its inputs' rounding.

Each input column is moved by half a unit of its last printed digit, up and down, in the first
year's rows and then in the others'. Every such table is built like any other. A cell's tolerance is
the sum of the largest moves that this causes in it, plus half a unit of its own last digit.
"""

from pathlib import Path

import numpy as np
import pandas as pd

from dhs_ingest.sources.tables.columns import FIGURES
from tests.support import ROOT, build

HERE = Path(__file__).parent
KEYS = ["country", "year", "category", "quantity"]
ILLEGIBLE = "?"
# A given index wins over its inputs, so these tables are recomputed with the index left out.
LEFT_OUT = {
    ("majumder_ram_2015", "3"): "cm",
    ("majumder_ram_2015", "6"): "ci",
    ("dash_nagdeve_2020", "2"): "ca",
    ("dash_nagdeve_2020", "4"): "ca",
    ("dash_nagdeve_2020", "5", "ca"): "ca",
    ("dash_nagdeve_2020", "5", "ci"): "ci",
}


def half_unit(text):
    return 0.5 * 10.0 ** -len(text.partition(".")[2])


def printed_cells():
    tables = []
    for path in sorted((HERE / "printed").glob("*.csv")):
        study, table = path.stem.split("-")
        wide = pd.read_csv(path, dtype=str, keep_default_na=False)
        cells = wide.melt(KEYS[:3], var_name="quantity", value_name="printed")
        left_out = [
            LEFT_OUT.get((study, table), LEFT_OUT.get((study, table, q), ""))
            for q in cells.quantity
        ]
        tables.append(cells.assign(study=study, table=table, left_out=left_out))
    return pd.concat(tables, ignore_index=True)


def _write_tables(folder, study, left_out):
    table = pd.read_csv(ROOT / "examples" / "studies" / f"{study}.csv", dtype=str)
    table = table.drop(columns=[left_out] if left_out else [])
    table.to_csv(folder / f"{study}+{left_out}+base+.csv", index=False)
    is_first = table.year == table.groupby("country").year.transform("min")
    for column in table.columns.intersection(FIGURES).drop("tf", errors="ignore"):
        step = table[column].map(half_unit, na_action="ignore")
        for side, rows in enumerate((is_first, ~is_first)):
            for sign in (-1, 1):
                moved = table[column].astype(float) + sign * step * rows
                moved = moved.clip(0, 1 if len(column) == 2 else None)
                name = f"{study}+{left_out}+{column}{side}+{sign}.csv"
                table.assign(**{column: moved}).to_csv(folder / name, index=False)


def _spread(frame, by, quantities):
    """Rows of a mart, as a quantity for each formula and each value of a column."""
    return pd.concat(
        frame.assign(quantity=prefix + "_" + frame[by] if by else prefix, ours=values)
        for prefix, values in quantities.items()
    )


def _our_cells(marts):
    indices, effects = marts.tables["indices"], marts.tables["inhibiting_effects"]
    plain = {
        name: indices[name]
        for name in ("cm", "ca", "ci", "i", "tfr_observed", "tfr_predicted", "tf_implied")
    }
    plain |= {
        "error": indices.tfr_predicted - indices.tfr_observed,
        "averted_total": indices.tf - indices.tfr_predicted,
    }
    averted = {
        "reduction": effects.percent_reduction,
        "averted": effects.births_averted,
        "averted_percent": 100 * effects.share,
    }

    changes = marts.rows("decomposition", comparison="time", scheme="bongaarts_potter")
    changes = changes[
        changes.from_year == changes.groupby("to_survey_id").from_year.transform("min")
    ]
    changes = changes.rename(columns={"to_survey_id": "survey_id", "to_category": "category"})
    # Majumder and Ram's "interaction" holds the residual too.
    rest = changes[changes.component.isin(["residual", "interaction"])]
    rest = rest.groupby(["survey_id", "country", "survey_year", "category"], as_index=False)
    changes = pd.concat(
        [
            changes,
            rest[["proportional_change", "births", "share"]]
            .sum(min_count=2)
            .assign(component="rest"),
        ]
    )
    shares = {
        "change": changes.proportional_change,
        "percent": 100 * changes.proportional_change,
        "births": changes.births,
        "negated_share": -100 * changes.share,
    }
    cells = pd.concat(
        [
            _spread(indices, None, plain),
            _spread(effects, "determinant", averted),
            _spread(changes, "component", shares),
        ]
    )
    cells = cells.assign(
        collection=cells.survey_id.str.split(":").str[0], year=cells.survey_year.astype(str)
    )

    groups = marts.tables["group_trends"]
    stars = (groups.p < 0.05).astype(int) + (groups.p < 0.001)
    means = _spread(
        groups,
        "measure",
        {"first": groups.first_mean, "latest": groups.latest_mean, "stars": stars},
    )
    means = means.assign(country=means.country_group, year="", category="")
    return pd.concat([cells, means])[["collection", *KEYS, "ours"]].reset_index(drop=True)


def compare(folder):
    """Every printed cell, with ours, the tolerance, and whether they agree."""
    printed = printed_cells()
    (folder / "tables").mkdir()
    for study, left_out in printed[["study", "left_out"]].drop_duplicates().to_numpy():
        _write_tables(folder / "tables", study, left_out)
    ours = _our_cells(build(folder, folder / "tables"))
    ours[["study", "left_out", "moved", "sign"]] = ours.collection.str.split("+", expand=True)
    keys = ["study", "left_out", *KEYS]
    cells = printed.merge(
        ours[ours.moved == "base"][[*keys, "ours"]], on=keys, validate="many_to_one"
    )
    assert len(cells) == len(printed)
    moves = ours.merge(cells[[*keys, "ours"]].drop_duplicates(), on=keys, suffixes=("_moved", ""))
    moves["move"] = (moves.ours_moved - moves.ours).abs()
    bounds = moves.groupby([*keys, "moved"]).move.max().groupby(keys).sum().rename("bound")
    cells = cells.join(bounds, on=keys)
    is_stars = cells.quantity.str.startswith("stars")
    cells["tolerance"] = np.where(is_stars, 0, cells.bound + cells.printed.map(half_unit))
    gap = (pd.to_numeric(cells.printed, errors="coerce") - cells.ours).abs()
    cells["verdict"] = np.select(
        [cells.printed == ILLEGIBLE, gap <= cells.tolerance + 1e-12],
        ["illegible", "agrees"],
        "disagrees",
    )
    return cells
