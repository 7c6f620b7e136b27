"""Loads a list of files. One that is refused does not stop the others."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

from dhs_ingest.errors import InputError, OtherFileError, is_disk_full
from dhs_ingest.files import archives
from dhs_ingest.files.finding import Source, printable
from dhs_ingest.loading import (
    mapped,
    module_files,
    module_groups,
    places,
    recodes,
    seen_files,
    tables,
)
from dhs_ingest.loading.companions import NoWomenError
from dhs_ingest.loading.mapped_files import Part, Picker
from dhs_ingest.loading.parsing import Parsed, join, parse
from dhs_ingest.options import Options, Outcome
from dhs_ingest.store import surveys
from dhs_ingest.store.schema import MODULE

_Item = Parsed | Part | InputError
_LARGE_BYTES = 200 * 10**6


@dataclass
class _Job:
    """One source on its way: what became of its files, and those that wait for their women."""

    source: Source
    signature: str = ""
    outcomes: list[Outcome] = field(default_factory=list)
    waiting: list[Parsed] = field(default_factory=list)
    parts: list[Part] = field(default_factory=list)
    modules: list[Parsed] = field(default_factory=list)
    is_final: bool = True


@dataclass
class Loader:
    """Loads into one warehouse, unzips into `scratch`, and reports progress to `say`."""

    connection: surveys.Connection
    options: Options
    scratch: Path
    say: Callable[[str], None]
    _landed: set[tuple[str, str]] = field(default_factory=set)

    @cached_property
    def _picker(self) -> Picker:
        return Picker(self.options)

    def load(self, sources: Sequence[Source]) -> list[Outcome]:
        """Load every source, and say what became of each file."""
        jobs = [_Job(source) for source in self._picker.chosen(sources)]
        self.connection.begin()  # One commit for all files is several times quicker than one each.
        for job in jobs:
            for item in self._parse(job):
                self._take(job, item, can_wait=True)
        self._land_modules(jobs)
        for job in jobs:
            while job.waiting:
                self._take(job, job.waiting.pop(0), can_wait=False)
        self._land_mapped(jobs)
        for job in jobs:
            if job.source.is_explicit and all(o.status == "skipped" for o in job.outcomes):
                job.outcomes = [replace(outcome, status="failed") for outcome in job.outcomes]
            elif job.is_final:
                seen_files.remember(self.connection, job.source.key, job.signature, job.outcomes)
        self.connection.commit()
        return [outcome for job in jobs for outcome in job.outcomes]

    def _parse(self, job: _Job) -> Iterator[_Item]:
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

    def _parse_file(self, file: archives.DataFile, source: Source) -> Sequence[_Item]:
        if (size := file.path.stat().st_size) > _LARGE_BYTES:
            self.say(f"Reading {file.name} ({size / 1e9:.1f} GB) ...")
        try:
            part = self._picker.part(file, source)
            return [part] if part else parse(file, source, self.options)
        except InputError as error:
            return [error]

    def _take(self, job: _Job, item: _Item, *, can_wait: bool) -> None:
        try:
            if isinstance(item, InputError):
                raise item
            if isinstance(item, Part):
                job.parts.append(item)
            elif item.kind == MODULE:
                job.modules.append(item)
            else:
                job.outcomes += self._land(item)
        except NoWomenError as error:
            if can_wait and isinstance(item, Parsed):
                job.waiting.append(item)
                return
            job.is_final = False  # Its women may come later.
            job.outcomes.append(Outcome("skipped", str(error)))
        except OtherFileError as error:
            job.is_final &= not self.options.mapping  # Without the mapping, it may be a recode.
            job.outcomes.append(Outcome("skipped", str(error)))
        except InputError as error:
            job.outcomes.append(Outcome("failed", str(error)))

    def _land(self, parsed: Parsed) -> list[Outcome]:
        land = {"summary": tables.land, "places": places.land}.get(parsed.kind, recodes.land)
        outcomes = land(self.connection, parsed, self.options, self._landed)
        for outcome in outcomes:
            self._landed.update((survey_id, parsed.kind) for survey_id in outcome.survey_ids)
            outcome.tell(self.say)
        return outcomes

    def _land_modules(self, jobs: list[_Job]) -> None:
        """The modules of a recode are loaded together, with any that were loaded before."""
        given = [module for job in jobs for module in job.modules]
        earlier = module_files.recalled(self.connection, given, self.options, self.scratch)
        groups, orphans = module_groups.grouped(given, earlier, self.options)
        outcomes = {id(module): [outcome] for module, outcome in orphans}
        for group in groups:
            whole = _Job(group[0].source)
            try:
                for survey in join(group, self.options):
                    self._take(whole, survey, can_wait=False)
            except InputError as error:
                self._take(whole, error, can_wait=False)
            outcomes |= dict.fromkeys(map(id, group), whole.outcomes)
        for job in jobs:
            for module in job.modules:
                job.outcomes += outcomes[id(module)]
                job.is_final &= all(one.is_in_warehouse for one in outcomes[id(module)])

    def _land_mapped(self, jobs: list[_Job]) -> None:
        """The files of a mapped survey are loaded together, and share its outcome."""
        places: dict[str, list[_Job]] = {}
        for job in (job for job in jobs if job.parts):
            places.setdefault(self._picker.place_of(job.source), []).append(job)
        is_refused = any(one.status == "failed" for job in jobs for one in job.outcomes)
        if self.options.mapping and not (places or is_refused):
            raise self._picker.no_women()
        for own in places.values():
            try:
                outcome = self._land_parts([part for job in own for part in job.parts])
            except OtherFileError as error:
                outcome = Outcome("skipped", str(error))
            except InputError as error:
                outcome = Outcome("failed", str(error))
            for job in own:
                job.outcomes.append(outcome)
                job.is_final &= outcome.is_in_warehouse

    def _land_parts(self, parts: list[Part]) -> Outcome:
        mapping, found = self._picker.survey(parts)
        if (self.options.survey_id, "women") in self._landed:
            raise InputError(
                f"{found['women'].source.path} is a second survey, and --survey-id names one. "
                "Give one survey at a time."
            )
        outcome = mapped.land(self.connection, mapping, found, self.options)
        self._landed.update((survey_id, "women") for survey_id in outcome.survey_ids)
        outcome.tell(self.say)
        return outcome
