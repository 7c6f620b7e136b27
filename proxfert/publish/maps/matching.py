"""Which area is which region or district. Codes hold for one survey only, so all other matching is by name."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from dhs_ingest.errors import InputError
from dhs_ingest.text import fold, fold_region
from proxfert.places.boundaries import Area, Layer

_DHS_NAMES = ("DHSREGEN", "REGNAME", "DHSREGFR", "DHSREGSP", "OTHREGNA")
_REGION_VARIABLES = {"hv024", "v024"}


@dataclass(frozen=True)
class Survey:
    """A survey by one dimension. `regions` has each category's name by its code, which is `v024` if `has_dhs_codes`.

    `renamed` has the old and new names of those that the crosswalk changed, by their own codes.
    """

    survey_id: str
    country: str
    country_code: str | None
    years: range
    has_dhs_codes: bool
    regions: dict[int, str]
    renamed: dict[int, tuple[str, str]] = field(default_factory=dict)
    dimension: str = "region"
    has_small_areas: bool = False


@dataclass(frozen=True)
class Match:
    """For each area of a layer, its name and the survey's region, if it has one."""

    layer: Layer
    names: list[str]
    regions: list[str | None]
    is_own: bool

    @property
    def found(self) -> set[str]:
        """The regions that have a polygon."""
        return set(filter(None, self.regions))

    @property
    def others(self) -> set[str]:
        """The names of the areas that are no region."""
        return {name for name, region in zip(self.names, self.regions, strict=True) if not region}


def match(
    layers: Sequence[Layer], surveys: Sequence[Survey], say: Callable[[str], None]
) -> dict[tuple[str, str], Match]:
    """The best layer for each survey and dimension that has one. A file that fits no survey is refused."""
    offers = []
    for layer in layers:
        own = [(one, _match(layer, one)) for one in _surveys_of(layer, surveys)]
        # A layer goes to the one dimension of a survey that it fits best.
        fitting = {
            one.survey_id: (one, offer)
            for one, offer in sorted(own, key=lambda pair: _merit(*pair))
        }
        offers += [pair for pair in fitting.values() if pair[1].found and not _is_finer(*pair)]
    for name in dict.fromkeys(layer.file_name for layer in layers):
        if not any(offer.layer.file_name == name for _, offer in offers):
            raise _misfit(next(layer for layer in layers if layer.file_name == name), surveys)
    offers.sort(key=lambda pair: _merit(*pair))
    best = {(survey.survey_id, survey.dimension): offer for survey, offer in offers}
    for survey in surveys:
        offer = best.get((survey.survey_id, survey.dimension))
        if offer and (lacking := [r for r in survey.regions.values() if r not in offer.found]):
            say(
                f"Warning: {offer.layer.file_name} has no polygon for these of {survey.survey_id}, "
                f"by {survey.dimension}: {', '.join(lacking)}."
            )
    return best


def _is_finer(survey: Survey, offer: Match) -> bool:
    """Whether the areas seem to be districts, of which some bear a region's name. Small areas may go unsampled."""
    is_known = offer.is_own or survey.has_small_areas or offer.layer.common("DHSCC")
    return not is_known and len(offer.others) >= max(2, len(survey.regions))


def _merit(survey: Survey, offer: Match) -> tuple[float, bool, bool, int]:
    """Districts often bear their regions' names, so areas that are no region count against a layer."""
    others = 0 if offer.is_own else len(offer.others)
    fit = len(offer.found) / (len(survey.regions) + others)
    return fit, offer.is_own, survey.dimension == "region", -len(offer.names)


def is_excluded(area: Area) -> bool:
    """Whether DHS marks the area as left out of its survey."""
    return area.properties.get("REG_ID") == "Excluded" or area.properties.get("REGCODE") == "9999"


def _surveys_of(layer: Layer, surveys: Sequence[Survey]) -> list[Survey]:
    """Many countries have a North, so a layer that names no country goes to the one it fits best."""
    if code := layer.common("DHSCC"):
        return [survey for survey in surveys if survey.country_code == code]
    named = {fold(layer.common(column)) for column in layer.areas[0].properties}
    if own := [survey for survey in surveys if fold(survey.country) in named]:
        return own
    fits = [(s.country, len(_match(layer, s).found) / len(s.regions)) for s in surveys]
    best = max((fit for _, fit in fits), default=0)
    countries = sorted({country for country, fit in fits if fit == best >= 0.5})
    if len(countries) > 1:
        raise InputError(
            f"{layer.file_name} names no country, and its areas fit {' and '.join(countries)} "
            "alike. Choose one with --country."
        )
    return [survey for survey in surveys if survey.country in countries]


def _match(layer: Layer, survey: Survey) -> Match:
    by_name = {fold_region(name): name for name in survey.regions.values()}
    by_name |= {fold_region(old): new for old, new in survey.renamed.values()}
    by_name.pop("", None)
    by_code = survey.regions | {code: new for code, (_, new) in survey.renamed.items()}
    columns = _name_columns(layer, set(by_name))
    year = layer.common("SVYYEAR")
    is_own = year.isdecimal() and int(year) in survey.years
    names, by_names, by_codes = [], [], []
    for area in layer.areas:
        given = list(filter(None, map(area.properties.get, columns)))
        code = area.properties.get("REGCODE", "")
        is_coded = area.properties.get("REGVAR", "").lower() in _REGION_VARIABLES
        names.append(given[0] if given else "")
        by_names.append(next((by_name[n] for n in map(fold_region, given) if n in by_name), None))
        by_codes.append(by_code.get(int(code)) if is_coded and code.isdecimal() else None)
    # Two surveys may share a year, and a file may have been recoded: then names and codes disagree.
    pairs = list(zip(by_names, by_codes, strict=True))
    agree = all(name == code for name, code in pairs if name and code)
    if is_own and survey.has_dhs_codes and agree:
        by_names = [name or (None if code in by_names else code) for name, code in pairs]
    return Match(layer, names, by_names, is_own)


def _name_columns(layer: Layer, wanted: set[str]) -> Sequence[str]:
    """DHS's own, or else the one property that best fits the regions."""
    columns = list(dict.fromkeys(column for area in layer.areas for column in area.properties))
    if set(columns).intersection(_DHS_NAMES) or not columns:
        return _DHS_NAMES

    def fit(column: str) -> tuple[float, bool]:
        values = {fold_region(area.properties.get(column, "")) for area in layer.areas}
        return len(values & wanted) / len(values | wanted), "NAME" in column

    return [max(columns, key=fit)]


def _misfit(layer: Layer, surveys: Sequence[Survey]) -> InputError:
    columns = _name_columns(layer, set())
    names = [
        next(filter(None, map(area.properties.get, columns)), "unnamed") for area in layer.areas
    ]
    place = f" of {country}" if (country := layer.common("CNTRYNAMEE")) else ""
    shown = sorted(
        {f"{s.country} ({', '.join(list(s.regions.values())[:3])}, ...)" for s in surveys}
    )
    return InputError(
        f"{layer.file_name} has the areas {', '.join(names[:3])}, ...{place}, which match no survey's "
        f"regions. The report has {'; '.join(shown[:4]) or 'no regions'}. Give boundaries of one of "
        "its countries, whose areas bear the regions' names. For districts, add a dimension of them."
    )
