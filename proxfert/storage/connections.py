"""Opens a warehouse, and changes one only through a copy that is swapped in whole."""

import os
import shutil
from collections.abc import Callable, Collection, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import dataclass
from itertools import count
from pathlib import Path

import duckdb
from filelock import FileLock, Timeout

from dhs_ingest.errors import InputError
from dhs_ingest.store import schema
from proxfert.storage import holders

STORAGE_VERSION = "v1.0.0"  # BI drivers lag behind DuckDB.
OWNER_ALONE = 0o600  # The mode of a file that holds microdata.
_INGEST_MEMORY = "1GB"
_MOMENT_SECONDS, _PATIENCE_SECONDS = 1, 60


def attach(connection: duckdb.DuckDBPyConnection, path: Path, alias: str, *, write: bool) -> None:
    """Attach a DuckDB file. ATTACH takes no parameters, so the path is quoted here."""
    quoted = str(path.absolute()).replace("'", "''")
    mode = f"storage_version '{STORAGE_VERSION}'" if write else "read_only"
    connection.execute(f"attach '{quoted}' as {alias} (type duckdb, {mode})")


def _connect(path: Path, *, write: bool) -> duckdb.DuckDBPyConnection:
    connection = duckdb.connect(config={"autoinstall_known_extensions": False})
    with suppress(duckdb.InvalidInputException):  # Jupyter without ipywidgets, where it is off.
        connection.execute("set enable_progress_bar = false")
    attach(connection, path, "warehouse", write=write)
    connection.execute("use warehouse")
    return connection


def cursor(session: duckdb.DuckDBPyConnection, database: str) -> duckdb.DuckDBPyConnection:
    """A connection beside dbt's, outside its transaction, on which `raw.women` means the warehouse's."""
    connection = session.cursor()
    connection.execute('use "{}"'.format(database.replace('"', '""')))
    return connection


def open_if_any(path: Path) -> duckdb.DuckDBPyConnection | None:
    """A read-only connection, or None where nothing has been loaded yet."""
    if not path.exists() or (path.is_file() and path.stat().st_size == 0):
        return None
    try:
        connection = _connect(path, write=False)
    except duckdb.Error as error:
        if "lock" in str(error).lower() or "another process" in str(error):
            raise InputError(
                f"{path} is held for writing by another program. Close it there, or have that "
                "program open it read-only."
            ) from error
        raise InputError(
            f"{path} cannot be opened as a warehouse ({str(error).splitlines()[0]}). "
            "Choose another file with --warehouse."
        ) from error
    with ExitStack() as unless_returned:
        unless_returned.enter_context(connection)
        if schema.version(connection, str(path)) is None:
            return None
        unless_returned.pop_all()
    return connection


def warn_of_name(path: Path, schemas: Collection[str], say: Callable[[str], None]) -> None:
    """DuckDB names a database after its file, up to the first dot."""
    if (name := path.name.lstrip(".").split(".")[0].lower()) in schemas:
        say(
            f"Warning: {path} is named after its schema, so DuckDB will call a query of `{name}.TABLE` "
            f"ambiguous. Rename the file, or write `{name}.{name}.TABLE`."
        )


def absent(path: Path) -> InputError:
    """The error for a warehouse into which nothing has been loaded."""
    return InputError(
        f"There is no warehouse at {path}. Ingest first, with `proxfert build PATH` or "
        "`proxfert demo`, or name yours with --warehouse."
    )


@contextmanager
def reading(path: Path) -> Iterator[duckdb.DuckDBPyConnection]:
    """A read-only connection to a warehouse that must exist."""
    connection = open_if_any(path)
    if connection is None:
        raise absent(path)
    with closing(connection):
        yield connection


@dataclass
class Draft:
    """The next state of a warehouse, in a private folder beside it."""

    original: Path
    folder: Path
    say: Callable[[str], None]
    _copied_from: tuple[int, ...] | None = None

    @property
    def path(self) -> Path:
        """The working copy."""
        return self.folder / "warehouse.duckdb"

    @contextmanager
    def writing(self) -> Iterator[duckdb.DuckDBPyConnection]:
        """A connection to the working copy, which is made on first use."""
        if not self.path.exists():
            self._copy()
        with closing(_connect(self.path, write=True)) as connection:
            connection.execute("set temp_directory = ?", [str(self.folder / "spill")])
            connection.execute("set memory_limit = ?", [_INGEST_MEMORY])
            connection.execute("set preserve_insertion_order = false")  # So that all cores write.
            connection.execute("set fsync_mode = 'none'")  # `publish` syncs the file, once.
            schema.bring_up_to_date(connection, str(self.original))
            yield connection
            connection.execute("checkpoint warehouse")

    def shrink(self) -> None:
        """Copy all that the working copy holds into a fresh file, since DuckDB keeps a file's free room."""
        fresh = self.folder / "fresh.duckdb"
        with self.writing() as connection:
            try:
                attach(connection, fresh, "fresh", write=True)
                connection.execute("copy from database warehouse to fresh")
                connection.execute("checkpoint fresh")
            except duckdb.Error as error:  # A view of the user's own may no longer bind.
                self.say(f"Note: {self.original} keeps its size ({str(error).splitlines()[0]}).")
                return
        fresh.replace(self.path)

    def publish(self) -> None:
        """Put the working copy in the warehouse's place, in one step."""
        with self.writing():
            pass  # Folds in what dbt left in the write-ahead log, or fails on a full disk.
        with self.path.open("r+b") as file:
            os.fsync(file.fileno())
        self.path.chmod(OWNER_ALONE)  # Unless the warehouse is there already, and has a mode.
        if not holders.is_freed_within(self.original, _MOMENT_SECONDS):
            self.say(
                f"{self.original} is open in another program. Close it there: the finished work "
                f"waits {_PATIENCE_SECONDS} seconds to take its place."
            )
            if not holders.is_freed_within(self.original, _PATIENCE_SECONDS):
                raise self._set_aside()
        if (connection := open_if_any(self.original)) is not None:
            connection.close()
        if _state(self.original) != self._copied_from:
            raise InputError(f"Another program changed {self.original} meanwhile. Run this again.")
        if self.original.exists():
            shutil.copymode(self.original, self.path)
        log, old_log = _log_of(self.original), self.folder / "replaced.wal"
        try:
            if log.exists():
                log.replace(old_log)
            self.path.replace(self.original)
        except PermissionError as error:
            if old_log.exists():
                old_log.replace(log)
            raise self._set_aside() from error

    def _set_aside(self) -> InputError:
        """Keep finished work that cannot take the warehouse's place, under a name that is free."""
        names = (
            f"{self.original.stem}-new{number or ''}{self.original.suffix}" for number in count()
        )
        aside = next(path for path in map(self.original.with_name, names) if not path.exists())
        self.path.replace(aside)
        return InputError(
            f"{self.original} is open in another program, or is read-only, and is as it was. The "
            f"finished warehouse is {aside.name}, beside it. Close that program, and rename "
            f"{aside.name} to {self.original.name}."
        )

    def _copy(self) -> None:
        if not holders.is_freed_within(self.original, _MOMENT_SECONDS):
            raise InputError(
                f"{self.original} is open in another program, and Windows lets no open file be "
                "replaced. Close it there, and run this again. To keep a BI tool connected, give "
                "it an export instead: proxfert export --format duckdb --out results.duckdb"
            )
        self._copied_from = _state(self.original)
        if self.original.is_file() and self.original.stat().st_size:
            copy(self.original, self.path)


def copy(path: Path, target: Path) -> None:
    """Copy a warehouse, with what its log still holds."""
    shutil.copyfile(path, target)
    if _log_of(path).exists():
        shutil.copyfile(_log_of(path), _log_of(target))


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """Keep other proxfert commands from changing the warehouse. A kill frees the lock."""
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        with FileLock(path.with_name(f".{path.name}.lock"), timeout=0):
            yield
    except Timeout:
        raise InputError(
            f"Another proxfert command is changing {path}. Run this again when it has finished."
        ) from None


@contextmanager
def drafting(path: Path, say: Callable[[str], None]) -> Iterator[Draft]:
    """A draft, whose folder is removed afterwards; or, after a kill, by the next run."""
    path = path.resolve()
    folder = path.with_name(f".{path.name}.work")
    with locked(path):
        shutil.rmtree(folder, ignore_errors=True)
        # On Windows, the warehouse would take a private folder's permissions along.
        folder.mkdir(mode=0o777 if os.name == "nt" else 0o700)
        try:
            yield Draft(path, folder, say)
            # What a `dbt build` of some models left, with microdata in it.
            path.with_name(f"{path.name}.scratch").unlink(missing_ok=True)
        finally:
            shutil.rmtree(folder, ignore_errors=True)


def _log_of(path: Path) -> Path:
    return path.with_name(f"{path.name}.wal")


def _state(path: Path) -> tuple[int, ...]:
    stats = [file.stat() for file in (path, _log_of(path)) if file.exists()]
    return tuple(part for stat in stats for part in (stat.st_size, stat.st_mtime_ns))
