// Draws the charts, which come with the page as Vega-Lite, and saves them.

const NARROW = 600;
const SAVED_WIDTH = 760;
const ERRORS_ONLY = 1;
const drawn = new Map();

// With no `eval`, which the page's policy forbids, and no request.
const embed = (holder, spec) => vegaEmbed(holder, spec, { actions: false, renderer: "svg", ast: true, logLevel: ERRORS_ONLY, tooltip: false, defaultStyle: false });

async function chartOf(section, view) {
  const found = await Promise.all(section.charts.map(async (chart) => ({ chart, rows: await shownRows(chart.key, view, chart.per, chart.span) })));
  const usable = found.filter(({ rows }) => rows.length);
  const control = byId(`${section.id}-shows`);
  const name = control && offer(control.id, usable.map(({ chart }) => [chart.name, chart.title]));
  const { chart, rows } = usable.find((one) => one.chart.name === name) ?? usable[0] ?? {};
  if (!chart) return null;
  const outline = chart.is_map ? await unpack(`map-${catalogue.maps.indexOf(view.survey.survey_id)}`) : {};
  const isChosen = (row) => chart.per === "dimension" && row.subgroup === view.subgroup.subgroup && row.dimension !== "total";
  const marks = rows.map((row) => markOf(row.reliability));
  const notes = [
    chart.caption, "scheme" in rows[0] && catalogue.schemes[view.scheme][1], outline.note,
    rows.some((row) => hasFlag(row, "abortion_not_measured")) && "Abortion was not measured.",
    ...notesOn(rows.map((row) => ({ ...row, label: row.label ?? row.category })), marks),
  ].filter(Boolean);
  return { chart, notes, datasets: { rows: rows.map((row) => (isChosen(row) ? { ...row, label: `▶ ${row.label}` } : row)), areas: outline.areas ?? [] } };
}

const specOf = ({ chart, datasets }, width) => structuredClone({ ...chart.specs[width < NARROW ? "narrow" : "wide"], width, datasets });

async function draw(figure, shown, view) {
  drawn.get(figure)?.finalize();
  if (!shown) return figure.replaceChildren();
  const plot = element("div", [], "plot");
  plot.rows = shown.datasets.rows;
  const buttons = ["svg", "png"].map((format) => Object.assign(element("button", `Save ${format.toUpperCase()}`), { onclick: () => save(shown, view, format) }));
  const width = Math.min(byId("parts").clientWidth, 860);
  drawn.set(figure, await embed(plot, specOf(shown, width)));
  figure.replaceChildren(element("p", about(shown.chart, view), "about"), plot, element("div", buttons, "save"), ...noteElements([shown.notes.join(" ")]));
}

// Whom a chart is of, and when.
function about(chart, { survey, series, pair, subgroup, dimension }) {
  const when = { survey: survey.years, pair: pair?.name, series: series.map((one) => one.years).join(", ") }[chart.span];
  const dimensionName = catalogue.dimensions[dimension];
  const who = chart.per === "dimension" && dimension !== "total" ? `, by ${dimensionName.toLowerCase()}`
    : chart.per === "subgroup" && subgroup.dimension !== "total" ? `: ${subgroup.name} (${dimensionName.toLowerCase()})` : "";
  return `${when ? `${survey.country}, ${when}. ` : ""}${chart.population}${who}.`;
}

const wrapped = (text, letters) => text.match(new RegExp(`\\S.{0,${letters}}(?=\\s|$)|\\S{1,${letters}}`, "gu"));

// A saved chart leaves the page, so it takes along all that it needs to stand alone.
async function save(shown, view, format) {
  const { chart, notes, datasets } = shown;
  const method = datasets.rows[0].method && `Method: ${catalogue.methods[view.method].name}.`;
  const lines = [about(chart, view), [method, `Source: ${view.survey.origin}.`, ...notes].filter(Boolean).join(" ")];
  const title = { text: chart.title, subtitle: lines.flatMap((line) => wrapped(line, 120)), anchor: "start", frame: "bounds", fontSize: 15, subtitleFontSize: 12, offset: 12 };
  const result = await embed(element("div"), { ...specOf(shown, SAVED_WIDTH), title, background: "white", padding: 12 });
  const name = [view.survey.survey_id, chart.name, chart.per === "nation" ? "" : view.subgroup.name].join(" ").trim().replace(/[^\p{L}\p{N}]+/gu, "-");
  Object.assign(element("a"), { href: await result.view.toImageURL(format, format === "png" ? 3 : 1), download: `${name}.${format}` }).click();
  result.finalize();
}
