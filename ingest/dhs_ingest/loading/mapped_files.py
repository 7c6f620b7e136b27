"""Picks out the files of mapped surveys: those that --mapping names, or else those of MICS."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import PurePath

from dhs_ingest import formats
from dhs_ingest.errors import InputError, OtherFileError, nearest
from dhs_ingest.files.archives import DataFile
from dhs_ingest.files.finding import Source, is_hidden, load_order, printable, sha256
from dhs_ingest.files.names import READERS, suffix_of, unpacked
from dhs_ingest.formats.dataset import Dataset, Request
from dhs_ingest.options import Options
from dhs_ingest.sources.dhs.variables import canonical
from dhs_ingest.sources.mapped import files, reading
from dhs_ingest.sources.mapped.shape import Mapping, Section

_MICS_KEYS = {"hh1", "wm1"}


@dataclass(frozen=True)
class Part:
    """A women's file of a mapped survey, or its births file, read and hashed."""

    kind: str
    dataset: Dataset
    source: Source
    file_name: str
    sha256: str


@dataclass
class Picker:
    """Knows the files of the mapping in the options or, with none, of the shipped ones."""

    options: Options
    _offered: list[str] = field(default_factory=list)
    _unread: set[str] = field(default_factory=set)

    @cached_property
    def mappings(self) -> list[Mapping]:
        """The mappings that may apply."""
        keys = [self.options.mapping] if self.options.mapping else list(files.shipped())
        return [reading.read(key, self.options.choices) for key in keys]

    def chosen(self, sources: Sequence[Source]) -> list[Source]:
        """The sources to read. A mapped file brings its partner, and --mapping takes no others."""
        folders = {one.path.parent for one in sources if self._sections(one.path.name)}
        given = {source.key for source in sources}
        self._offered += [printable(source.path.name) for source in sources]
        partners = [
            Source(path, is_explicit=False)
            for folder in sorted(filter(lambda folder: folder.is_dir(), folders))
            for path in sorted(folder.iterdir(), key=load_order)
            if self._sections(path.name) and not is_hidden(path.name)
        ]
        own = [
            one
            for one in sources
            if one.is_explicit
            or not self.options.mapping
            or self._sections(one.path.name)
            or suffix_of(one.path.name) == ".zip"
        ]
        kinds = {(one.path.parent, kind) for one in own for kind in self._sections(one.path.name)}
        own += [
            one
            for one in partners
            if one.key not in given
            and not any((one.path.parent, kind) in kinds for kind in self._sections(one.path.name))
            and (self.options.mapping or suffix_of(one.path.name) == ".sav")
        ]
        if self.options.mapping and not own:
            raise self.no_women()
        return own

    def part(self, file: DataFile, source: Source) -> Part | None:
        """The file as a part of a mapped survey; None if it is to be read as any other."""
        self._offered.append(file.file_name)
        sections = self._sections(file.file_name)
        if not sections:
            if self.options.mapping:
                names = " and ".join(s.file.typed for s in self.mappings[0].sections().values())
                raise OtherFileError(
                    f"{file.name} is not a file of the mapping, which has {names}."
                )
            return None
        if len(sections) > 1:
            place = [*sections.values()][-1][0].place
            raise InputError(f"{place}: {file.name} fits two names of files. Make them differ.")
        [(kind, own)] = sections.items()
        wanted = self.options.extras.union(*(section.wanted() for section in own))
        try:
            dataset = formats.read(Request(file.path, file.name, wanted, self.options.encoding))
        except OtherFileError as error:
            if not self.options.mapping:
                return None
            self._unread.add(self.place_of(source))
            raise InputError(
                f"{own[0].place}: {file.name} has no header with the mapping's columns, or no "
                "dictionary beside it. Check the names."
            ) from error
        except InputError:
            self._unread.add(self.place_of(source))
            raise
        if not (self.options.mapping or _MICS_KEYS.intersection(map(canonical, dataset.header))):
            return None
        return Part(kind, dataset, source, file.file_name, sha256(file.path))

    def place_of(self, source: Source) -> str:
        """What the parts of one survey share: their folder or zip, unless a mapping was given."""
        if self.options.mapping:
            return ""
        is_zip = suffix_of(source.path.name) == ".zip"
        return source.key if is_zip else str(source.path.parent.resolve())

    def survey(self, parts: Sequence[Part]) -> tuple[Mapping, dict[str, Part]]:
        """One file of each kind, and the mapping that fits them best."""
        if self.place_of(parts[0].source) in self._unread:
            raise InputError(
                f"{parts[0].dataset.name} is not loaded without its survey's other file."
            )
        found: dict[str, Part] = {}
        for part in sorted(parts, key=lambda part: load_order(PurePath(part.file_name))):
            first = found.setdefault(part.kind, part)
            if first.sha256 != part.sha256 and not _are_formats_of_one_file(first, part):
                raise InputError(
                    f"{first.dataset.name} and {part.dataset.name} are both files of "
                    f"{part.kind}. Give one survey at a time."
                )
        if "women" not in found:
            if self.options.mapping:
                raise self.no_women()
            raise OtherFileError(f"{parts[0].dataset.name} has MICS's births. Give it with wm.sav.")
        header = set(found["women"].dataset.table.column_names)
        mapping = max(self.mappings, key=lambda one: _fit(one.women, header))
        for kind, section in mapping.sections().items():
            if not (section.is_optional or kind in found):
                raise InputError(
                    f"{section.place}: no file '{section.file.typed}' was given with "
                    f"{found['women'].dataset.name}. Give both, or their folder."
                )
        return mapping, found

    def no_women(self) -> InputError:
        """The error for files among which the mapping's women's file is not."""
        women, names = self.mappings[0].women, set(self._offered)
        advice = nearest(women.file.typed, names) if 0 < len(names) < 50 else "Check the path."
        return InputError(f"{women.place}: no file '{women.file.typed}' was given. {advice}")

    def _sections(self, file_name: str) -> dict[str, list[Section]]:
        found: dict[str, list[Section]] = {}
        for mapping in self.mappings if suffix_of(file_name) in READERS else ():
            for kind, section in mapping.sections().items():
                if section.is_named(printable(file_name)):
                    found.setdefault(kind, []).append(section)
        return found


def _are_formats_of_one_file(one: Part, other: Part) -> bool:
    first, second = (unpacked(part.file_name.lower()) for part in (one, other))
    return first.stem == second.stem and first.suffix != second.suffix


def _fit(section: Section, header: set[str]) -> tuple[bool, int]:
    """Names change their meaning between rounds, so first see that the needed ones are there."""
    needed = (c for one in section.entries.values() if not one.is_optional for c in one.columns)
    has_needed = all(header.intersection(column.names) for column in needed)
    return has_needed, len(header & section.wanted())
