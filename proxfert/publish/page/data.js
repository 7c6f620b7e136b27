// Unpacks the page's data, and finds what was composed for a view. Nothing here is judged or worded.

let contents;
const unpacked = new Map();
const byId = (id) => document.getElementById(id);
const distinct = (values) => [...new Set(values)];
const say = (key, places = {}) => contents.words[key].replace(/\{(\w+)\}/g, (_, name) => places[name]);

function unpack(name) {
  if (!unpacked.has(name)) {
    const bytes = Uint8Array.from(atob(byId(`data-${name}`).textContent), (character) => character.charCodeAt(0));
    unpacked.set(name, new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json());
  }
  return unpacked.get(name);
}

function shelf(name, place) {
  const places = contents.blocks[name] ?? {};
  return Object.hasOwn(places, place) ? unpack(places[place]) : undefined;
}

// The blocks of a table, a chart or a text. A map is by any dimension, if the chosen one has none.
// One that is the same for every method or scheme is filed under none.
async function blocksOf(name, { survey, pair, dimension, subgroup, method, scheme }) {
  const { per, span } = contents.items[name];
  const place = { survey: survey.survey_id, pair: pair?.survey_id, series: survey.series, collection: survey.collection }[span];
  const filed = (await shelf(name, place)) ?? {};
  const earlier = span === "pair" ? pair?.from_survey_id : "";
  const whose = { nation: [""], subgroup: [subgroup.subgroup], dimension: [dimension, "total"], map: [dimension, "region", ...survey.dimensions] }[per];
  const keys = whose.flatMap((who) => [method, ""].flatMap((one) => [scheme, ""].map((own) => JSON.stringify([earlier, who, one, own]))));
  return filed[keys.find((key) => key in filed)] ?? [];
}
