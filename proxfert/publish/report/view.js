// The controls, and the address, which holds all that the reader chose.
// A choice that a survey cannot meet, as a study's table has only its own method, is kept for the next survey.

const MOST_LISTED = 20;
const byId = (id) => document.getElementById(id);
const seriesOf = (survey) => (survey.source === "summary" ? `${survey.country} (table ${survey.collection})` : survey.country);
const surveyById = (id) => catalogue.surveys.find((survey) => survey.survey_id === id);
const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
const chosen = () => new URLSearchParams(location.hash.slice(1));

function remember(name, value) {
  const all = chosen();
  if (value) all.set(name, value);
  else all.delete(name);
  history.replaceState(null, "", `#${all}`);
}

// Fills a control, and returns the reader's choice if it is on offer, else the first.
function offer(id, options, fallback = options[0]?.[0]) {
  const control = byId(id);
  const value = options.some(([own]) => own === chosen().get(id)) ? chosen().get(id) : fallback;
  const text = JSON.stringify(options);
  if (control.dataset.options !== text) control.replaceChildren(...options.map(([own, name]) => new Option(name, own)));
  Object.assign(control, { value: value ?? "", disabled: options.length < 2 });
  control.dataset.options = text;
  return value;
}

// The comparisons that end in a survey, the longest first; then those that start there.
function pairsOf(survey) {
  const order = (pair) => [pair.to !== survey, pair.from.survey_year - pair.to.survey_year];
  return catalogue.pairs.filter((ids) => ids.includes(survey.survey_id))
    .map((ids) => ({ key: ids.join(" to "), from: surveyById(ids[0]), to: surveyById(ids[1]) }))
    .filter(({ from, to }) => from && to)
    .map((pair) => ({ ...pair, name: [pair.from, pair.to].map((one) => (pair.from.country === pair.to.country ? one.years : `${one.country} ${one.years}`)).join(" to ") }))
    .sort((a, b) => order(a)[0] - order(b)[0] || order(a)[1] - order(b)[1]);
}

// Of many subgroups, the first few that the search finds, with the total and the chosen one.
function shorten(subgroups) {
  const search = chosen().get("search") ?? "";
  const [total, others] = [true, false].map((isTotal) => subgroups.filter((one) => (one.dimension === "total") === isTotal));
  const isLong = others.length > 2 * MOST_LISTED;
  byId("search").parentElement.hidden = !isLong;
  if (byId("search").value !== search) byId("search").value = search;
  const found = others.filter((one) => folded(one.name).includes(folded(search)));
  const first = found.slice(0, MOST_LISTED);
  const own = others.filter((one) => one.subgroup === chosen().get("subgroup"));
  byId("shortened").textContent = isLong ? `Showing ${first.length} of ${others.length} subgroups${search ? `, of which ${found.length} match “${search}”` : ""}. Use “Find a subgroup” for the others.` : "";
  return isLong ? { offered: distinct([...total, ...own, ...found]), listed: new Set([...total, ...own, ...first].map((one) => one.subgroup)) } : { offered: subgroups };
}

async function chosenView() {
  const country = offer("country", distinct(catalogue.surveys.map(seriesOf)).map((name) => [name, name]));
  const series = catalogue.surveys.filter((survey) => seriesOf(survey) === country);
  const surveyName = (survey) => (survey.source === "summary" ? survey.years : `${survey.bare_years} (${survey.survey_id})`);
  const survey = surveyById(offer("survey", series.map((one) => [one.survey_id, surveyName(one)]), series.at(-1).survey_id));
  const methods = distinct(survey.methods.map(([name]) => name)).sort();
  const method = offer("method", methods.map((name) => [name, catalogue.methods[name].name]), methods.find((name) => name === survey.lead_method));
  const dimensions = Object.entries(catalogue.dimensions).filter(([name]) => survey.dimensions.includes(name));
  const dimension = offer("dimension", dimensions, (dimensions[1] ?? dimensions[0])[0]);
  const scheme = offer("scheme", Object.entries(catalogue.schemes).map(([name, [label]]) => [name, capital(label)]));
  const pairs = pairsOf(survey);
  const pairKey = offer("comparison", pairs.map((pair) => [pair.key, pair.name]));
  byId("comparison").parentElement.hidden = !pairs.length;
  const { offered, listed } = shorten((await rowsOf("subgroups", [survey.survey_id], { dimension, method })).sort(byPlace));
  const key = offer("subgroup", offered.map((one) => [one.subgroup, one.name]));
  return { survey, series, dimension, method, scheme, listed, pair: pairs.find((pair) => pair.key === pairKey), subgroup: offered.find((one) => one.subgroup === key) };
}
