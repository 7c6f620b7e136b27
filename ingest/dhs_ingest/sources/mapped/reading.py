"""A mapping's YAML into its shape. A mistake is refused with its line and the nearest right name."""

import re
from collections.abc import Collection, Iterator
from dataclasses import replace
from pathlib import Path
from string import ascii_uppercase

from yaml import MappingNode, Node, ScalarNode, SequenceNode

from dhs_ingest import numerals, yaml_text
from dhs_ingest.errors import InputError, nearest
from dhs_ingest.options import Choices
from dhs_ingest.sources.dhs.variables import canonical
from dhs_ingest.sources.mapped import entries, files
from dhs_ingest.sources.mapped.shape import (
    Code,
    Column,
    Entry,
    Label,
    Mapping,
    Rule,
    Section,
    Tick,
    Words,
)
from dhs_ingest.text import tidy
from dhs_ingest.yaml_text import place

Fields = dict[str, Node]

_HISTORY = ("file", "optional", "months", *entries.BIRTHS)
_SECTIONS = {
    "survey": ("id", "country", "programme", "ages", "postpartum_months", "last_year"),
    "women": ("file", *entries.WOMEN),
    "births": _HISTORY,
    "pregnancies": _HISTORY,
}
_FIELDS_OF_KIND = {
    "key": ("column", "optional"),
    "weight": ("column",),
    "own": ("column", "optional"),
    "date": ("column", "year", "month", "codes", "optional"),
    "number": ("column", "codes", "labels", "optional"),
    "choice": ("column", "codes", "labels", "usual_labels", "otherwise", "optional"),
}
_FIELDS_OF_ENTRY = {"contraceptive": ("ticks",), "education": ("from_labels",)}
_UNWEIGHTED = "1"
_NEEDED_OF_WOMEN = ("weight", "interview_date", "birth_date")
_RANGE = re.compile(r"(-?[0-9]{1,9}) ?(?:[-\u2013]|to|\.\.) ?(-?[0-9]{1,9})")


def read(key: str, choices: Choices) -> Mapping:
    """The mapping with this key. `choices` has the categories and contraceptives of the seeds."""
    name, sections = _sections(key)
    if "births" in sections and "pregnancies" in sections:
        raise InputError(f"{name} has both births and pregnancies. Keep one of them.")
    survey, women = sections.get("survey", {}), sections.get("women", {})
    history = "pregnancies" if "pregnancies" in sections else "births"
    births = sections.get(history, {})
    _require(name, "survey", survey, ["ages"])
    has_own_file = bool(births.keys() & {"file", "id"})
    is_joined = has_own_file or ("file" in women and len(_listed(women["file"])) > 1)
    _require(name, "women", women, ["file", *_NEEDED_OF_WOMEN, *["id"] * is_joined])
    if births:
        needed = [*["file", "id"] * has_own_file, "date", *["outcome"] * (history != "births")]
        _require(name, history, births, needed)
    if women["weight"].value == _UNWEIGHTED:
        del women["weight"]
    months = _whole(survey, "postpartum_months", 6, 36) or 36
    if months % 2:
        raise InputError(f"{place(survey['postpartum_months'])}: give an even number of months.")
    own = [
        _section(women | {"file": one}, entries.WOMEN, choices) for one in _listed(women["file"])
    ]
    if births and not has_own_file:
        wide = _wide_section(births | {"file": _listed(women["file"])[0]}, choices)
        own = [replace(one, births=wide) for one in own]
    mapping = Mapping(
        key=key,
        sha256=files.sha256(key) or "",
        women=own[0],
        further_women=tuple(own[1:]),
        births=_section(births, entries.BIRTHS, choices) if has_own_file else None,
        ages=_ages(survey["ages"]),
        ages_place=place(survey["ages"]),
        survey_id=_text(survey["id"]) if "id" in survey else None,
        country=_text(survey["country"]) if "country" in survey else None,
        programme=_text(survey["programme"]) if "programme" in survey else None,
        last_year=_whole(survey, "last_year", 1900, 2200),
        postpartum_months=months,
        history_months=_whole(births, "months", 1, 600),
    )
    ids = [section.entries["id"] for section in mapping.sections().values() if has_own_file]
    if len({len(entry.columns) for entry in ids}) > 1:
        raise InputError(f"{ids[-1].place}: id must have as many columns as the women's id.")
    return mapping


def _sections(key: str) -> tuple[str, dict[str, Fields]]:
    """The file's name and sections, over those of its base. An empty value takes an entry away."""
    if key in files.shipped():
        root = yaml_text.compose_ours(files.path_of(key), name := f"the shipped mapping {key}")
    else:
        root = yaml_text.compose(files.path_of(key), name := Path(key).name, "--mapping")
    if not isinstance(root, MappingNode):
        raise InputError(f"{name} must have the sections survey and women. See docs/mappings.md.")
    own = _fields(root, ("based_on", "renamed", *_SECTIONS))
    sections = {}
    if base := own.pop("based_on", None):
        sections = _sections(_choice(base, files.shipped()))[1]
    if renamed := own.pop("renamed", None):
        _rename(sections, renamed)
    for title, node in own.items():
        given = sections.pop(title, {}) | _fields(node, _SECTIONS[title]) if node.value else {}
        sections[title] = {field: value for field, value in given.items() if value.value}
    return name, {title: fields for title, fields in sections.items() if fields}


def _rename(sections: dict[str, Fields], renamed: Node) -> None:
    """Give columns of the base other names, wherever they stand."""
    nodes = [node for fields in sections.values() for node in fields.values()]
    for node in nodes:
        if isinstance(node, MappingNode):
            nodes += [part for pair in node.value for part in pair]
        elif isinstance(node, SequenceNode):
            nodes += node.value
    columns = [node for node in nodes if isinstance(node, ScalarNode)]
    known = {name.strip() for node in columns for name in node.value.split("|")}
    new = {_choice(old, set(map(str.lower, known))): _text(to) for old, to in _pairs(renamed)}
    for node in {id(node): node for node in columns}.values():
        names = node.value.split("|")
        if names[0].strip().lower() in new:
            names = names[:1]  # The rest are other spellings of the old name.
        node.value = "|".join(new.get(name.strip().lower(), name) for name in names)


def _require(name: str, title: str, fields: Fields, needed: list[str]) -> None:
    if absent := [field for field in needed if field not in fields]:
        where = place(next(iter(fields.values()))) if fields else name
        raise InputError(f"{where}: the section {title} needs {', '.join(absent)}. Add that.")


def _wide_section(fields: Fields, choices: Choices) -> Section:
    """Births in the women's file. Each entry lists a column for each birth."""
    section = _section(fields, entries.BIRTHS, choices, is_wide=True)
    births = len(section.entries["date"].columns)
    for entry in section.entries.values():
        if len(entry.columns) != births or births == 1:
            raise InputError(
                f"{entry.place}: with no file of their own, {entry.name} must list one column for "
                "each birth, as in [b1, b2, b3]. Otherwise add file and id."
            )
    return section


def _section(
    fields: Fields, kinds: dict[str, entries.Kind], choices: Choices, *, is_wide: bool = False
) -> Section:
    made = {}
    for name in filter(fields.__contains__, kinds):
        kind = replace(kinds[name], words=kinds[name].words or choices.get(name, ()))
        made[name] = _entry(name, kind, fields[name], is_wide=is_wide)
    return Section(
        Words(_text(fields["file"])), place(fields["file"]), made, _is_yes(fields, "optional")
    )


def _entry(name: str, kind: entries.Kind, node: Node, *, is_wide: bool) -> Entry:
    allowed = (*_FIELDS_OF_KIND[kind.name], *_FIELDS_OF_ENTRY.get(name, ()))
    if name in (*_NEEDED_OF_WOMEN, "id", "date", "outcome", "interviewed"):
        allowed = tuple(field for field in allowed if field != "optional")
    fields = _fields(node, allowed) if isinstance(node, MappingNode) else {"column": node}
    if fields.keys() & {"column", "year", "month"} not in ({"column"}, {"year", "month"}):
        either = "column, or year and month" if kind.name == "date" else "column"
        raise InputError(f"{place(node)}: {name} needs {either}. Add that.")
    columns = tuple(map(_column, _listed(fields.get("column") or fields["year"])))
    if len(columns) > 1 and not (is_wide or kind.name == "key" or name == "first_marriage_date"):
        raise InputError(f"{place(node)}: {name} takes one column. For either of two, write a|b.")
    months = tuple(map(_column, _listed(fields["month"]))) if "month" in fields else ()
    if len(months) not in (0, len(columns)):
        raise InputError(f"{place(node)}: {name} needs a month for each year. List as many.")
    values = (*kind.words, entries.UNKNOWN)
    codes = _pairs(fields["codes"]) if "codes" in fields else []
    if kind.name == "choice" and not (codes or _is_yes(fields, "from_labels")):
        raise InputError(
            f"{place(node)}: {name} needs codes, as in {{column: {columns[0].typed}, "
            f"codes: {{{values[0]}: 1, {values[1]}: [2, 3]}}}}."
        )
    return Entry(
        name,
        kind,
        place(node),
        columns,
        months=months,
        rules=tuple(
            _rule(_choice(key, values), one, columns[0])
            for key, listed in codes
            for one in _listed(listed)
        ),
        labels=tuple(_labels(fields["labels"], columns[0])) if "labels" in fields else (),
        otherwise=_choice(fields["otherwise"], values) if "otherwise" in fields else None,
        is_optional=_is_yes(fields, "optional"),
        usual_labels=tuple(
            Label(columns[0], _numeral(key), Words(_text(words)), place(key))
            for key, words in (_pairs(fields["usual_labels"]) if "usual_labels" in fields else ())
        ),
        ticks=tuple(_ticks(fields["ticks"], kind.words)) if "ticks" in fields else (),
        is_from_labels=_is_yes(fields, "from_labels"),
    )


def _ticks(node: Node, methods: Collection[str]) -> Iterator[Tick]:
    """A `?` in a column's name stands for each letter that is not listed above it."""
    listed: set[str] = set()
    for key, method in _pairs(node):
        for text in dict.fromkeys(_text(key).replace("?", letter) for letter in ascii_uppercase):
            names = tuple(map(canonical, text.split("|")))
            if listed.isdisjoint(names):
                listed.update(names)
                yield Tick(
                    Column(names, text, place(key)), _choice(method, set(methods) - {"none"})
                )


def _numeral(node: Node) -> str:
    if not re.fullmatch("[0-9]{1,9}", _text(node)):
        raise InputError(f"{place(node)}: a code must stand here, as in `1: yes*`.")
    return str(int(_text(node)))


def _rule(value: str, node: Node, own: Column) -> Rule:
    if not isinstance(node, MappingNode):
        return Rule(value, ((own, (_code(node),)),))
    tests = ((_column(key), tuple(map(_code, _listed(codes)))) for key, codes in _pairs(node))
    return Rule(value, tuple(tests))


def _labels(node: Node, column: Column) -> list[Label]:
    found = []
    for key, value in _pairs(node):
        if isinstance(value, MappingNode):
            found += _labels(value, _column(key))
        else:
            found.append(Label(column, _text(key), Words(_text(value)), place(key)))
    return found


def _code(node: Node) -> Code:
    text = _text(node)
    if (number := numerals.parse(text)) is not None and "," not in text:
        return number, number
    if span := _RANGE.fullmatch(text):
        if int(span[1]) <= int(span[2]):
            return int(span[1]), int(span[2])
        raise InputError(f"{place(node)}: {text} runs backwards. Write {span[2]}-{span[1]}.")
    if re.fullmatch(r"[-0-9 ]*[0-9][,; ][-0-9,; ]*", text):
        raise InputError(f"{place(node)}: put several codes in brackets, as in [1, 2].")
    return None if text.lower() == "blank" else Words(text)


def _ages(node: Node) -> tuple[int, int]:
    span = _RANGE.fullmatch("-".join(map(_text, _listed(node))))
    if not (span and 0 <= int(span[1]) < int(span[2]) <= 99):
        raise InputError(f"{place(node)}: give the ages that were sampled, as in 15-49.")
    return int(span[1]), int(span[2])


def _whole(fields: Fields, name: str, lowest: int, highest: int) -> int | None:
    if name not in fields:
        return None
    number = numerals.parse(_text(fields[name]))
    if number is None or number not in range(lowest, highest + 1):
        raise InputError(f"{place(fields[name])}: give a whole number from {lowest} to {highest}.")
    return int(number)


def _is_yes(fields: Fields, name: str) -> bool:
    return name in fields and _choice(fields[name], ("yes", "no")) == "yes"


def _column(node: Node) -> Column:
    return Column(tuple(map(canonical, _text(node).split("|"))), _text(node), place(node))


def _fields(node: Node, allowed: Collection[str]) -> Fields:
    return {_choice(key, allowed): value for key, value in _pairs(node)}


def _pairs(node: Node) -> list[tuple[Node, Node]]:
    if not (isinstance(node, MappingNode) and node.value):
        raise InputError(f"{place(node)}: `name: value` must stand here. Check the indents.")
    return list(yaml_text.pairs(node).values())


def _choice(node: Node, choices: Collection[str]) -> str:
    text = _text(node)
    word = {"true": "yes", "false": "no"}.get(text.lower(), text.lower())
    if word not in choices:
        raise InputError(f"{place(node)}: '{text}' is not known here. {nearest(text, choices)}")
    return word


def _listed(node: Node) -> list[Node]:
    return list(node.value) if isinstance(node, SequenceNode) and node.value else [node]


def _text(node: Node) -> str:
    if not (isinstance(node, ScalarNode) and tidy(node.value)):
        raise InputError(f"{place(node)}: one name, code or label must stand here. Add it.")
    return tidy(node.value)
