"""Loads a list of files. One that is refused does not stop the others."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from dhs_ingest.errors import InputError, OtherFileError, is_disk_full
from dhs_ingest.files import archives
from dhs_ingest.files.finding import Source, printable
from dhs_ingest.loading import recodes, seen_files, tables
from dhs_ingest.loading.companions import NoWomenError
from dhs_ingest.loading.parsing import Parsed, parse
from dhs_ingest.options import Options, Outcome
from dhs_ingest.store import surveys

_LARGE_BYTES = 200 * 10**6


@dataclass
class _Job:
    """One source on its way: what became of its files, and those that wait for their women."""

    source: Source
    signature: str = ""
    outcomes: list[Outcome] = field(default_factory=list)
    waiting: list[Parsed] = field(default_factory=list)
    is_final: bool = True


@dataclass
class Loader:
    """Loads into one warehouse, unzips into `scratch`, and reports progress to `say`."""

    connection: surveys.Connection
    options: Options
    scratch: Path
    say: Callable[[str], None]
    _landed: set[tuple[str, str]] = field(default_factory=set)

    def load(self, sources: Sequence[Source]) -> list[Outcome]:
        """Load every source, and say what became of each file."""
        jobs = [_Job(source) for source in sources]
        self.connection.begin()  # One commit for all files is several times quicker than one each.
        for job in jobs:
            for item in self._parse(job):
                self._take(job, item, can_wait=True)
        for job in jobs:
            while job.waiting:
                self._take(job, job.waiting.pop(0), can_wait=False)
        for job in jobs:
            if job.source.is_explicit and all(o.status == "skipped" for o in job.outcomes):
                job.outcomes = [replace(outcome, status="failed") for outcome in job.outcomes]
            elif job.is_final:
                seen_files.remember(self.connection, job.source.key, job.signature, job.outcomes)
        self.connection.commit()
        return [outcome for job in jobs for outcome in job.outcomes]

    def _parse(self, job: _Job) -> Iterator[Parsed | InputError]:
        path = job.source.path
        name = printable(str(path))
        if not path.is_file():
            fault = "is not an ordinary file" if path.exists() else "does not exist"
            yield InputError(f"{name} {fault}. Check the name and the folder.")
            return
        try:
            job.signature = job.source.signature()
            for file in archives.data_files(path, self.scratch):
                yield from (
                    [file] if isinstance(file, InputError) else self._parse_file(file, job.source)
                )
        except InputError as error:
            yield error
        except OSError as error:
            if is_disk_full(str(error)):
                raise
            yield InputError(
                f"{name} cannot be read ({error.strerror}). Check it, or copy it again."
            )

    def _parse_file(self, file: archives.DataFile, source: Source) -> Sequence[Parsed | InputError]:
        if (size := file.path.stat().st_size) > _LARGE_BYTES:
            self.say(f"Reading {file.name} ({size / 1e9:.1f} GB) ...")
        try:
            return parse(file, source, self.options)
        except InputError as error:
            return [error]

    def _take(self, job: _Job, item: Parsed | InputError, *, can_wait: bool) -> None:
        try:
            if isinstance(item, InputError):
                raise item
            job.outcomes += self._land(item)
        except NoWomenError as error:
            if can_wait and isinstance(item, Parsed):
                job.waiting.append(item)
                return
            job.is_final = False  # Its women may come later.
            job.outcomes.append(Outcome("skipped", str(error)))
        except OtherFileError as error:
            job.outcomes.append(Outcome("skipped", str(error)))
        except InputError as error:
            job.outcomes.append(Outcome("failed", str(error)))

    def _land(self, parsed: Parsed) -> list[Outcome]:
        land = tables.land if parsed.kind == "summary" else recodes.land
        outcomes = land(self.connection, parsed, self.options, self._landed)
        for outcome in outcomes:
            self._landed.update((survey_id, parsed.kind) for survey_id in outcome.survey_ids)
            if outcome.status == "loaded":
                self.say(f"Loaded {outcome.message}")
            for note in outcome.notes:
                self.say(f"Note: {note}")
        return outcomes
