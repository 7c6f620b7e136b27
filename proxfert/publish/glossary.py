"""Plain words for the marts' codes, shared by the report and the tables."""

from collections.abc import Mapping
from typing import Any, NamedTuple


class Ground(NamedTuple):
    """The reason for a verdict, in a table and in a sentence. That has a verb for one part, and one for several."""

    label: str
    verbs: tuple[str, str]
    rest: str


DETERMINANTS = {
    "exposure": "Marriage or sexual exposure",
    "contraception": "Contraception",
    "abortion": "Abortion",
    "postpartum": "Postpartum infecundability",
    "sterility": "Sterility",
}
COMPONENTS = DETERMINANTS | {"residual": "Residual", "interaction": "Interaction", "total": "Total"}
INDICES = dict(zip(("cm", "cc", "ca", "ci", "cs"), DETERMINANTS, strict=True))
DIMENSIONS = ["total", "residence", "region", "education", "wealth_quintile", "asset_tercile"]
MARKS = {"caution": "†", "low": "‡"}
MARK_NOTES = (
    "† Caution: under 50 married women, recent births or cases, or under 250 woman-years at some age.",
    "‡ Unreliable: under 25 married women, recent births or cases, or under 125 woman-years at some age.",
    "* Abortion was not measured, so Ca is set to 1.",
)
FLAGS = {
    "suppressed": "Figures that rest on very few women, or on one cluster, are left blank so that "
    "no respondent can be told.",
    "count_rounded": "Unweighted counts are rounded down to fives, since a subgroup beside them is tiny.",
    "abortion_sources_differ": "The two sides took abortion from different sources, so it is part of the residual.",
    "abortion_rate_assumed_equal": "Both sides take the same abortion rate, so any difference "
    "in abortion is part of the residual.",
    "abortion_source_overridden": "A supplied abortion rate takes the place of the method's own source.",
    "abortion_modelled": "The abortion rate is a model's estimate for the whole country in 2015-19, "
    "by Bearak et al. (2022).",
    "abortion_from_tfr": "Abortion is worked out from the TFR, and so cannot explain it.",
    "selected_on_age": "These women are chosen by their age, so figures that this would bias are not given.",
    "selected_on_births": "These women are chosen by their births, so figures that this would bias are not given.",
    "selected_on_marriage": "These women are chosen by their marriage, so figures that this would bias are not given.",
    "selected_on_use": "These women are chosen by their use of contraception or by pregnancy, so figures that "
    "this would bias are not given.",
    "no_standard_error": "There is no standard error, so the figure may be chance.",
    "not_varied": "No other assumption was tried that bears on this component.",
    "no_unmet_need": "The survey does not give unmet need. A plan takes all who use no method in its place.",
    "already_at_target": "The TFR is at or below the target already.",
    "beyond_unmet_need": "The target takes more new users than there are women with an unmet need.",
    "not_attainable": "The target cannot be reached by contraception alone.",
    "postpartum_sources_differ": "The two sides measured the postpartum period in different ways, "
    "so its component is unknown, and is part of the residual.",
    "abstinence_not_asked": "Postpartum abstinence was not asked, so Ci comes from amenorrhea alone.",
    "short_postpartum_window": "The postpartum questions cover under 36 months, so means are lower.",
    "effectiveness_assumed": "The methods of some users are not known, so their effectiveness is assumed.",
    "last_birth_only": "Only each woman's last birth is dated, so i is somewhat too long.",
    "no_birth_history": "The survey has no birth history, so it has no TFR.",
    "some_ages_not_sampled": "The survey did not sample all ages from 15 to 49.",
    "predicted_tfr_used": "Predicted TFRs are compared, since an observed one is not given.",
    "cc_age_floored": "Cc was floored at 0.1 in some age group.",
    "never_married_unexposed": "Never-married women were not interviewed, and count as unexposed.",
    "factor_borrowed": "Single women were not interviewed. Their number in this subgroup "
    "is estimated from a related grouping.",
    "no_all_women_factor": "Single women were not interviewed, and their number in this subgroup is not known, "
    "so figures for all women are not given.",
    "empty_age_group": "Some age group has no women. There is a TFR only if that is 45-49.",
    "short_birth_history": "The birth history is short, so figures that need more of it are not given.",
    "filtered_sample": "The file holds only some of the survey's women.",
    "subsample": "Some questions were put to part of the sample, and those women alone count.",
    "subsample_not_random": "The women who were asked some questions differ from the rest in their married "
    "share, so those questions give figures for married women alone.",
    "subsample_unknown": "The subsample cannot be told among all women, so their shares are missing.",
    "unmarried_not_asked": "Unmarried women were not asked some questions, and count as no.",
    "reported_abortion_not_used": "The survey has reported abortions, which this method does not use.",
    "older_unmet_need": "Unmet need follows the survey's own definition, and cannot be compared with other surveys'.",
    "effectiveness_not_measured": "The survey has no calendar from which to measure effectiveness.",
    "calendar_disagrees": "The calendar differs from over 1% of the women's other answers.",
    "no_reasons": "Over a tenth of the reasons for stopping are blank, so none is given.",
    "beyond_birth_history": "The birth history does not reach that far back.",
    "median_not_reached": "Fewer than half had the event in time, so there is no median.",
    "needs_1978_model": "A new prevalence or effectiveness needs a method of the 1978 model.",
    "category_not_found": "The survey lacks the category whose indices the scenario takes.",
    "impossible_scenario": "The scenario would prevent more than every birth, so it has no TFR.",
    "not_a_forecast": "This is arithmetic on the model, and no forecast.",
    "one_cluster": "There is one cluster, so there are no standard errors.",
    "se_unknown": "Some figure rests on one cluster, and has no standard error.",
    "no_recent_births": "There are no births in the last three years.",
    "no_married_women": "There are no married women.",
    **{
        f"{name}_capped": f"{name.title()} came out beyond 0 to 1, and was capped."
        for name in INDICES
    },
    **{f"{name}_unknown": f"{name.title()} could not be computed." for name in INDICES},
}
# Those that are notes under a table or a chart. The others have a mark, or show as a dash.
READERS_FLAGS = {
    flag: text
    for flag, text in FLAGS.items()
    if flag not in ("suppressed", "reported_abortion_not_used", "already_at_target")
    and flag.removesuffix("_unknown") not in (*INDICES, "se")
}
# What a reader of the report is told of each kind of finding. The rest concern only the analyst.
FINDINGS = {
    "model_fit": "By some methods, the predicted TFR lies far from the observed one.",
    "birth_histories_overlap": "This survey and an earlier one disagree on fertility in the same years. "
    "Births may be misdated or left out, so the trend is in doubt.",
    "past_use_recalled": "Women recall less past use of contraception than the earlier survey found, "
    "so discontinuation rates are in doubt.",
    "calendar_births": "The calendar and the birth histories disagree on over 1% of births.",
    "calendar_current_status": FLAGS["calendar_disagrees"],
    "calendar_reasons": "Over a tenth of the reasons for stopping a method are blank.",
    "index_unknown": "The survey lacks what some index needs.",
    "missing_variable": "The survey lacks some questions, so some figures are missing.",
    "missing_module": "Part of the survey's data was not loaded, so some figures are missing.",
    "variable_left_out": "Some answers had impossible codes, and were left out.",
    "not_read_again": "The survey's file was no longer at hand, so some figures are missing.",
    "borders_may_differ": "Some regions seem to have been split or merged, so their change is not given.",
    "unmatched_region": "Some regions are not in every survey, so their change is unknown.",
    "unmatched_category": "Some subgroups are not in every survey, so their change is unknown.",
    "reference_differs": "Gaps are measured against another subgroup than in the country's other surveys.",
    "women_without_category": "Over 5% of the women are in no subgroup of some dimension.",
    "calendar_letter_unknown": "The calendar has codes whose meaning is not known.",
    "not_a_national_survey": "The file is not one national survey.",
    "no_published_abortion": "No abortion rate is published for this country and year.",
    "plan_beyond_unmet_need": FLAGS["beyond_unmet_need"],
    "plan_not_attainable": FLAGS["not_attainable"],
}
STANDARD_ERRORS = {
    "jackknife": "the delete-one-cluster jackknife, which ignores strata",
    "stratified": "the stratified jackknife",
}
CONTRACEPTIVES = {
    "iud": "IUD",
    "lam": "Lactational amenorrhea",
    "country_specific": "The country's own methods",
    "folk": "Folk methods",
    "kind_unknown": "Kind unknown",
}
REASONS = {
    "failure": "Failure",
    "wants_pregnancy": "Wanted to conceive",
    "other_fertility": "Other fertility reasons",
    "side_effects": "Side effects",
    "more_effective": "Wanted a better method",
    "method_related": "Other method reasons",
    "other": "Other reasons",
    "any": "Any reason",
    "switched": "Switched method",
}
SCHEMES = {"log_mean": "log mean", "bongaarts_potter": "Bongaarts-Potter"}
USUAL_SCHEME = "log_mean"
SCHEME_NOTES = {
    "log_mean": "By the log mean, whose components add up exactly.",
    "bongaarts_potter": "By the scheme of Bongaarts and Potter (1983), whose interaction is the total less the rest.",
}
VERDICTS = {
    "holds": "Holds",
    "depends_on_assumptions": "Depends on assumptions",
    "within_sampling_error": "Within sampling error",
    "not_tested": "Not tested",
    "not_measured": "Not measured",
}
_IS, _WAS, _DEPENDS = ("is", "are"), ("was", "were"), ("depends", "depend")
GROUNDS = {
    "not_measured": Ground("", _WAS, "not measured"),
    "interval_holds_zero": Ground("Interval holds 0", _IS, "within sampling error"),
    "many_tests": Ground("Many tests", _IS, "within sampling error, given the number of tests"),
    "variation": Ground("Wide range", _DEPENDS, "on the assumptions"),
    "large_residual": Ground("Large residual", _DEPENDS, "on what the unexplained part is due to"),
    "birth_histories_disagree": Ground(
        "Birth histories disagree",
        _IS,
        "in doubt, since the two surveys disagree on fertility in the same years",
    ),
    "no_standard_error": Ground(
        "No standard error", _WAS, "not tested, for want of standard errors"
    ),
    "low_reliability": Ground("Too few women", _WAS, "not tested, with so few women"),
    "not_varied": Ground("No assumption to try", _WAS, "not tried under other assumptions"),
    "contraception_not_measured": Ground(
        "Contraception not measured", _WAS, "not tested, since a main cause is missing"
    ),
    "passed_every_test": Ground("", ("holds", "hold"), "under every assumption tried"),
}
RESIDUAL = (
    "The residual is what the model does not explain, with any determinant that was not measured."
)
ASSUMPTIONS = {
    "model": "Model",
    "effectiveness": "Effectiveness",
    "postpartum": "Postpartum",
    "abortion": "Abortion",
    "timing": "Timing",
}
CHOICES = {
    "bongaarts_1978": "Bongaarts 1978",
    "bongaarts_2015": "Bongaarts 2015",
    "stover_1998": "Stover 1998",
    "bongaarts_potter": "Bongaarts and Potter 1983",
    "majumder_ram": "Majumder and Ram 2015",
    "who": "WHO",
    "measured": "from the calendar",
    **{name: name for name in ("none", "low", "central", "high")},
    "interpolated": "at conception",
    "calendar": "by the calendar",
}
TOTALS = {"rest": "Other women", "all": "All women"}
EFFECTIVENESS_SOURCES = {
    "calendar": "calendar",
    "polis_2016": "median of 43 countries",
    "who": "WHO",
    "sterilization": "assumed",
}


def component_names(model: str) -> dict[str, str]:
    """Exposure is marriage in the 1978 model, and sexual activity in the others."""
    return COMPONENTS | {"exposure": "Marriage" if model == "bongaarts_1978" else "Sexual exposure"}


def plain_name(name: str) -> str:
    """A dimension, scenario or contraceptive, as a heading."""
    spaced = CONTRACEPTIVES.get(name, name.replace("_", " "))
    return spaced[:1].upper() + spaced[1:]


def source_of(survey: Mapping[str, Any]) -> str:
    """Where the figures of a row of marts.surveys come from."""
    if survey["source"] == "summary":
        return f"published figures, in the table {survey['collection']}"
    if survey["is_simulated"]:
        return "simulated data, which describes no real people"
    return f"{survey.get('programme') or 'survey'} microdata"
