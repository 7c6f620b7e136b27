"""The one row that the dbt model `settings` holds."""

import os
from pathlib import Path

import pyarrow as pa
from dbt.flags import get_flags
from duckdb import DuckDBPyConnection

from dhs_ingest.errors import InputError
from dhs_ingest.loading import seen_files
from proxfert.project import Project
from proxfert.settings import yaml_file
from proxfert.settings.resolved import Recipe
from proxfert.storage import ledger

_TEXT, _WHOLE, _REAL = pa.string(), pa.int32(), pa.float64()


def _rows(*texts: str, **others: pa.DataType) -> pa.DataType:
    return pa.list_(pa.struct(dict.fromkeys(texts, _TEXT) | others))


_COLUMNS = {
    "methods": pa.list_(_TEXT),
    "custom_methods": _rows(
        *("method", "model", "effectiveness", "abortion", "postpartum", "overlap"),
        *("population", "sterility", "source"),
        termination_window_months=_WHOLE,
        termination_under_months=_WHOLE,
        termination_share=_REAL,
        adjusts_teenagers=pa.bool_(),
        total_fecundity=_REAL,
    ),
    "effectiveness": _rows("table_name", code=_WHOLE, effectiveness=_REAL),
    "fecundity_adjustment": pa.list_(_REAL),
    "total_fecundity": _rows("model", total_fecundity=_REAL),
    "rate_window_months": _WHOLE,
    "abortion_rates": _rows("survey_id", "dimension", "category", entry=_WHOLE, tar=_REAL),
    "abortion_calendar": _rows("survey_id", "variable"),
    "dimensions": _rows("dimension", "variable", "first_crossed", "second_crossed"),
    "groups": _rows("dimension", "category", "member", category_code=_WHOLE),
    "asset_groups": _rows("group_name", "member"),
    "comparisons": _rows("from_survey_id", "to_survey_id"),
    "region_crosswalk": _rows("place", "old_name", "new_name"),
    "target_tfr": pa.list_(_REAL),
    "recipe_hash": _TEXT,
    "stamp": _TEXT,
    "config_path": _TEXT,
    "is_full_refresh": pa.bool_(),
    "batch_women": pa.int64(),
}


def for_this_run(connection: DuckDBPyConnection) -> pa.Table:
    """The settings of the running dbt command, with its `--vars` on top."""
    flags = get_flags()
    recipe = Recipe.load(_config_path(connection), Project(Path(flags.PROJECT_DIR)), flags.VARS)
    for survey_id, names in seen_files.unread_variables(
        connection, recipe.ingest_options()
    ).items():
        raise InputError(
            f"The settings need {', '.join(names)}, which {survey_id} was loaded without. "
            "Run `proxfert build`, which reads it from the survey's file."
        )
    is_whole_build = flags.WHICH == "build" and not (flags.SELECT or flags.EXCLUDE)
    row = recipe.row | {
        "recipe_hash": recipe.hash(),
        "stamp": ledger.stamp(connection, recipe if is_whole_build else None),
        "config_path": str(recipe.path) if recipe.path else None,
        "is_full_refresh": bool(getattr(flags, "FULL_REFRESH", False)),
        "batch_women": int(os.environ.get("PROXFERT_BATCH_WOMEN", 0)) or None,
    }
    return pa.Table.from_pylist([row], pa.schema(_COLUMNS))


def _config_path(connection: DuckDBPyConnection) -> Path | None:
    """$PROXFERT_CONFIG (empty for none), else ./proxfert.yml, else the last build's file."""
    if (named := os.environ.get("PROXFERT_CONFIG")) is not None:
        return Path(named) if named else None
    if yaml_file.DEFAULT_PATH.is_file():
        return yaml_file.DEFAULT_PATH
    return ledger.last_config(connection)
