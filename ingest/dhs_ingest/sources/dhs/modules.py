"""A recode that is published in modules, as Peru's is, made whole again.

One module, the first, has the weights and dates. The others have a row for each woman, or are
long: a row for each of her births, or for each column of her calendar.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dhs_ingest.formats.dataset import Dataset, Note
from dhs_ingest.sources.dhs import codes, variables
from dhs_ingest.sources.dhs.variables import canonical
from dhs_ingest.sources.dhs.words import OWN_CATEGORIES
from dhs_ingest.sources.joining import SLIPS, Join, Keyed, taken

_OF_FIRST = frozenset({"v005", "v008", "v011"})
_YEAR = "id1"  # Peru's later modules each have it.
_IDENTIFYING = frozenset({"caseid", "v000", "v001", "v002", "v003", _YEAR})
# The column that numbers a woman's rows in a long module, and the date by which they are ordered.
_INDEXES = {"bidx": "b3_01", "pidx": "p3_01", "midx": None, "vcol": None}
_MOST_ENTRIES = 20
_NEEDED = {
    "b3_01": ("births (B3)", "REC21", "no TFR, and no Cm, Ci or Ca"),
    "v312": ("contraception (V312)", "RE223132", "no Cc"),
    "v405": ("amenorrhea and abstinence (V405)", "REC42", "no Ci from insusceptibility"),
    "v502": ("marriage (V502)", "RE516171", "no Cm or Cc"),
    "m4_1": ("breastfeeding (M4)", "REC41", "no Ci from breastfeeding"),
}
_SMALLEST_CLUSTER = 10
_RECENT_MONTHS = 12


def columns(wanted: Iterable[str]) -> frozenset[str]:
    """What to read besides, in case a file is a module: a long one has b3 for b3_01."""
    stems = (match[1] for name in wanted if (match := re.fullmatch(r"(.+)_[0-9]+", name)))
    return frozenset([*stems, *_INDEXES, _YEAR])


def is_module(dataset: Dataset) -> bool:
    """Whether a file has women's ids, and is no whole recode of any kind."""
    header = set(map(canonical, dataset.header))
    if "caseid" not in header or header & {"mv005", "hv005"}:
        return False
    return "v005" not in header or not header & {"b3_01", "b3", *_INDEXES}


def is_first(dataset: Dataset) -> bool:
    """Whether a module is the one with the weights and dates."""
    return all(map(dataset.has, _OF_FIRST))


def coded(dataset: Dataset, wanted: Sequence[str], texts: frozenset[str]) -> Dataset:
    """A module's values as codes. A long one's columns take the names of their first entries."""
    if not (index := _index_of(dataset)):
        return codes.to_codes(dataset, [*wanted, _YEAR], texts)
    stems = columns(wanted) - {*_INDEXES, _YEAR}
    names = {n: canonical(f"{n}_1") if n in stems else n for n in dataset.table.column_names}
    renamed = replace(
        dataset,
        table=dataset.table.rename_columns(names),
        labels={names.get(name, name): own for name, own in dataset.labels.items()},
    )
    own = [names[name] for name in sorted(stems & names.keys())]
    texts |= {canonical(re.sub("[0-9]+$", "1", name)) for name in texts if "_" in name}
    return codes.to_codes(renamed, ["caseid", _YEAR, index, *own], texts)


def keyed(dataset: Dataset) -> Keyed:
    """A module with its ids in one spelling, whatever became of their blanks and zeros."""
    if not dataset.has("caseid"):
        return Keyed(dataset, pa.nulls(dataset.table.num_rows, pa.string()))
    ids = pc.utf8_trim_whitespace(dataset.table["caseid"].combine_chunks())
    spaced = pc.replace_substring_regex(ids, r"[\s\p{Z}]+", " ")
    return Keyed(dataset, pc.replace_substring_regex(spaced, r"\b0+(\d)", r"\1"))


def has_data(dataset: Dataset) -> bool:
    """Whether a module has any variable that is read, beyond those that say whose row it is."""
    return bool(set(dataset.table.column_names) - _IDENTIFYING - _INDEXES.keys())


def joined(modules: Sequence[Dataset], wanted: Sequence[str]) -> tuple[Dataset, list[bool]]:
    """The recode, from its first module and the others; and whether each added a variable."""
    whole, women = modules[0], keyed(modules[0])
    is_interviewed = (whole.numbers("v005") > 0) & ~np.isnan(whole.numbers("v011"))
    joins: dict[str, Join] = {}
    notes, is_used = list(whole.notes), [True]
    for module in modules[1:]:
        new = []
        if has_data(module):
            join = Join(women, keyed(module), notes)
            notes += module.notes
            wide = _widened(join, is_interviewed, {*wanted, _YEAR})
            _check_agreement(join, whole, wide, joins)
            new = [name for name in wide.table.column_names if not whole.has(name)]
            joins |= dict.fromkeys(new, join)
            whole = replace(
                whole,
                table=pa.table(
                    {n: t[n] for t in (wide.table, whole.table) for n in t.column_names}
                ),
                labels=whole.labels | {n: wide.labels[n] for n in new if n in wide.labels},
            )
        is_used.append(bool(set(new) - _IDENTIFYING))
    _check_births(whole.keeping(is_interviewed), joins)
    name = f"{whole.name} and its modules"
    return replace(whole, name=name, notes=(*notes, *_missing(whole))), is_used


def _index_of(dataset: Dataset) -> str | None:
    return next(filter(dataset.has, _INDEXES), None)


def _widened(join: Join, is_interviewed: np.ndarray, wanted: set[str]) -> Dataset:
    """A module with one row for each woman, in her order."""
    module = join.other.dataset
    if not (index := _index_of(module)):
        # A module of the country's own questions may be for a subsample.
        is_standard = any(map(module.has, set(variables.WOMEN) - _IDENTIFYING))
        return replace(module, table=join.one_row_each(is_interviewed & is_standard))
    numbers = module.table[index].combine_chunks().cast(pa.string())
    join.refuse_repeats(Keyed(module, pc.binary_join_element_wise(join.other.keys, numbers, ", ")))
    owners = join.owners()
    entries = _entries(module, index, owners)
    stems = set(module.table.column_names) - {"caseid", index}
    table, labels = {}, {}
    for entry in range(1, _MOST_ENTRIES + 1):
        rows = np.full(len(is_interviewed), -1)
        own = np.flatnonzero((entries == entry) & (owners >= 0))
        rows[owners[own]] = own
        for first in sorted(stems if entry == 1 else stems - {_YEAR}):
            name = canonical(re.sub("_0?1$", f"_{entry}", first))
            if name in wanted and (values := taken(module.table[first], rows)).null_count < len(
                rows
            ):
                table[name], labels[name] = values, module.labels.get(first, {})
    return replace(module, table=pa.table(table), labels=labels)


def _entries(module: Dataset, index: str, owners: np.ndarray) -> np.ndarray:
    """Each row's place among its woman's. A history runs from the latest, however it is numbered."""
    numbers = module.numbers(index)
    if not ((date := _INDEXES[index]) and module.has(date)):
        return numbers
    order = np.lexsort((numbers, -module.numbers(date), owners))
    entries = np.empty(len(order))
    entries[order] = 1 + np.arange(len(order)) - np.searchsorted(owners[order], owners[order])
    return entries


def _check_agreement(join: Join, whole: Dataset, wide: Dataset, joins: dict[str, Join]) -> None:
    """A variable that two modules have must be the same in both."""
    compared = set(wide.table.column_names) - OWN_CATEGORIES - variables.WEIGHTS - {"caseid"}
    for name in sorted(filter(whole.has, compared)):
        differing = pc.sum(pc.not_equal(whole.table[name], wide.table[name]), min_count=0).as_py()
        if differing > (0 if name in joins else SLIPS * whole.table.num_rows):
            holder = joins[name].other.dataset if name in joins else whole
            raise join.refusal(f"its {name} differs from {holder.name}'s for {differing:,} women")


def _check_births(women: Dataset, joins: dict[str, Join]) -> None:
    """Keys repeat between years, and a cut file's keys all fit. So hold the births to the women."""
    if "b3_01" not in joins:
        return
    join, ago = joins["b3_01"], women.numbers("v008") - women.numbers("b3_01")
    is_mother = ~np.isnan(ago)
    if (ago < -1).sum() > SLIPS * is_mother.sum():
        raise join.refusal(f"{(ago < -1).sum():,} women have births after their interview")
    if is_mother.sum() > 1 / SLIPS and not (ago < _RECENT_MONTHS).any():
        raise join.refusal("no birth is from the year before the interview")
    if women.has("v201"):
        listed = sum(~np.isnan(women.numbers(n)) for n in variables.history("b3") if women.has(n))
        born = women.numbers("v201")
        is_odd = (born <= _MOST_ENTRIES) & (listed != born)
        counted = joins["v201"].other.dataset.name if "v201" in joins else women.name
        join.allow(is_odd, f"women have other births than v201 counts in {counted}")
    elif women.has("v001"):
        _, cluster, sizes = np.unique(
            women.numbers("v001"), return_inverse=True, return_counts=True
        )
        is_bare = (np.bincount(cluster, is_mother) == 0) & (sizes >= _SMALLEST_CLUSTER)
        if is_bare[cluster].mean() > SLIPS:
            raise join.refusal(f"{is_bare.sum():,} whole clusters have no birth")
    if "m4_1" in joins and not women.has("m80_1"):
        is_odd = ~np.isnan(women.numbers("m4_1")) & ~is_mother
        joins["m4_1"].allow(is_odd, f"women have a row, and no birth in {join.other.dataset.name}")


def _missing(whole: Dataset) -> Iterator[Note]:
    for name, (topic, module, loss) in _NEEDED.items():
        if not (whole.has(name) or (name == "v502" and whole.has("v501"))):
            detail = (
                f"{whole.name} came without the module on {topic}, which Peru's ENDES calls "
                f"{module}. So there is {loss}. Put it in the same folder, and build again."
            )
            yield Note("missing_module", detail, "warning")
