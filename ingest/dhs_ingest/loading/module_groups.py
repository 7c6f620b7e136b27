"""Which modules belong to one survey. Only the first says which it is, so folders and keys decide."""

import re
from collections.abc import Sequence
from pathlib import PurePath

from dhs_ingest.errors import InputError, OtherFileError
from dhs_ingest.files.finding import Source, load_order
from dhs_ingest.loading.parsing import Parsed
from dhs_ingest.options import Options, Outcome
from dhs_ingest.sources.dhs import modules, recodes
from dhs_ingest.sources.joining import SLIPS
from dhs_ingest.text import fold

_MODULE_FOLDER = re.compile(r"[0-9]*modul[oe]?[0-9]+")  # As a zip such as 323-Modulo66 unpacks.
_HINT = (
    "If it is one module of a recode, put it in one folder with the others, the one with the "
    "weights (v005) among them, and give that folder."
)

Group = list[Parsed]


def place(source: Source, inside: Sequence[str] = ()) -> tuple[str, ...]:
    """A file's folder, not counting zips, or the folders of single modules."""
    folders = (*source.path.parent.resolve().parts, *inside)
    return tuple(name for name in folders if not _MODULE_FOLDER.fullmatch(fold(name)))


def grouped(
    given: Sequence[Parsed], earlier: Sequence[Group], options: Options
) -> tuple[list[Group], list[tuple[Parsed, Outcome]]]:
    """Each survey's modules, the first one first; and what became of those that have no survey.

    `earlier` has the modules of loaded surveys, which the given ones may complete.
    """
    groups = [list(group) for group in earlier]
    placed = {id(module) for group in groups for module in group}
    orphans = []
    for module in sorted(given, key=_first_modules_first):
        if id(module) in placed:
            continue
        near = _near(module, groups, options)
        if modules.is_first(module.dataset):
            near = [group for group in near if _are_same_women(module, group[0])]
            if not near:
                groups.append([module])
                continue
        fitting = _best(module, near)
        if len(fitting) == 1:
            if options.replace:
                fitting[0][1:] = [
                    one
                    for one in fitting[0][1:]
                    if id(one) not in placed or not _covers(module, one)
                ]
            fitting[0].append(module)
        else:
            orphans.append((module, _unplaced(module, fitting)))
    new = set(map(id, given))
    groups = [group for group in groups if new.intersection(map(id, group))]
    orphans += [(group[0], _unplaced(group[0], [])) for group in groups if len(group) == 1]
    return [group for group in groups if len(group) > 1], orphans


def _first_modules_first(module: Parsed) -> tuple[object, ...]:
    return not modules.is_first(module.dataset), load_order(PurePath(module.file_name))


def _near(module: Parsed, groups: list[Group], options: Options) -> list[Group]:
    """The surveys of its zip, or else of its folder, or else those that were named with it."""
    own = place(module.source, module.inside)
    beside = [g for g in groups if any(place(one.source, one.inside) == own for one in g)]
    named = [
        group
        for group in groups
        if options.survey_id or (module.source.is_explicit and group[0].source.is_explicit)
    ]
    return [group for group in beside if group[0].source == module.source] or beside or named


def _best(module: Parsed, groups: list[Group]) -> list[Group]:
    """The surveys whose keys fit a module's best."""
    if len(groups) == 1 and modules.has_data(module.dataset):
        return groups  # The join tells what is wrong with it.
    keys = modules.keyed(module.dataset).keys
    fits = [(modules.keyed(group[0].dataset).rows_of(keys) >= 0).sum() for group in groups]
    least = max(fits, default=0) - SLIPS * len(keys)
    if not modules.has_data(module.dataset):  # Nothing is lost if it is left out.
        least = max(least, (1 - SLIPS) * len(keys), 1)
    return [group for group, fit in zip(groups, fits, strict=True) if fit >= least]


def _are_same_women(one: Parsed, other: Parsed) -> bool:
    """Whether two first modules are one, as in two formats."""
    first, second = (
        sorted(
            zip(*(map(str, m.dataset.table[n].to_pylist()) for n in ("v008", "v011")), strict=True)
        )
        for m in (one, other)
    )
    return first == second


def _covers(one: Parsed, other: Parsed) -> bool:
    names = other.dataset.table.column_names
    return modules.has_data(other.dataset) and all(map(one.dataset.has, names))


def _unplaced(module: Parsed, fitting: list[Group]) -> Outcome:
    """Why a file is not loaded: it fits several surveys, or it is no recode by itself."""
    dataset = module.dataset
    if fitting:
        return Outcome(
            "failed" if modules.has_data(dataset) else "skipped",
            f"{dataset.name} fits {' and '.join(group[0].dataset.name for group in fitting)} "
            "alike, since keys repeat between surveys. Keep each survey in its own folder.",
        )
    try:
        recodes.check(dataset, recodes.kind_of(dataset, module.file_name))
    except OtherFileError as error:
        return Outcome("skipped", f"{error} {_HINT}")
    except InputError as error:
        return Outcome("failed", f"{error} {_HINT}")
    return Outcome("skipped", f"{dataset.name} is no women's recode. {_HINT}")
