"""Tables as papers print them and as people type them."""

import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dhs_ingest.sources.tables import columns
from tests.support import ROOT, Marts, query, refused, run, shared

pytestmark = pytest.mark.slow

OWN = {
    "other.csv": "country,year,tfr,cm,cc\nMade-up country,2020,3,0.5,0.5\n",
    "long_names.csv": "country,year,tfr\nLao People's Democratic Republic,2011,3.2\nLaos,2017-18,2.7\n"
    '"Tanzania, United Republic of",2015,5.2\nBolivia (Plurinational State of),2008,3.5\n',
    "french.csv": "Pays;Année de l'enquête;Milieu de résidence;Indice synthétique de fécondité (ISF);"
    "Prévalence contraceptive (en %);Efficacité moyenne\nSénégal;EDS 2010-11;Ensemble;5,0;13,1;0,9\n"
    ";;Urbain;3,9;21,8;nd\nSource : chiffres inventés\n",
    "spanish.csv": "País;Año;Zona;Tasa global de fecundidad;Uso de anticonceptivos (porcentaje);Eficacia\n"
    "República Dominicana;2013;Nacional;2,5;71,9;0,9\n;;Urbana;2,4;72;0,9\nFuente: cifras inventadas\n",
    "unknown.csv": "country,year,tfr,Wanted TFR,TFR (predicted)\nKenya,2014,3.9,3.0,4.1\n",
}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder, tables = tmp_path_factory.mktemp("tables"), shared("tables", "cases")
    for name, text in OWN.items():
        (folder / name).write_text(text)
    options = ["--warehouse", folder / "w.duckdb", "--config", tables / "settings_cp1251.yml"]
    return run("build", tables, folder, ROOT / "examples" / "template.csv", *options).stderr, Marts(
        folder / "w.duckdb"
    )


@pytest.fixture
def marts(built):
    return built[1]


def table(marts, name):
    rows = marts.tables["indices"]
    return rows[rows.survey_id.str.startswith(f"{name}:")].sort_values(
        ["survey_year", "category_code"]
    )


def test_headers_in_words_and_symbols(marts):
    assert table(marts, "abortion_rate_in_words").ca.round(3).tolist() == [0.868, 0.804]
    assert table(marts, "index_names_as_headers").tfr_predicted.round(3).tolist() == [2.829]
    symbols = table(marts, "symbols_as_headers")[["cm", "cc", "ci"]].round(3)
    assert symbols.iloc[0].tolist() == [0.793, 0.543, 0.733]


def test_tables_in_french_and_spanish(marts):
    for name, country, use in (
        ("french", "SN", 0.131),
        ("spanish", "DR", 0.719),
    ):
        rows = table(marts, name).set_index("dimension")
        assert (
            marts.rows("surveys", survey_id=rows.survey_id["total"]).country_code.item() == country
        )
        assert set(rows.index) == {"total", "residence"}
        assert rows.cc["total"] == pytest.approx(1 - 1.08 * use * 0.9)


@pytest.mark.parametrize(
    ("name", "headers"),
    {
        "tfr": "ISF 15-49 ans|Indice synthétique de fécondité (enfants par femme)|TGF (hijos por mujer)",
        "cpr_percent": "Prévalence contraceptive|Utilisation de la contraception (toute méthode, %)|"
        "Prevalencia anticonceptiva|Prevalencia de uso de métodos anticonceptivos",
        "cm": "Indice de mariage (Cm)|Índice de matrimonio",
        "cc": "Indice de contraception|Índice de anticoncepción (Cc)",
        "ca": "Indice d’avortement|Índice de aborto",
        "ci": "Indice d'infécondabilité post-partum|Índice de infertilidad posparto",
        "insusceptibility_months": "Durée moyenne de l'insusceptibilité post-partum (en mois)|"
        "Insusceptibilidad posparto (meses)",
        "breastfeeding_months": "Durée de l'allaitement|Duración media de la lactancia (meses)",
        "asfr_per_1000": "Taux de fécondité par âge (pour 1 000 femmes)|Tasa específica de fecundidad",
        "married_percent": "Pourcentage de femmes en union|Proporción de mujeres en unión",
        "age_group": "Groupe d'âges|Âge|Grupo de edad",
        "education": "Niveau d'instruction|Nivel de educación",
        "wealth_quintile": "Quintile de bien-être économique|Quintil de riqueza",
        None: "ISF désiré|ISF (prédit)|TGF deseada|Prévalence contraceptive moderne|Prévalence du VIH",
    }.items(),
)
def test_french_and_spanish_headers_with_or_without_accents(name, headers):
    plain = unicodedata.normalize("NFKD", headers).encode("ascii", "ignore").decode()
    for header in f"{headers}|{plain}|{headers.upper()}".split("|"):
        assert getattr(columns.meaning(header), "name", None) == name, header


def test_a_column_may_be_a_dimension(marts):
    rows = table(marts, "residence_column")
    assert rows[["dimension", "category"]].to_numpy().tolist() == [["residence", "Urban"]] * 2


def test_signs_keep_categories_apart(marts):
    assert table(marts, "signs_in_categories").category.tolist() == ["<18", "18+"]
    assert table(marts, "signs_in_categories_over_time").category.tolist() == [
        "<5 years",
        "5+ years",
    ]
    assert marts.rows("decomposition", dimension="schooling").empty


@pytest.mark.parametrize(
    "name", ["source_line", "ditto_mark", "merged_country_cells", "years_across"]
)
def test_what_is_done_for_the_eye_is_undone(marts, name):
    rows = table(marts, name)[["country", "survey_year", "tfr_observed"]]
    assert rows.to_numpy().tolist() == [["Kenya", 2008, 4.6], ["Kenya", 2014, 3.9]]


def test_brackets_call_for_caution(marts):
    rows = table(marts, "brackets")
    assert rows.tfr_observed.tolist() == [4.6, 3.1]
    assert rows.reliability.fillna("").tolist() == ["", "caution"]


def test_the_uns_long_names_are_known_and_make_one_series(marts):
    surveys = marts.rows("surveys", collection="long_names").sort_values("survey_year")
    assert surveys.country_code.tolist() == ["BO", "LA", "TZ", "LA"]
    assert surveys.label.iloc[-1] == "2017-18"
    assert len(marts.rows("decomposition", to_survey_id="long_names:Laos:2017"))


def test_every_column_that_is_not_read_is_named(built):
    said, marts = built
    note = marts.findings("unknown:Kenya:2014", "column_not_read")
    assert "'Wanted TFR', 'TFR (predicted)'" in note in said
    assert len(marts.rows("data_quality", check="column_not_read")) == 1


def test_settings_that_are_not_unicode_get_the_note_of_a_csv_file(built):
    assert "settings_cp1251.yml is not Unicode, and was read as Western European" in built[0]


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("Country,Year,CPR (%),e (%)\nKenya,2008,45.5,93", [["total", "total", 45.5, 0.93]]),
        ("Country,Year,u,e\nKenya,2008,0.5,0.9", [["total", "total", 50, 0.9]]),
        (
            "Country,Survey year,Place,u,e\nKenya,2008,Rural,40,0.9\n,,Total,45,do.",
            [["residence", "Rural", 40, 0.9], ["total", "total", 45, 0.9]],
        ),
        (
            "country,year,Residence,Education,cpr,e\nKenya,2008,Urban,None,40,1",
            [["residence_by_education", "Urban / None", 40, 1]],
        ),
        (
            "country,,2008\nKenya,Contraceptive prevalence (%),45\n,Effectiveness,0.9\nNote: a, b, c, d, 5",
            [["total", "total", 45, 0.9]],
        ),
        (
            "country,year,dimension,category,u,e\nKenya,2008,region,A,10,1\n,,,B,20,1",
            [["region", "A", 10, 1], ["region", "B", 20, 1]],
        ),
    ],
    ids=[
        "percents",
        "proportions",
        "urban or rural",
        "two dimensions",
        "years across",
        "blanks under names",
    ],
)
def test_other_layouts(here, text, rows):
    (here / "a.csv").write_text(text)
    run("ingest", "a.csv")
    read = "select dimension, category, cpr_percent, effectiveness from raw.summary_rows order by row_number"
    assert query("proxfert.duckdb", read).to_numpy().tolist() == rows


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("country,year,TFR,Total fertility rate\nKenya,2008,4,4", "two columns for tfr"),
        (
            "country,year,tfr,Livelihood\nKenya,2008,4,farm\nKenya,2008,5,herd",
            "Not understood: 'Livelihood'",
        ),
        ("country,year,gdp\nKenya,2008,4", "Not understood: gdp"),
    ],
)
def test_a_table_that_could_be_misread_is_refused(here, text, cause):
    (here / "a.csv").write_text(text)
    assert cause in refused("ingest", "a.csv")


@given(
    st.sampled_from([*columns.KEYS, *columns.FIGURES]),
    st.sampled_from([str, str.upper, lambda name: name.replace("_", " ").title()]),
    st.sampled_from(["se", "predicted", "wanted", "change", "modern", "per 1,000", "95% CI"]),
)
def test_a_header_is_known_in_any_case_and_never_with_a_qualifier(name, style, qualifier):
    assert columns.meaning(style(name)).name == name
    assert columns.meaning(f"{style(name)} ({qualifier})") is None


def test_the_template_goes_through_the_same_formulas(marts):
    row = marts.index("template:Made-up country:2005")
    expected = [5.2 / 7.1, 1 - 1.08 * 0.225 * 0.88, 5.2 / (5.2 + 0.4 * 1.225 * 0.4), 20 / 30.9]
    assert row[["cm", "cc", "ca", "ci"]].tolist() == pytest.approx(expected)
    assert (
        marts.index("template:Made-up country:2015", dimension="residence", category="urban").cm
        == 0.58
    )
    assert "ci_unknown" in marts.index("other:Made-up country:2020")["flags"]
    for table in ("indices", "decomposition", "inhibiting_effects", "targets"):
        assert len(marts.tables[table]) and marts.tables[table].filter(regex="_se$").isna().all(
            axis=None
        )
    compared = marts.rows("decomposition", country="Made-up country")
    assert set(compared.to_survey_id) == {"template:Made-up country:2015"}
