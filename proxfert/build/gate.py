"""Opens the marts for whatever is made of them. They are always those that this release would build."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from duckdb import DuckDBPyConnection

from dhs_ingest.errors import InputError
from proxfert import __version__
from proxfert.project import MARTS, Project
from proxfert.settings.resolved import Recipe
from proxfert.settings.yaml_file import DEFAULT_PATH
from proxfert.storage import changes, connections, ledger


@contextmanager
def marts(
    path: Path, config: Path | None, say: Callable[[str], None]
) -> Iterator[DuckDBPyConnection]:
    """A read-only connection to the warehouse or, if another release built it, to a copy built now."""
    with built(path) as connection:
        is_ours = ledger.recorded(connection, "version") == __version__
        if not (
            ledger.marts(connection) >= {*MARTS} if is_ours else ledger.covers_files(connection)
        ):
            raise out_of_date(path)
        if is_ours:
            if changed := changes.since_last_build(connection, config):
                say(
                    f"Warning: these have changed since the last build: {'; '.join(changed)}. "
                    "The figures are those of that build. For new ones, run `proxfert build`."
                )
            yield connection
            return
        recipe = Recipe.load(config or _settings_of(connection, path), Project())
    from proxfert.build.pipeline import Pipeline

    say(
        f"{path} was built by another release, so a temporary copy is built for today's figures. "
        "The warehouse stays as it is. To do this once and for all, run `proxfert build`."
    )
    with TemporaryDirectory() as folder:
        connections.copy(path, copy := Path(folder, path.name))
        Pipeline(copy, recipe, say).update([], recipe.ingest_options(), build=True)
        with connections.reading(copy) as connection:
            yield connection


@contextmanager
def built(path: Path) -> Iterator[DuckDBPyConnection]:
    """A read-only connection to a warehouse that has marts, of whichever release."""
    with connections.reading(path) as connection:
        if not ledger.marts(connection) >= {"indices", "data_quality"}:
            raise InputError(f"The marts of {path} are not built. Run `proxfert build`.")
        yield connection


def out_of_date(path: Path) -> InputError:
    """The error for marts that no finished build of the loaded files vouches for."""
    return InputError(f"The marts of {path} are out of date. Run `proxfert build`.")


def _settings_of(connection: DuckDBPyConnection, path: Path) -> Path | None:
    found = ledger.last_config(connection) or (DEFAULT_PATH if DEFAULT_PATH.is_file() else None)
    if found is None and (gone := ledger.recorded(connection, "config_path")):
        raise InputError(
            f"{path} was built by another release, and its settings file, {gone}, is gone. "
            "Name it with --config. An empty file stands for no settings."
        )
    return found
