"""What the headers of a summary table mean, in the words and symbols that papers use."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from dhs_ingest.sources.dhs.variables import canonical
from dhs_ingest.text import fold

KEYS = ("country", "year", "dimension", "category", "method")
# Each figure's lowest and highest value.
FIGURES = {
    "tfr": (0, 15),
    "tmfr": (0, 25),
    **dict.fromkeys(("cm", "cc", "ca", "ci", "cs"), (0, 1)),
    "tf": (1, 50),
    "cpr_percent": (0, 100),
    "effectiveness": (0, 1),
    "tar": (0, 15),
    "insusceptibility_months": (0, 48),
    "breastfeeding_months": (0, 60),
    "ever_breastfed_percent": (0, 100),
}
AGE_FIGURES = {
    "asfr_per_1000": (0, 700),
    **dict.fromkeys(("married_percent", "exposed_percent", "protected_percent"), (0, 100)),
}
# Those that only DHS's published tables give: these, and the percent using each method.
PUBLISHED_FIGURES = {"mcpr_percent": (0, 100), "median_insusceptibility_months": (0, 48)}
MIX = (
    *("pill", "iud", "injectables", "implants", "condom", "female_sterilization"),
    *("male_sterilization", "rhythm", "withdrawal"),
)
RANGES = FIGURES | AGE_FIGURES | PUBLISHED_FIGURES | dict.fromkeys(MIX, (0, 100))
DIMENSIONS = (
    "residence",
    "region",
    "education",
    "wealth_quintile",
    "religion",
    "ethnicity",
    "caste",
)
EVERYONE = ("total", "all", "national", "overall", "allwomen", "ensemble", "nacional")
INDICATOR = "indicator"  # With years across the top, the column that names each row's figure.
YEAR = re.compile(
    r"(?:[A-Za-z]*DHS |(?:EDS|END)[A-Z]*(?:-[IVX]+)? |NFHS-?[0-9] )?((?:18|19|20)[0-9]{2})"
    r"(?:[.,]0+| ?[-/\u2010-\u2015\u2212] ?((?:[0-9]{2}){1,2}))?(?: [A-Za-z]*DHS| EDS)?"
)


def _index(symbols: str, subject: str) -> str:
    return f"{symbols}|index(of)?({subject})|({subject})index"


_MEAN = "(mean|median|average)?(duration(of)?)?"
# Patterns for a header as `fold` leaves it.
_PATTERNS = {
    "country": "country(name)?|countries|nation",
    "year": "(survey|reference)?years?|yearofsurvey|period",
    "dimension": "dimension|(background)?characteristics?",
    "category": "category|(sub)?group",
    "method": "method",
    "age_group": "(womens|mothers)?ages?(group)?(years)?",
    INDICATOR: "indicators?|measures?|variables?|index|indices|determinants?",
    "residence": "((type|place|area|typeofplace)of)?residence|urban(or)?rural|ruralurban",
    "region": "regions?|province|state|division|zone",
    "education": "(womens|mothers|levelof)?(education(al)?|schooling)(level|attainment)?",
    "wealth_quintile": "(household)?wealth(quintile|index)?|quintile",
    "religion": "religion",
    "ethnicity": "ethnicity|ethnicgroup",
    "caste": "caste",
    "tfr": "(observed|actual)?(tfr|totalfertility(rate)?)(observed|actual)?",
    "tmfr": "tmfr?|tm|totalmaritalfertility(rate)?",
    "tf": "tf|totalfecundity(rate)?|potentialfertility|pf",
    "cm": _index("cm|cx", "(non)?marriage|proportionmarried|sexual(activity|exposure)|exposure"),
    "cc": _index("cc|cu", "(non)?contraception|contraceptive(use)?"),
    "ca": _index("ca", "(induced)?abortion"),
    "ci": _index("ci", "(postpartum|lactational)(infecundability|infecundity|insusceptibility)?"),
    "cs": _index("cs|cf|cp", "(pathological|primary)?sterility|infecundity"),
    "cpr_percent": "u|cpr|contraceptive(prevalence(rate)?|use)|prevalence|(currently)?usingcontraception",
    "effectiveness": "e|(average|mean)?(contraceptive|method)?(use)?effectiveness(ofcontraception)?",
    "tar": "tar?|tiar|total(induced)?abortionrate",
    "insusceptibility_months": f"i|ppi|{_MEAN}(postpartum)?(insusceptibility|infecundability)",
    "breastfeeding_months": f"bf|{_MEAN}(any)?breastfeeding(duration)?",
    "ever_breastfed_percent": "(children)?everbreastfed",
    "asfr_per_1000": "(asfrs?|agespecificfertility(rates?)?|fa)(per1000(women)?)?",
    "married_percent": "(proportion)?(currently)?married|inunion|ma",
    "exposed_percent": "(sexually)?exposed",
    "protected_percent": "protected",
}


def _indice(subject: str) -> str:
    return f"(indice|index)(de|del|dela|du|d)?({subject})"


_OF = "(de|del|dela|du|des|d)?"
_MOYENNE = f"(duree|duracion)?(moyenne|mediane|media|mediana|promedio)?{_OF}"
_ISF = "isf|tgf|indice(synthetique|conjoncturel)defecondite|tasa(global|total)defecundidad"
_POST_PARTUM = "(insusceptibi|infecond|infecund|infertili|nosusceptibi)[a-z]*?(post?part(um|o))"
_CONTRACEPTION = "contraception|anticoncepcion"
_FRENCH_AND_SPANISH = {
    "country": "(nomdu)?pays|(nombredel)?pais(es)?",
    "year": f"(annees?|anos?)({_OF}(enquete|encuesta|reference|referencia))?|period[eo]",
    "dimension": "caracteristi(que|ca)s?(sociodemogra(phique|fica)s?|generales|seleccionadas?)?",
    "category": "categori[ea]s?|(sous)?groupe|(sub)?grupo",
    "method": "methode|metodo",
    "age_group": "(groupes?|tranches?)dages?|(grupos?de)?edad(es)?",
    INDICATOR: "indicateurs?|indicador(es)?|indice|determinantes?",
    "residence": "milieu|((milieu|lieu|area|zona|lugar)de)?residen(ce|cia)",
    "region": "regiones|provincia|departement|departamento",
    "education": "(niveaud|nivelde)?(instruction|education|educacion|instruccion)|niveleducativo",
    "wealth_quintile": "quintil(es?)?|(quintil(es?)?de)?(bienetre(economique)?|richesse|riqueza)",
    "ethnicity": "ethnie|groupeethnique|etnia|grupoetnico",
    "caste": "casta",
    "tfr": f"({_ISF})(observee?|observada)?",
    "tmfr": f"({_ISF})(legitime|maritale?|desfemmesenunion)",
    "tf": "fecondite(totale)?potentielle|fertilitetotale|fertilidadtotal|fecundidadpotencial",
    "cm": _indice(
        "mariage|nuptialite|matrimonio|nupcialidad|union|exposi[tc]ion(sexuelle|sexual)?"
    ),
    "cc": _indice(_CONTRACEPTION),
    "ca": _indice("avortement(provoque)?|aborto(inducido)?"),
    "ci": _indice(_POST_PARTUM),
    "cs": _indice("sterilite|esterilidad"),
    "cpr_percent": (
        f"(tauxde|tasade)?prevalen(ce|cia)(contraceptive|anticonceptiva|{_OF}({_CONTRACEPTION}))?|tpc"
        f"|(utilisation|(prevalenciadel?)?uso){_OF}({_CONTRACEPTION}|(metodos)?anticonceptivos)"
    ),
    "effectiveness": (
        "(efficacite|eficacia|efectividad)(moyenne|media|promedio)?"
        f"(contraceptive|anticonceptiva|{_OF}({_CONTRACEPTION}))?"
    ),
    "tar": "(indicesynthetique|tauxtotal)davortements?|tasa(global|total)deabortos?",
    "insusceptibility_months": f"{_MOYENNE}l?({_POST_PARTUM}|insusceptibili(te|dad))",
    "breastfeeding_months": f"{_MOYENNE}(l?allaitement(maternel)?|lactancia(materna)?)",
    "ever_breastfed_percent": "(enfants)?(ayantete)?allaites|(ninos)?algunavez(amamantados|lactaron)",
    "asfr_per_1000": (
        "(tauxdefecondite(parage)?|tasas?especificas?defecundidad(poredad)?|tef)"
        "((pour|por)1000(femmes|mujeres)?)?"
    ),
    "married_percent": "(de)?(femmes|mujeres)?(enunion|mariees|unidas|casadas)",
    "exposed_percent": "(de)?(femmes|mujeres)?(exposees|expuestas)",
    "protected_percent": "(de)?(femmes|mujeres)?(protegees|protegidas)",
}
_PERCENT = "%|per ?cent(age)?|pour ?cent(age)?|por ?ciento|porcentaje"
_PROPORTION = "propor(tion|ci[oó]n)"
_UNIT = re.compile(
    rf"\ben %|%|\b([ie]n )?(({_PERCENT})( of)?|{_PROPORTION}(?! married)|months?|mois|meses)\b"
    r"|\b((births )?per woman|(enfants |naissances )?par femme|(hijos |nacimientos )?por mujer)\b"
    r"|\b(ages? )?15 ?[-\u2013] ?49( ans| a[nñ]os)?\b"
    r"|\b(any method|toutes? m[eé]thodes?|cualquier m[eé]todo)\b"
)
_MICRODATA = {"v005", "v008", "v011", "hv005", "whhid"}


@dataclass(frozen=True)
class Column:
    """What a header names, and the unit that it gives."""

    name: str
    is_percent: bool = False
    is_proportion: bool = False


def meaning(header: str) -> Column | None:
    """Every part must agree: `Index of marriage (Cm)` is cm, and `TFR (predicted)` is unknown."""
    text = header.lower().replace("_", " ")
    parts = [part for part in map(fold, re.split(r"[()\[\],]", _UNIT.sub(" ", text))) if part]
    names = set(map(_name, parts)) if _name("".join(parts)) is None else {_name("".join(parts))}
    if len(names) != 1 or (name := names.pop()) is None:
        return None
    # A percentage in the name of a column that must be one says nothing about its cells.
    is_percent = bool(re.search(_PERCENT, text)) and canonical(header) not in FIGURES
    return Column(name, is_percent, bool(re.search(_PROPORTION, text)) or fold(text) == "u")


def _name(part: str) -> str | None:
    patterns = (*_PATTERNS.items(), *_FRENCH_AND_SPANISH.items())
    return next((name for name, pattern in patterns if re.fullmatch(pattern, part)), None)


def is_header(cells: Sequence[str]) -> bool:
    """Whether a row of cells is the header of a summary table."""
    if len(cells) > 500 or _MICRODATA.intersection(map(canonical, cells)):
        return False
    names = {column.name for column in map(meaning, cells) if column}
    if "country" in names:
        return has_years(cells) or not names.isdisjoint(FIGURES)
    return "year" in names and not names.isdisjoint(FIGURES)


def has_years(cells: Sequence[str]) -> bool:
    """Whether a header has a column of years, or years across the top."""
    return any(YEAR.fullmatch(cell.strip()) or meaning(cell) == Column("year") for cell in cells)
