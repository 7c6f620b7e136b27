// Unpacks the page's data, and picks out the rows that a choice of controls shows.

async function unpack(name) {
  const text = atob(document.getElementById(`data-${name}`).textContent);
  const bytes = Uint8Array.from(text, (character) => character.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

let catalogue;

// Adds a survey's tables to its entry in the catalogue, once.
function load(survey) {
  survey.loading ??= unpack(`survey-${catalogue.surveys.indexOf(survey)}`).then(([tables, map]) => {
    survey.map = map;
    for (const [name, [columns, ...rows]] of Object.entries(tables)) {
      survey[name] = rows.map((row) => Object.fromEntries(columns.map((column, at) => [column, row[at]])));
    }
  });
  return survey.loading;
}

const distinct = (values) => [...new Set(values)];
const where = (rows, wanted) => rows.filter((row) => Object.keys(wanted).every((key) => row[key] === wanted[key]));
const sameDomain = (row) => ({ dimension: row.dimension, category_code: row.category_code });
const surveyById = (id) => catalogue.surveys.find((survey) => survey.survey_id === id);
const seriesOf = (survey) => (survey.source === "summary" ? `${survey.country} (table ${survey.collection})` : survey.country);
const hasFlag = (row, flag) => row.flags.split(",").includes(flag);
const isSuppressed = (row) => hasFlag(row, "suppressed");
const column = (rows, name) => rows.map((row) => row[name]);

// The whole population first, then the dimension's categories.
function subgroupsOf(survey, dimension, method) {
  const of = (name) => where(survey.indices, { dimension: name, method }).sort((a, b) => a.category_code - b.category_code);
  return distinct(["total", dimension]).flatMap(of);
}

// The indices that the model has. Sterility is Stover's alone, unless a table gives it.
function indicesOf(rows) {
  const hasSterility = rows.some((row) => row.cs !== 1 && !isSuppressed(row));
  return Object.entries(catalogue.indices).filter(([index]) => index !== "cs" || hasSterility);
}

// The time comparisons that a subgroup is part of: those that end in its survey, then those that start there.
function changesOf(view, scheme) {
  const { survey, series, row } = view;
  const wanted = { comparison: "time", dimension: row.dimension, method: row.method, scheme };
  const ending = where(survey.comparisons, { ...wanted, to_category: row.category })
    .map((change) => ({ ...change, from: surveyById(change.from_survey_id), to: survey }))
    .filter((change) => change.from)
    .sort((a, b) => a.from.survey_year - b.from.survey_year);
  const starting = series.flatMap((later) =>
    where(later.comparisons, { ...wanted, from_survey_id: survey.survey_id, from_category: row.category })
      .map((change) => ({ ...change, from: survey, to: later })));
  return [...ending, ...starting.reverse()];
}

function gapsOf(view, scheme) {
  const order = view.rows.map((row) => row.category);
  return where(view.survey.comparisons, { comparison: "gap", dimension: view.dimension, method: view.row.method, scheme })
    .sort((a, b) => order.indexOf(a.to_category) - order.indexOf(b.to_category));
}

function gapChangesOf({ survey, series, dimension, rows, row }, scheme) {
  const order = column(rows, "category");
  const withSurveys = (to) => where(to.gap_changes, { dimension, method: row.method, scheme })
    .map((change) => ({ ...change, from: surveyById(change.from_survey_id), to }));
  const ending = withSurveys(survey);
  return (ending.length ? ending : where(series.flatMap(withSurveys), { from: survey }))
    .sort((a, b) => a.from.survey_year - b.from.survey_year || a.to.survey_year - b.to.survey_year || order.indexOf(a.to_category) - order.indexOf(b.to_category));
}

// The countries of the survey's collection, or all where it has no others. The largest fall is first.
function countryChangesOf({ survey, row }, scheme) {
  const all = where(catalogue.countryChanges, { method: row.method, scheme })
    .map((change) => ({ ...change, from: surveyById(change.from_survey_id), to: surveyById(change.survey_id) }))
    .sort((a, b) => a.births.total[0] - b.births.total[0] || a.to.country.localeCompare(b.to.country));
  const alike = all.filter((change) => change.to.collection === survey.collection);
  return alike.length > 1 ? alike : all;
}

// A subgroup through its country's surveys. It follows the warehouse's own matching of categories.
function trendOf({ survey, series, row }) {
  const { dimension, method } = row;
  const names = new Map([[survey.survey_id, row.category]]);
  const links = series.flatMap((to) =>
    where(to.comparisons, { comparison: "time", dimension, method, scheme: "log_mean" }).map((link) => [to.survey_id, link]));
  for (let pass = 0; pass < series.length; pass++) {
    for (const [to, link] of links) {
      if (names.get(to) === link.to_category) names.set(link.from_survey_id, link.from_category);
      if (names.get(link.from_survey_id) === link.from_category) names.set(to, link.to_category);
    }
  }
  return series.flatMap((other) =>
    where(other.indices, { dimension, method, category: names.get(other.survey_id) })
      .map((found) => ({ ...found, year: other.survey_year, years: other.years })));
}
