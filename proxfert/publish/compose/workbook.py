"""A workbook: every table in full, for every method, dimension and scheme; and the methods as its notes."""

from collections import defaultdict

from proxfert.publish import record
from proxfert.publish.compose import tables
from proxfert.publish.compose.methods import Methods
from proxfert.publish.compose.notes import Style
from proxfert.publish.document import Block, Document, Table, Text
from proxfert.publish.exhibits import lists, women
from proxfert.publish.shared import Shared
from proxfert.publish.voice import Voice


def compose(shared: Shared, say: Voice) -> Document:
    """A table has one scheme, and a method only its own figures."""
    choice = shared.choice
    style = Style(choice.keeps_small_cells, False, choice.shows_intervals, is_spread=True)
    made: list[Block] = []
    topics, schemes = set[str](), dict[str, None]()
    in_full = [women.EVERY_METHOD if one is women.METHOD_MIX else one for one in lists.TABLES]
    for table in lists.chosen([*in_full, women.INDICATORS], choice):
        by_scheme = defaultdict(list)
        for row in table.rows(shared):
            if row["method"] == row["shown_under"]:
                by_scheme[row["scheme"]].append(row)
        if table.mart == "conclusions" and choice.scheme == "bongaarts_potter":
            continue
        for scheme, rows in sorted(by_scheme.items(), reverse=True):
            if isinstance(one := tables.tabulate(table, rows, say, style), Table):
                made.append(one)
                topics.update(table.topics)
                schemes.update({scheme: None} if scheme else {})
    results = {
        (r["survey_id"], r["method"])
        for r in shared.rows("select distinct survey_id, method from indices")
    }
    methods, references = Methods(shared, say).describe(
        results, say.dimensions(), topics, [*schemes] or ["log_mean"]
    )
    made += [Text("heading", say("heading.methods")), *methods]
    made += [Text("heading", say("heading.references")), *references]
    made.append(Text("heading", say("heading.record")))
    made += [Text("small", line) for line in record.lines(record.entries(shared), say.words)]
    return Document(say.words.language, made, {k: say(f"label.{k}") for k in ("table", "notes")})
