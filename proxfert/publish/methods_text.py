"""The methods in prose, written from the options in force, with the works that it cites."""

from collections.abc import Iterable, Mapping
from typing import Any

Options = Mapping[str, Any]  # A row of marts.method_options.

# Under the name by which a text cites it.
_WORKS = {
    "Bearak et al. (2022)": "Bearak, J. M., Popinchalk, A., Beavin, C., Ganatra, B., Moller, A.-B., Tunçalp, Ö. "
    "and Alkema, L. (2022). Country-specific estimates of unintended pregnancy and abortion incidence: a global "
    "comparative analysis of levels in 2015-2019. BMJ Global Health 7(3), e007151.",
    "Benjamini and Hochberg (1995)": "Benjamini, Y. and Hochberg, Y. (1995). Controlling the false discovery "
    "rate: a practical and powerful approach to multiple testing. Journal of the Royal Statistical Society, "
    "Series B 57(1), 289-300.",
    "Bongaarts (1978)": "Bongaarts, J. (1978). A framework for analyzing the proximate determinants of "
    "fertility. Population and Development Review 4(1), 105-132.",
    "Bongaarts (2015)": "Bongaarts, J. (2015). Modeling the fertility impact of the proximate determinants: "
    "time for a tune-up. Demographic Research 33, 535-560.",
    "Bongaarts and Potter (1983)": "Bongaarts, J. and Potter, R. G. (1983). Fertility, Biology, and Behavior: "
    "An Analysis of the Proximate Determinants. New York: Academic Press.",
    "Croft et al. (2018)": "Croft, T. N., Marshall, A. M. J., Allen, C. K. et al. (2018). Guide to DHS "
    "Statistics. Rockville, Maryland: ICF.",
    "Dash and Nagdeve (2020)": "Dash, A. A. and Nagdeve, D. A. (2020). Fertility transition in India: an "
    "application of Bongaarts model. Research article, Peertechz Publications, 6 July 2020.",
    "Haq, Alam and Methun (2019)": "Haq, I., Alam, M. and Methun, I. H. (2019). Contributions of proximate "
    "determinants to fertility transition in Bangladesh: an analysis of Bongaarts' fertility model. "
    "International Journal of Travel Medicine and Global Health 7(1). doi:10.15171/ijtmgh.2019.06.",
    "Kitagawa (1955)": "Kitagawa, E. M. (1955). Components of a difference between two rates. Journal of the "
    "American Statistical Association 50(272), 1168-1194.",
    "Majumder and Ram (2015)": "Majumder, N. and Ram, F. (2015). Explaining the role of proximate determinants "
    "on fertility decline among poor and non-poor in Asian countries. PLoS ONE 10(2), e0115441.",
    "Polis et al. (2016)": "Polis, C. B., Bradley, S. E. K., Bankole, A., Onda, T., Croft, T. and Singh, S. "
    "(2016). Typical-use contraceptive failure rates in 43 countries with Demographic and Health Survey data: "
    "summary of a detailed report. Contraception 94(1), 11-17.",
    "Rogers and Stephenson (2018)": "Rogers, E. and Stephenson, R. (2018). Examining temporal shifts in the "
    "proximate determinants of fertility in low- and middle-income countries. Journal of Biosocial Science "
    "50(4), 551-568.",
    "Sheikh (n.d.)": "Sheikh, Q. A. (n.d.). Stover's augmented proximate determinants of fertility: a regional "
    "analysis in Pakistan.",
    "Stover (1998)": "Stover, J. (1998). Revising the proximate determinants of fertility framework: what have "
    "we learned in the past 20 years? Studies in Family Planning 29(3), 255-267.",
    "Westoff (2008)": "Westoff, C. F. (2008). A New Approach to Estimating Abortion Rates. DHS Analytical "
    "Studies 13. Calverton, Maryland: Macro International.",
}
_MODELS = {
    "bongaarts_1978": "the model of Bongaarts (1978)",
    "bongaarts_2015": "the age-specific model of Bongaarts (2015)",
    "stover_1998": "the model of Stover (1998)",
}
_EFFECTIVENESS = {
    "who": "the WHO's values as given by Dash and Nagdeve (2020)",
    "bongaarts_potter": "Bongaarts and Potter (1983)",
    "bongaarts_2015": "Bongaarts (2015)",
    "majumder_ram": "Majumder and Ram (2015)",
    "measured": "the failure rates in each survey's calendar, or for a method with under 250 "
    "episodes the median rates of Polis et al. (2016) or the WHO's values",
}
_POSTPARTUM = {
    "mean_insusceptibility": "the mean duration of insusceptibility",
    "median_insusceptibility": "the median duration of insusceptibility",
    "breastfeeding": "the median duration of breastfeeding",
    "breastfeeding_mix": "the median duration of breastfeeding and the share ever breastfed",
}
_ABORTION = {
    "none": "is set to 1, as abortion was not measured",
    "supplied": "comes from a total abortion rate that was supplied",
    "given": "is taken as published",
    "reported": "comes from reported induced abortions",
    "last_termination": "comes from women's last terminations",
    "published": "comes from the abortion rate that Bearak et al. (2022) estimate for the country",
    "westoff": "comes from the abortion rate that the regression of Westoff (2008) predicts. That "
    "is worked out from the TFR, and so cannot explain it",
    "residual": "is the residual of the model. It is worked out from the TFR, and so cannot explain it",
}


def name_of(options: Options) -> str:
    """A preset is named for its study, and a user's own method by its own name."""
    if _is_own(options):
        return f"{options['method'].replace('_', ' ')} (own method)"
    return "Sheikh, after Stover" if options["source"] == "Sheikh" else str(options["source"])


def describe(options: Options, abortion_sources: Iterable[str]) -> str:
    """One method. Its abortion sources are those that its results took, whatever it asked for."""
    follows = ""
    if not _is_own(options) and options["method"] != options["model"]:
        follows = f", as applied by {options['source'].replace('Sheikh', 'Sheikh (n.d.)')}"
    factors = "Cm × Cc × Ca × Ci" + " × Cs" * (options["sterility"] != "none")  # noqa: RUF001
    table = options["effectiveness"]
    abortion = [_abortion(options, source) for source in sorted(set(abortion_sources))]
    sentences = [
        f"The indices follow {_MODELS[options['model']]}{follows}: TFR = {factors} × TF, with a "  # noqa: RUF001
        f"total fecundity (TF) of {options['tf']:g}",
        *_exposure_and_contraception(options),
        "Contraceptive effectiveness follows "
        + _EFFECTIVENESS.get(table, f"the authors' own table ({table})"),
        f"Ci comes from {_POSTPARTUM[options['postpartum']]}",
        *([f"Ca {abortion[0]}"] if len(abortion) == 1 else []),
        *([f"By survey, Ca {'; or '.join(abortion)}"] if len(abortion) > 1 else []),
    ]
    return ". ".join(sentences) + "."


def describe_measures(options: Options, standard_errors: str) -> str:
    """What all methods share, where they start from microdata."""
    return (
        f"Rates cover the {options['rate_window_months']} months before the interview, and "
        "postpartum durations come from current status; for both, see Croft et al. (2018). "
        f"Estimates are weighted. Standard errors are from {standard_errors}."
    )


def references(text: str) -> list[str]:
    """The works that a text cites."""
    return [reference for work, reference in _WORKS.items() if work in text]


def _is_own(options: Options) -> bool:
    return str(options["source"]).startswith("The user's own")


def _exposure_and_contraception(options: Options) -> list[str]:
    overlap = "" if options["overlap"] == "none" else f", leaving out {options['overlap']} users"
    if options["model"] == "bongaarts_1978":
        teenagers = ", with marital fertility at 15-19 taken as three quarters of that at 20-24"
        return [
            "Cm is the TFR over the total marital fertility rate"
            + teenagers * bool(options["adjusts_teenagers"]),
            "Cc is measured among married women",
        ]
    if options["model"] == "stover_1998":
        is_married = options["population"] == "married"
        sterility = {
            "infecund": [
                "Cs is the share of sexually active women who are not infecund, where users of the pill, "
                "an IUD, injectables or implants count as fecund"
            ],
            "older_nonusers": ["Cs comes from women aged 45-49 with no use and no recent birth"],
        }
        return [
            f"Cm is the sexually active share of {'married' if is_married else 'all'} women",
            f"Cc is measured among {'married' if is_married else 'active, fecund'} women{overlap}",
            *sterility.get(options["sterility"], []),
        ]
    exposed = "married, sexually active" + ", amenorrheic" * bool(options["exposes_amenorrheic"])
    weights = "fixed fecundity" if options["age_weights"] == "fecundity" else "implied fecundity"
    own = options["fecundity_adjustment"]
    return [
        f"Women count as exposed if they are {exposed} or using contraception",
        f"Cc is measured among them by age{overlap}, and weighted by {weights}"
        + (f", with fecundity adjustments of {own}" if own else ""),
    ]


def _abortion(options: Options, source: str) -> str:
    if source != "last_termination":
        return _ABORTION[source]
    under = options["termination_under_months"]
    return (
        f"{_ABORTION[source]} in the past {options['termination_window_months']} months"
        + (f", at under {under} months' gestation" if under else "")
        + f", of which {options['termination_share']:.0%} are taken to be induced"
    )
