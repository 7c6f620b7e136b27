// Unpacks the page's data, and picks out the rows that a view shows.

let catalogue;
const unpacked = new Map();
const blockNumbers = new Map();

function unpack(name) {
  if (!unpacked.has(name)) {
    const bytes = Uint8Array.from(atob(byId(`data-${name}`).textContent), (character) => character.charCodeAt(0));
    unpacked.set(name, new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json());
  }
  return unpacked.get(name);
}

const distinct = (values) => [...new Set(values)];
const hasFlag = (row, flag) => row.flags.split(",").includes(flag);
const byPlace = (a, b) => (b.dimension === "total") - (a.dimension === "total") || a.place - b.place;

// The rows of a query in some surveys: for the total and the view's dimension, and for its method.
async function rowsOf(key, surveyIds, { dimension, method }) {
  const columns = catalogue.columns[key];
  const wanted = surveyIds.flatMap((id) => distinct(["", "total", dimension]).flatMap((own) => distinct(["", method]).map((one) => [id, own, one])));
  const blocks = await Promise.all(wanted.map((own) => {
    const number = blockNumbers.get(JSON.stringify(own));
    return number === undefined ? {} : unpack(number);
  }));
  return blocks.flatMap((block, at) => (block[key] ?? []).map((cells) => {
    const row = { survey_id: wanted[at][0], dimension: wanted[at][1], method: wanted[at][2] };
    columns.forEach((column, place) => (row[column] = cells[place]));
    return row;
  }));
}

// The rows of a chart or a table. `per` and `span` are as in its definition.
async function shownRows(key, view, per, span) {
  const surveyIds = {
    survey: [view.survey.survey_id],
    pair: view.pair ? [view.pair.to.survey_id] : [],
    series: view.series.map((survey) => survey.survey_id),
    collection: [`collection:${view.survey.collection}`],
  }[span];
  const isShown = {
    nation: (row) => !row.subgroup || row.dimension === "total",
    subgroup: (row) => row.subgroup === view.subgroup.subgroup,
    dimension: (row) => !row.subgroup || !view.listed || view.listed.has(row.subgroup),
  }[per];
  return (await rowsOf(key, surveyIds, view)).filter((row) => (
    isShown(row) && (row.scheme ?? view.scheme) === view.scheme && (span !== "pair" || row.from_survey_id === view.pair.from.survey_id)));
}
