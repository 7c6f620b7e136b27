// The controls, and the address, which holds all that the reader chose.
// A choice that a survey cannot meet, as a study's table has only its own method, is kept for the next survey.

const MOST_LISTED = 20;
const surveyById = (id) => contents.surveys.find((survey) => survey.survey_id === id);
const folded = (text) => text.normalize("NFD").replace(/[^\p{L}\p{N}]/gu, "").toLowerCase();
const chosen = () => new URLSearchParams(location.hash.slice(1));
const isListed = (subgroup, view) => !subgroup || !view.listed || view.listed.has(subgroup);

// Back goes to the view before. Opening a section, or typing a letter, makes no new view.
function remember(name, value, isNewView) {
  const all = chosen();
  if (value) all.set(name, value);
  else all.delete(name);
  history[isNewView ? "pushState" : "replaceState"](null, "", `#${all}`);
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
function pairsOf({ survey_id: id }) {
  const order = (pair) => [pair.survey_id !== id, surveyById(pair.from_survey_id).survey_year - surveyById(pair.survey_id).survey_year];
  return contents.pairs.filter((pair) => [pair.from_survey_id, pair.survey_id].includes(id))
    .map((pair) => ({ ...pair, key: `${pair.from_survey_id} to ${pair.survey_id}` }))
    .sort((a, b) => order(a)[0] - order(b)[0] || order(a)[1] - order(b)[1]);
}

// Of many subgroups, the first few that the search finds, with the total and the chosen one.
function shorten(subgroups) {
  const search = chosen().get("search") ?? "";
  const [total, others] = [true, false].map((isTotal) => subgroups.filter((one) => (one.dimension === "total") === isTotal));
  const isLong = others.length > 2 * MOST_LISTED;
  byId("search").parentElement.hidden = !isLong;
  if (byId("search").value !== search) byId("search").value = search;
  if (!isLong) return { offered: subgroups, shortened: "" };
  const found = others.filter((one) => folded(one.name).includes(folded(search)));
  const own = others.filter((one) => one.subgroup === chosen().get("subgroup"));
  const listed = new Set([...total, ...own, ...found.slice(0, MOST_LISTED)].map((one) => one.subgroup));
  return { offered: distinct([...total, ...own, ...found]), listed, shortened: say("shortened", { shown: listed.size - total.length, all: others.length }) };
}

async function chosenView() {
  const countries = distinct(contents.surveys.map((survey) => survey.series));
  const country = offer("country", countries.map((name) => [name, name]));
  const asked = chosen().get("country") ?? country;
  Object.assign(byId("unknown"), { hidden: asked === country, textContent: say("unknown", { asked, country }) });
  const series = contents.surveys.filter((survey) => survey.series === country);
  const survey = surveyById(offer("survey", series.map((one) => [one.survey_id, one.name]), series.at(-1).survey_id));
  const method = offer("method", survey.methods.map((name) => [name, contents.methods[name]]), survey.methods.find((name) => name === survey.lead_method));
  const dimensions = Object.entries(contents.dimensions).filter(([name]) => survey.dimensions.includes(name));
  const dimension = offer("dimension", dimensions, (dimensions[1] ?? dimensions[0])[0]);
  const scheme = offer("scheme", Object.entries(contents.schemes));
  const { offered, ...listing } = shorten((await shelf("subgroups", survey.survey_id)).filter((one) => ["total", dimension].includes(one.dimension)));
  const key = offer("subgroup", offered.map((one) => [one.subgroup, one.name]));
  const view = { survey, dimension, method, scheme, ...listing, subgroup: offered.find((one) => one.subgroup === key) };
  // A subgroup opens on a span that it has.
  const pairs = pairsOf(survey);
  const changes = await Promise.all(pairs.map((pair) => blocksOf("change", { ...view, pair })));
  const pairKey = offer("comparison", pairs.map((pair) => [pair.key, pair.name]), pairs.find((_, at) => changes[at].length)?.key);
  byId("comparison").parentElement.hidden = !pairs.length;
  return { ...view, pair: pairs.find((pair) => pair.key === pairKey) };
}
