"""One warehouse with every kind of input, as they really come."""

import warnings

from tests.sources import cases, mics
from tests.support import ROOT, build, recode, run, shared, write_all

REGIONS = ("Kayes", "Mopti", "Segou", "Sikasso")
PLANS = {
    "complete": ("ZZ2015", "residence", 4),
    "peru": ("PE2012", "residence", 2.1),
    "nsfg": ("US2011", "residence", 1.7),
    "ever_married": ("BD2015", "residence", 5),
    "mics": ("TZ2010", "residence", 5.5),
    "one_round": ("ML2010", "region", 5.5),
    "blanked": ("GH2015", "region", 4),
    "by_faith": ("GH2015", "faith", 4),
}
SETTINGS = """
methods: [bongaarts_1978, bongaarts_2015, stover_1998, dash_nagdeve_2020]
dimensions: {faith: {variable: sfaith}}
scenarios: {as_in_hamlet: {like: {dimension: region, category: hamlet}}}
plans:
""" + "".join(
    f"  {name}: {{survey: {survey}, by: {by}, target_tfr: {tfr}, year: 2030, "
    "women: {2015: 1800000, 2030: 2600000}}\n"
    for name, (survey, by, tfr) in PLANS.items()
)


def built(folder):
    """Ghana is the model survey with a woman of no faith, an Islet of 8 women in 2010, and a Hamlet of one cluster."""
    warehouse = ["--warehouse", folder / "proxfert.duckdb"]
    maker, (women, labels) = cases.maker("make_field_cases"), cases.model_survey("make_field_cases")
    labels = maker.named(labels, "north", "east", "south", "west", "islet", "hamlet")
    (blanks := folder / "blanks").mkdir()
    with warnings.catch_warnings(action="ignore"):
        for year, own in maker.small_subgroups(women).items():
            maker.save(own.assign(v000="GH6"), labels, blanks / f"ghana_{year}.dta")
    large = {"clusters": 80, "women_per_cluster": 50}
    married = large | {"is_ever_married_sample": True}
    simulated = {
        "BD1": recode(**married, year=2005),
        "BD2": recode(**married, year=2015, seed=2, contraceptive_use=0.55),
        "ML": recode(**large, regions=REGIONS),
    }
    for year, name in ((2002, "nsfg"), (2011, "nsfg-2011")):
        mapping = ROOT / "examples" / "mappings" / f"nsfg_{year}.yml"
        run("ingest", shared(name, "more-data"), "--mapping", mapping, *warehouse)
    mapped = mics.write(folder / "mics", *mics.tables(recode(**large).women))
    run("ingest", mapped, "--survey-id", "TZ2010", *warehouse)
    files = [
        *(cases.write("three_rounds", folder), shared("peru", "more-data"), blanks),
        write_all(folder / "simulated", simulated),
        ROOT / "examples" / "studies" / "dash_nagdeve_2020.csv",
    ]
    return build(folder, *files, settings=SETTINGS)
