// Draws the charts, which come with the page as Vega-Lite, and saves them.

const NARROW = 600;
const SAVED_WIDTH = 760;
const ERRORS_ONLY = 1;
const drawn = new Map();

// With no `eval`, which the page's policy forbids, and no request.
const embed = (holder, spec) => vegaEmbed(holder, spec, { actions: false, renderer: "svg", ast: true, logLevel: ERRORS_ONLY, tooltip: false, defaultStyle: false });

async function specOf(chart, view, width) {
  const { specs, per } = contents.items[chart.item];
  const spec = specs[width < NARROW ? "narrow" : "wide"];
  const isChosen = (row) => per === "dimension" && row.subgroup === view.subgroup.subgroup && row.dimension !== "total";
  const rows = chart.rows.filter((row) => per !== "dimension" || isListed(row.subgroup, view)).map((row) => (isChosen(row) ? { ...row, label: `▶ ${row.label}` } : row));
  const areas = chart.isMap ? await shelf("areas", `${view.survey.survey_id} ${chart.rows[0].dimension}`) : [];
  const height = chart.row_ems ? { step: chart.row_ems * spec.config.text.fontSize, for: "position" } : spec.height;
  return structuredClone({ ...spec, description: chart.title, width, height, datasets: { rows, areas } });
}

const aboutOf = (chart, view) => [chart.about, contents.items[chart.item].per === "dimension" && view.shortened].filter(Boolean).join(" ");

async function draw(figure, chart, view) {
  drawn.get(figure)?.finalize();
  if (!chart) return figure.replaceChildren();
  const spec = await specOf(chart, view, Math.min(byId("parts").clientWidth, 860));
  const plot = Object.assign(element("div", [], "plot"), { rows: structuredClone(spec.datasets.rows) });
  const buttons = ["svg", "png"].map((format) => Object.assign(element("button", say("save", { format: format.toUpperCase() })), { onclick: () => save(chart, view, format) }));
  drawn.set(figure, await embed(plot, spec));
  figure.replaceChildren(element("p", `${chart.title} ${aboutOf(chart, view)}`, "about"), plot, element("div", buttons, "save"), element("p", chart.note, "small"));
}

const wrapped = (text, letters) => text.match(new RegExp(`\\S.{0,${letters}}(?= |$)|\\S{1,${letters}}`, "gu")) ?? [];

// A saved chart leaves the page, so it takes along all that it needs to stand alone.
async function save(chart, view, format) {
  const subtitle = [aboutOf(chart, view), chart.note].flatMap((line) => wrapped(line, 120));
  const title = { text: wrapped(chart.title, 90), subtitle, anchor: "start", frame: "bounds", fontSize: 15, subtitleFontSize: 12, offset: 12 };
  const result = await embed(element("div"), { ...(await specOf(chart, view, SAVED_WIDTH)), title, padding: 12 });
  Object.assign(element("a"), { href: await result.view.toImageURL(format, format === "png" ? 3 : 1), download: `${chart.name}.${format}` }).click();
  result.finalize();
}
