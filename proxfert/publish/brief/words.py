"""The sentences of a brief."""

from proxfert.publish import glossary
from proxfert.publish.brief.figures import MOST_ROWS, Plan


def about(number: float) -> str:
    """To two significant digits."""
    return f"{float(f'{number:.2g}'):z,.0f}"


def title(plan: Plan) -> str:
    """It asks the ministry's question."""
    end = plan.years[-1]
    return f"{end['country']}: what it would take to reach {end['target_tfr']:g} births per woman by {end['year']}"


def answer(plan: Plan) -> list[str]:
    """Three sentences."""
    now, end = plan.years[0], plan.years[-1]
    flags, target, year = end["flags"], f"{end['target_tfr']:g}", end["year"]
    if "already_at_target" in flags:
        return [
            f"Women had {now['tfr']:.1f} births each at the survey, so the target of {target} is met already.",
            f"It needs no more than the {now['cpr']:.0%} of married women who use contraception now.",
            f"To keep that share in {year}, services must reach about {about(end['users'])} women.",
        ]
    if "not_attainable" in flags:
        return [
            f"Contraception alone cannot bring fertility from {now['tfr']:.1f} to {target} births per woman.",
            "In some place, it would take more users than there are married women.",
            "A target nearer to the number of children that women want may be within reach.",
        ]
    if "no_unmet_need" in flags:
        need = (
            f"That is {end['need_met']:.0%} of the married women who use no method now; the survey "
            "does not say how many of them want to."
        )
    elif "beyond_unmet_need" in flags:
        need = (
            f"Only about {about(end['women_in_need'])} would want to delay or stop childbearing and "
            "lack a method, so meeting women's own stated need is not enough to reach the target."
        )
    else:
        need = (
            f"That means meeting {end['need_met']:.0%} of women's own stated need: that of married "
            "women who want to delay or stop childbearing, and use no method."
        )
    return [
        f"To bring fertility from {now['tfr']:.1f} to {target} births per woman by {year}, about "
        f"{about(end['added_users'])} more married women would have to use contraception, which "
        f"raises use from {now['cpr']:.0%} to {end['cpr']:.0%}.",
        need,
        f"There would be about {about(end['births_averted'])} fewer births in {year} than if use stayed as it is.",
    ]


def wanted(plan: Plan) -> str:
    """The wanted TFR, beside the target."""
    end = plan.years[-1]
    if end["wanted_tfr"] is None:
        return "The survey does not show how many children women want, so the target cannot be set against that."
    said = (
        "Had women had only the children that they say they want, fertility would be "
        f"{end['wanted_tfr']:.1f} births per woman (the wanted fertility rate)."
    )
    if round(end["wanted_tfr"], 1) > end["target_tfr"]:
        said += " The target is below that, so services alone may not reach it."
    return said


def kind(plan: Plan) -> str:
    """What the table's rows are, in the plural."""
    return "regions" if plan.years[0]["dimension"] == "region" else "groups"


def table_notes(plan: Plan) -> str:
    """What the table pools, and its marks."""
    pools = []
    if plan.too_many:
        pools.append(f"{plan.too_many} with fewer births averted than the {MOST_ROWS} shown")
    if plan.too_small:
        pools.append(f"{plan.too_small} where too few women were interviewed")
    notes = [f"Other {kind(plan)} are {', and '.join(pools)}."] if pools else []
    if any(row["reliability"] == "caution" for row in plan.shown):
        notes.append(
            f"{glossary.MARKS['caution']} Few women were interviewed, so these figures are rough."
        )
    return " ".join([*notes, "Numbers are rounded, so they may not add up."])


def assumptions(plan: Plan) -> list[str]:
    """In plain words, with how sure the answer is."""
    now, end, survey = plan.years[0], plan.years[-1], plan.survey
    methods = "the same methods as today's users near them"
    if plan.mix:
        shares = (
            f"{glossary.plain_name(p['contraceptive']).lower()} {p['percent']:g}%" for p in plan.mix
        )
        methods = f"these methods: {', '.join(shares)}"
    need = "those who use no method" if "no_unmet_need" in end["flags"] else "the need"
    said = [
        "This is arithmetic, and no forecast. It says what would follow if only the use of contraception changed.",
        f"The plan is to serve women who choose to use a method. The same share of {need} is reached "
        f"everywhere, a little more each year, and use falls nowhere. New users take {methods}.",
        f"There are about {about(now['women'])} women aged 15-49 in {now['year']}, and "
        f"{about(end['women'])} in {end['year']}. Their ages, marriage, breastfeeding and "
        "abortion stay as at the survey.",
        "Some new users could not have conceived anyway, as just after a birth, and the sum allows "
        "for that. Where women breastfeed for long, more users may be needed.",
    ]
    if end["added_users"]:
        margin = (end["t_95"] or 0) * (end["added_users_se"] or 0)
        chance = (
            f"The survey is a sample, so the added users could lie from {about(max(end['added_users'] - margin, 0))} "
            f"to {about(end['added_users'] + margin)} (a 95% interval). "
        )
        said.append(
            f"{chance if margin else ''}Other figures for how many births a new user prevents give from "
            f"{about(end['added_users_lowest'])} to {about(end['added_users_highest'])}."
        )
    if end["reliability"] == "low":
        said.append("The survey's data are too few, or too selective, to rely on.")
    source = (
        "simulated survey, which describes no real people," if survey["is_simulated"] else "survey"
    )
    said.append(
        f"The figures come from the {source} of {survey['women']:,} women in {survey['label']}, "
        "and the model of Bongaarts (1978)."
    )
    return said
