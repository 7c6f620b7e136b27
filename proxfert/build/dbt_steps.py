"""What the dbt models `raw_data`, `settings` and `scratch_removed` do."""

import json
import os
from collections.abc import Mapping
from difflib import get_close_matches
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import pyarrow as pa
from dbt.flags import get_flags
from dbt_common.events.functions import fire_event
from dbt_common.events.types import Note
from duckdb import DuckDBPyConnection

from dhs_ingest.errors import for_terminal
from dhs_ingest.loading import rereading
from dhs_ingest.store import schema
from proxfert import __version__
from proxfert.build import advice
from proxfert.project import Project, batch_women
from proxfert.settings import yaml_file
from proxfert.settings.resolved import Recipe
from proxfert.settings.shape import Settings
from proxfert.storage import connections, ledger, leftovers

_TEXT, _WHOLE, _REAL = pa.string(), pa.int32(), pa.float64()


def _rows(*texts: str, **others: pa.DataType) -> pa.DataType:
    return pa.list_(pa.struct(dict.fromkeys(texts, _TEXT) | others))


_MIX = _rows("contraceptive", percent=_REAL)
_COLUMNS = {
    "methods": pa.list_(_TEXT),
    "lead_method": _TEXT,
    "custom_methods": _rows(
        *("method", "model", "effectiveness", "abortion", "postpartum", "overlap"),
        *("overlap_by", "age_weights", "population", "sterility", "source"),
        termination_window_months=_WHOLE,
        termination_under_months=_WHOLE,
        termination_share=_REAL,
        adjusts_teenagers=pa.bool_(),
        exposes_amenorrheic=pa.bool_(),
        total_fecundity=_REAL,
        own_fecundity=_REAL,
    ),
    "effectiveness": _rows("table_name", code=_WHOLE, effectiveness=_REAL),
    "fecundity_adjustment": pa.list_(_REAL),
    "total_fecundity": _rows("model", total_fecundity=_REAL),
    "rate_window_months": _WHOLE,
    "standard_errors": _TEXT,
    "subsamples": _rows("survey_id", "variable", not_asked=pa.list_(_TEXT), blocks=pa.list_(_TEXT)),
    "scenarios": _rows(
        *("scenario", "description", "like_dimension", "like_category"),
        like_determinants=pa.list_(_TEXT),
        **dict.fromkeys(("cpr_percent", "effectiveness", "insusceptibility_months", "tar"), _REAL),
        unmet_need_met_percent=_REAL,
        mix=_MIX,
    ),
    "plans": _rows(
        *("plan", "survey_id", "dimension", "census_name"),
        census=_rows("category", years=pa.list_(_WHOLE), women=pa.list_(_REAL)),
        target_tfr=_REAL,
        last_year=_WHOLE,
        years=pa.list_(_WHOLE),
        women=pa.list_(_REAL),
        mix=_MIX,
    ),
    "abortion_rates": _rows(
        "survey_id",
        "dimension",
        "category",
        "source",
        entry=_WHOLE,
        tar=_REAL,
        low=_REAL,
        high=_REAL,
    ),
    "reference_categories": _rows("dimension", "category"),
    "dimension_labels": _rows("dimension", "label"),
    "abortion_calendar": _rows("survey_id", "variable"),
    "dimensions": _rows(
        "dimension", "variable", "first_crossed", "second_crossed", "boundaries", "name_column"
    ),
    "small_areas": _rows("dimension"),
    **dict.fromkeys(("boundary_files", "census_files"), _rows("path", "sha256")),
    "groups": _rows(
        "dimension", "category", "member", category_code=_WHOLE, lowest=_WHOLE, highest=_WHOLE
    ),
    "asset_groups": _rows("group_name", "member"),
    "comparisons": _rows("from_survey_id", "to_survey_id"),
    "region_crosswalk": _rows("place", "old_name", "new_name"),
    "target_tfr": pa.list_(_REAL),
    "notes": pa.list_(_TEXT),
    **dict.fromkeys(("facts_hash", "results_hash", "scenarios_hash"), _TEXT),
    **dict.fromkeys(("recipe_stamp", "config_path", "as_given", "version"), _TEXT),
    "is_full_refresh": pa.bool_(),
    "batch_women": pa.int64(),
}


def prepared_raw_data(session: DuckDBPyConnection, database: str) -> pa.Table:
    """Migrate an older warehouse, and read files again for what it lacks."""
    with connections.cursor(session, database) as connection, TemporaryDirectory() as scratch:
        for path in leftovers.scratch_files(connection):
            path.chmod(connections.OWNER_ALONE)
        if not os.environ.get("PROXFERT_IS_PREPARED"):  # `proxfert build` has done this.
            options = _recipe(connection).ingest_options()
            schema.bring_up_to_date(connection, "The warehouse")
            leftovers.drop_earlier_steps(connection)
            rereading.read_again(connection, options, Path(scratch), lambda _: None)
        return pa.table({"files_hash": [ledger.files_hash(connection)]})


def for_this_run(session: DuckDBPyConnection, database: str) -> pa.Table:
    """The settings of the running dbt command."""
    with connections.cursor(session, database) as connection:
        recipe = _recipe(connection)
    row = recipe.row | {
        "notes": recipe.notes,
        **recipe.hashes(),
        "recipe_stamp": recipe.stamp(),
        "config_path": str(recipe.path) if recipe.path else None,
        "as_given": json.dumps(recipe.as_given),
        "version": __version__,
        "is_full_refresh": bool(getattr(get_flags(), "FULL_REFRESH", False)),
        "batch_women": batch_women(),
    }
    return pa.Table.from_pylist([row], pa.schema(_COLUMNS))


def log_advice(connection: DuckDBPyConnection) -> None:
    """Put the warnings that need action into dbt's log. `proxfert build` prints them itself."""
    if not os.environ.get("PROXFERT_IS_PREPARED"):
        for line in advice.lines(connection, ()):
            fire_event(Note(msg=for_terminal(line)))


def _recipe(connection: DuckDBPyConnection) -> Recipe:
    """The settings file, with the command's `--vars` on top."""
    flags = get_flags()
    project = Project.of_dbt_run(Path(flags.PROJECT_DIR))
    return Recipe.load(_config_path(connection), project, _our_vars(flags.VARS))


def _our_vars(given: Mapping[str, Any]) -> dict[str, Any]:
    """Other models may have vars of their own. One that is nearly a setting is a misspelt one."""
    ours = {
        k: v for k, v in given.items() if get_close_matches(k, Settings.model_fields, cutoff=0.8)
    }
    return ours | dict(given.get("proxfert", {}))


def _config_path(connection: DuckDBPyConnection) -> Path | None:
    """$PROXFERT_CONFIG (empty for none), else ./proxfert.yml, else the last build's file."""
    if (named := os.environ.get("PROXFERT_CONFIG")) is not None:
        return Path(named) if named else None
    if yaml_file.DEFAULT_PATH.is_file():
        return yaml_file.DEFAULT_PATH
    return ledger.last_config(connection)
