"""What a referee needs to repeat the work: formulas, constants, rates and the definitions of subgroups."""

from collections.abc import Iterator, Mapping, Sequence

from duckdb import DuckDBPyConnection

from proxfert.publish import glossary, methods_text, selection
from proxfert.publish.methods_text import Options

_FORMULAS = {
    "bongaarts_1978": "Cc = 1 - 1.08 u e, where u is prevalence and e the users' mean effectiveness; "
    "Ca = TFR / (TFR + 0.4 (1 + u) TAR)",
    "bongaarts_2015": "Cc(a) = 1 - r(a) u(a) e(a), and at least 0.1, where u is prevalence and e the users' mean "
    "effectiveness at age a; Cm = Σ f(a) / Σ (f(a) / the exposed share); Ca = TFR / (TFR + 14 TAR / (18.5 + i))",
    "stover_1998": "Cc = 1 - u e, where u is prevalence and e the users' mean effectiveness; "
    "Ca = TFR / (TFR + 0.4 (1 + u e) TAR)",
}
_FROM_BREASTFEEDING = "From B months of breastfeeding, i = 1.753 exp(0.1396 B - 0.001872 B²)."
_WESTOFF = (
    "Westoff's TAR is 2.94 - 0.033 MOD - 0.252 TFR + 0.091 EDU, where MOD is the percent of exposed "
    "women who use a modern method, and EDU the mean years of school."
)
_DIMENSIONS = {
    "residence": "Residence is urban or rural, as each survey defines it.",
    "region": "Regions are each survey's own, and are matched between surveys by name.",
    "education": "Education is the highest level attended, with secondary and higher together.",
    "wealth_quintile": "Wealth quintiles are those of each survey's own wealth index.",
    "asset_tercile": "Asset terciles are weighted thirds of households, "
    "by the first principal component of their assets.",
}
_HELD_FIXED = (
    "The errors hold effectiveness, total fecundity, supplied and published abortion rates and the "
    "subgroups fixed, and so show sampling error only. Those of two surveys add as variances. A 95% "
    "interval and a two-sided p-value take Student's t, with one degree of freedom less than the "
    "clusters, and the fewer clusters where two sides are compared."
)
_SCHEMES = {
    "log_mean": "Differences in the TFR are decomposed by the log mean: each index gives L ln(C2 / C1) births, "
    "where L is the logarithmic mean of the two TFRs. The residual is the same for implied total fecundity.",
    "bongaarts_potter": "Differences in the TFR are decomposed as by Bongaarts and Potter (1983): each index "
    "gives TFR1 (C2 / C1 - 1) births, as does implied total fecundity for the residual, "
    "and the interaction is the rest.",
}


def of_method(
    connection: DuckDBPyConnection, options: Options, abortion_sources: Sequence[str]
) -> str:
    """One method, with its formulas and constants."""
    ci = "20 / (18.5 + i)"
    if options["postpartum"] == "breastfeeding_mix":
        ci = f"{ci} for the share of births that were breastfed, and 1 for the rest"
    said = [
        methods_text.describe(options, abortion_sources),
        f"{_FORMULAS[options['model']]}, where TAR is the total abortion rate; and Ci = {ci}, where i "
        "is the months of postpartum infecundability.",
        *[_FROM_BREASTFEEDING] * options["postpartum"].startswith("breastfeeding"),
        *[_WESTOFF] * ("westoff" in abortion_sources),
    ]
    if options["model"] == "bongaarts_2015":
        ages = selection.rows(connection, "from warehouse.seeds.age_groups order by age")
        if not options["fecundity_adjustment"]:
            said.append(f"From 15-19 to 45-49, r(a) is {_listed(ages, 'fecundity_adjustment')}.")
        if options["age_weights"] == "fecundity":
            said.append(f"The weights of Cc(a) are {_listed(ages, 'fecundity_per_1000')}.")
    return " ".join([*said, *_effectiveness(connection, options["effectiveness"])])


def of_results(
    connection: DuckDBPyConnection, dimensions: Mapping[str, str], schemes: Sequence[str]
) -> list[str]:
    """Paragraphs on the supplied rates, the subgroups, the errors and the decomposition."""
    has_women = connection.sql("from surveys where source = 'microdata' limit 1").fetchall()
    closing = [
        *[_HELD_FIXED] * bool(has_women),
        "Births averted are shared out in proportion to the logarithms of the indices. They are accounting, not cause.",
        *(_SCHEMES[scheme] for scheme in schemes),
    ]
    paragraphs = (
        _supplied_rates(connection),
        _subgroups(connection, dimensions) if has_women else [],
        closing,
    )
    return [text for own in paragraphs if (text := " ".join(own))]


def _listed(rows: list[dict[str, float]], name: str) -> str:
    return ", ".join(f"{row[name]:g}" for row in rows)


def _effectiveness(connection: DuckDBPyConnection, table: str) -> Iterator[str]:
    rows = selection.rows(connection, "from warehouse.seeds.effectiveness") + selection.setting(
        connection, "effectiveness"
    )
    names = dict(
        connection.sql("select code, contraceptive from warehouse.seeds.contraceptives").fetchall()
    )
    values = []
    for row in (row for row in rows if row["table_name"] == table):
        name = (
            names.get(row["code"], f"method {row['code']}") if row["code"] else "any other method"
        )
        values.append(f"{glossary.plain_name(name)} {row['effectiveness']:g}")
    if values:
        yield f"Effectiveness is: {', '.join(values)}."
    else:
        yield "From a 12-month failure rate F, effectiveness is 1 - 7.5 (1 - (1 - F)^(1/12))."


def _supplied_rates(connection: DuckDBPyConnection) -> Iterator[str]:
    surveys = dict(
        connection.sql(
            "select survey_id, country || ' ' || years from surveys join years using (survey_id)"
        ).fetchall()
    )
    for rate in selection.setting(connection, "abortion_rates"):
        if rate["survey_id"] in surveys:
            where = ", ".join(filter(None, (surveys[rate["survey_id"]], rate["category"])))
            ends = [f"{end} {rate[end]:g}" for end in ("low", "high") if rate.get(end) is not None]
            span = f" ({', '.join(ends)})" * bool(ends)
            source = f"from {rate['source']}" if rate.get("source") else "with no source given"
            yield f"The total abortion rate for {where} is taken as {rate['tar']:g}{span}, {source}."


def _subgroups(connection: DuckDBPyConnection, dimensions: Mapping[str, str]) -> Iterator[str]:
    yield from (text for name, text in _DIMENSIONS.items() if name in dimensions)
    if "region" in dimensions:
        places = connection.sql(
            "select unnest([survey_id, country, country_code]), country from surveys"
        ).fetchall()
        for entry in selection.setting(connection, "region_crosswalk"):
            if country := dict(places).get(entry["place"]):
                where = country if entry["place"].isalpha() else entry["place"]
                yield f"In {where}, {entry['old_name']} is counted as {entry['new_name']}."
    members = selection.setting(connection, "groups")
    for own in selection.setting(connection, "dimensions"):
        if (name := dimensions.get(own["dimension"])) is None:
            continue
        if not own["variable"]:
            one, other = (
                glossary.plain_name(own[key]).lower() for key in ("first_crossed", "second_crossed")
            )
            yield f"{name} crosses {one} with {other}."
            continue
        groups: dict[str, list[str]] = {}
        for row in (row for row in members if row["dimension"] == own["dimension"]):
            groups.setdefault(row["category"], []).append(row["member"] or "all others")
        grouped = "; ".join(
            f"{category} ({', '.join(codes)})" for category, codes in groups.items()
        )
        yield f"{name} is from the survey's variable {own['variable']}{f', grouped as {grouped}' if grouped else ''}."
