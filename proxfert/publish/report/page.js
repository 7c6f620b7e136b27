// The controls, and the drawing of each section. Users' text is only ever set as text.

const byId = (id) => document.getElementById(id);
const PRINT_WIDTH = 680;
const SCHEMES = [["log_mean", "Log mean (exact)"], ["bongaarts_potter", "Bongaarts and Potter (with interaction)"]];

function element(tag, content, className = "") {
  const made = document.createElement(tag);
  made.append(...[content].flat());
  if (className) made.className = className;
  return made;
}

const noteElements = (notes) => notes.map((note) => element("p", note, "note"));

// Fills a control, keeps the reader's choice where it is still on offer, and returns the choice.
function offer(id, options, fallback = options[0]?.[0]) {
  const control = byId(id);
  const kept = options.some(([value]) => value === control.value) ? control.value : fallback;
  control.replaceChildren(...options.map(([value, text]) => new Option(text, value)));
  control.value = kept ?? "";
  control.disabled = options.length < 2;
  return kept;
}

function table(id, header, rows, notes) {
  const cells = (tag, row) => element("tr", row.map((cell) => element(tag, cell)));
  const made = element("table", [element("thead", cells("th", header)), element("tbody", rows.map((row) => cells("td", row)))]);
  byId(id).replaceChildren(...(rows.length ? [made, ...noteElements(notes)] : []));
}

function indexTable(id, heading, rows, nameOf) {
  const columns = [...indicesOf(rows).map(([index]) => [index, capital(index), 3]), ["tfr_observed", "Observed TFR", 2], ["tfr_predicted", "Predicted TFR", 2], ["tf_implied", "Implied TF", 1]];
  const cell = (row, [name, , digits]) => withError(row[name], row[`${name}_se`], digits) + (name === "ca" && isUnmeasured(row) ? "*" : "");
  table(id, [heading, ...column(columns, 1)], rows.map((row) => [nameOf(row), ...columns.map((spec) => cell(row, spec))]), notesOn(rows));
}

function draw(id, chartFor, view, { hasTable = false } = {}) {
  const figure = byId(id);
  const isHalf = figure.parentElement.className === "pair";
  const width = view.isPrinting ? PRINT_WIDTH / (isHalf ? 2.1 : 1) : figure.clientWidth;
  const chart = chartFor(width);
  figure.querySelectorAll(".plot").forEach(Plotly.purge);
  if (typeof chart === "string") return figure.replaceChildren(...noteElements(chart ? [chart] : []));

  const plot = element("div", [], "plot");
  const save = ["svg", "png"].map((format) => {
    const button = element("button", `Save ${format.toUpperCase()}`);
    button.onclick = () => saveChart(id, chart, view, format);
    return button;
  });
  figure.replaceChildren(legendOf(chart), plot, element("div", save, "save"), ...noteElements(hasTable ? [] : chart.notes ?? []));
  Plotly.newPlot(plot, tracesOf(chart), { ...layoutOf(chart, width), showlegend: false }, { displayModeBar: false });
}

const tracesOf = (chart) => chart.traces.map((trace) => ({ hoverinfo: "text", ...trace, name: literal(trace.name ?? "") }));

// Plotly's own legend cannot wrap on a narrow page, so only saved charts use it.
function legendOf({ traces, layout }) {
  const glyphs = { circle: "●", square: "■", diamond: "◆", "triangle-up": "▲", "triangle-down": "▼", star: "★" };
  const entries = traces.filter((trace) => layout.showlegend !== false && trace.showlegend !== false).map((trace) => {
    const symbol = [trace.marker?.symbol].flat()[0]?.replace("-open", "");
    const key = element("span", glyphs[symbol] ?? (trace.type === "bar" ? "■" : "- -"), "key");
    key.style.color = trace.marker?.color ?? trace.line.color;
    return element("span", [key, trace.name]);
  });
  return element("div", entries, "legend");
}

function layoutOf({ layout }, width) {
  const axis = (own) => ({ automargin: true, fixedrange: true, gridcolor: "#e8ebee", zerolinecolor: PALE, ...own });
  return {
    font: { family: "system-ui, sans-serif", size: width < 600 ? 11 : 13, color: INK }, margin: { t: 10, r: 12, b: 48, l: 12 }, hovermode: "closest",
    showlegend: true, legend: { orientation: "h", traceorder: "normal", x: 0, y: 1.02, yanchor: "bottom" },
    ...layout, width, xaxis: axis(layout.xaxis), yaxis: axis({ ticklabelstandoff: 6, ...layout.yaxis }),
  };
}

// A saved chart leaves the page, so it takes its title and footnotes along.
function saveChart(id, chart, view, format) {
  const layout = layoutOf(chart, 900);
  const heading = byId(id).closest("section").querySelector("h2").textContent;
  const notes = [`${byId("title").textContent}; method ${view.row.method}.`, ...(chart.notes ?? [])];
  const top = 50 + 18 * notes.length;
  layout.height += top + 50;
  layout.margin.t = top + 50;
  layout.title = { text: literal(heading), subtitle: { text: notes.map(literal).join("<br>"), font: { size: 12 } }, x: 0.01, y: 1 - 24 / layout.height, yanchor: "top" };
  const filename = `${view.survey.survey_id}-${id}`.replace(/[^\p{L}\p{N}-]+/gu, "_");
  Plotly.downloadImage({ data: tracesOf(chart), layout }, { format, filename, width: layout.width, height: layout.height, scale: format === "png" ? 3 : 1 });
}

async function chosenView() {
  const country = offer("country", distinct(catalogue.surveys.map(seriesOf)).map((name) => [name, name]));
  const series = catalogue.surveys.filter((survey) => seriesOf(survey) === country);
  const surveyName = (survey) => (survey.source === "summary" ? survey.years : `${survey.years} (${survey.survey_id})`);
  const survey = surveyById(offer("survey", series.map((one) => [one.survey_id, surveyName(one)]), series.at(-1).survey_id));
  await Promise.all(series.map(load));
  if (byId("survey").value !== survey.survey_id) return null; // The reader has moved on.

  const method = offer("method", distinct(column(survey.indices, "method")).sort().map((name) => [name, name]));
  const present = distinct(column(where(survey.indices, { method }), "dimension")).sort();
  const dimensions = distinct([...catalogue.dimensions, ...present]).filter((name) => present.includes(name));
  if (byId("dimension").options.length < 2) byId("dimension").value = "";
  const dimension = offer("dimension", dimensions.map((name) => [name, plainName(name)]), dimensions.find((name) => name !== "total") ?? "total");
  const rows = subgroupsOf(survey, dimension, method);
  const keyOf = (row) => `${row.dimension}:${row.category}`;
  const key = offer("subgroup", rows.map((row) => [keyOf(row), markedName(row)]));
  return { survey, series, dimension, rows, row: rows.find((row) => keyOf(row) === key) };
}

function showSummary(view) {
  const { survey, row } = view;
  document.title = byId("title").textContent = `${survey.country}, ${survey.years}`;
  byId("provenance").textContent = provenance(survey);
  const [change] = changesOf(view, "log_mean");
  const paragraphs = [levelSentences(view), change ? changeSentences(change) : []].filter((sentences) => sentences.length);
  const caveats = [...notesOn([row]).map((note) => note.slice(2)), ...flagSentences(row)];
  byId("summary").replaceChildren(...paragraphs.map((sentences) => element("p", sentences.join(" "))), ...noteElements([caveats.join(" ")]));
  document.querySelectorAll(".subgroup").forEach((span) => (span.textContent = `(${row.dimension === "total" ? "all women" : row.category})`));
  document.querySelectorAll(".sampled").forEach((span) => (span.hidden = survey.source === "summary"));
  const isSummary = survey.source === "summary";
  byId("method-note").textContent = `${row.method}: ${isSummary ? "the table’s own figures are used wherever it gives them. Otherwise: " : ""}${catalogue.methods[row.method].note}${isSummary ? "" : ` Standard errors come from ${catalogue.standardErrors}.`}`;
}

function showComparison(view) {
  const scheme = offer("scheme", SCHEMES);
  const comparisons = [...changesOf(view, scheme), ...gapsOf(view, scheme)];
  const name = offer("comparison", comparisons.map((one) => [comparisonName(one), comparisonName(one)]));
  const comparison = comparisons.find((one) => comparisonName(one) === name);
  byId("comparison").closest(".choices").hidden = !comparison;
  byId("comparison-note").textContent = comparison
    ? [`${name}. Blue lowers fertility and orange raises it; the residual is what the model does not explain.`, ...flagSentences(comparison)].join(" ")
    : "";
  draw("waterfall", (width) => waterfallChart(comparison, width), view, { hasTable: true });
  const rows = (comparison ? componentsOf(comparison) : []).map((component) => {
    const [births, se] = comparison.births[component];
    return [componentName(component, [comparison]), births === null ? "–" : signed(births), se ? interval(births, se) + (coversZero(births, se) ? " (covers zero)" : "") : "–"];
  });
  const shown = (cells) => cells.slice(0, comparison?.births.total[1] ? 3 : 2);
  table("waterfall-table", shown(["Component", "Births per woman", "95% interval"]), rows.map(shown), notesOn(comparison ? [comparison] : []));
}

function showWomen({ survey, rows }) {
  const columns = rows.map((row) => where(survey.described, sameDomain(row)));
  const lines = catalogue.indicators.flatMap(({ position, label, unit, base }) => {
    const figures = columns.map((own) => where(own, { position })[0]);
    const [scale, digits] = unit === "share" ? [100, 1] : [1, unit.endsWith("woman") || unit === "children" ? 2 : 1];
    const cell = (figure) => (figure ? withError(scale * figure.estimate, scale * figure.se, digits) + markOf(figure) : "–");
    const name = `${label} (${unit === "share" ? "% of" : `${unit};`} ${base})${figures.some((figure) => figure?.is_subsample) ? "§" : ""}`;
    return figures.some(Boolean) ? [[name, ...figures.map(cell)]] : [];
  });
  const shown = columns.flat().map((figure) => ({ ...figure, flags: "" }));
  const subsample = shown.some((figure) => figure.is_subsample) ? [`§ ${catalogue.flags.subsample}`] : [];
  table("women-table", ["Indicator", ...rows.map(groupName)], lines, [...notesOn(shown), ...subsample]);
  byId("women-table").closest("section").hidden = !lines.length;
}

function showFindings({ survey, row, isPrinting }) {
  const findings = [...survey.findings, ...catalogue.settingFindings].filter((finding) => [null, row.method].includes(finding.method));
  const kinds = distinct(findings.map((finding) => `${finding.severity} ${finding.check}`)).sort().reverse();
  const groups = kinds.map((kind) => {
    const [severity, check] = kind.split(" ");
    const texts = where(findings, { severity, check }).map(({ dimension, category, detail }) =>
      (category ? `${dimension === "total" ? "All women" : `${plainName(dimension)}, ${category}`}: ` : "") + detail).sort();
    const title = { implied_tf_in_range: "Implied total fecundity is outside the model’s range", predicted_tfr_near_observed: "The predicted TFR is far from the observed one" }[check] ?? plainName(check);
    const group = element("details", [element("summary", `${severity === "info" ? "Note" : "Warning"}: ${title} (${texts.length})`), element("ul", texts.map((text) => element("li", text)))]);
    group.open = isPrinting || (severity === "warning" && texts.length <= 6);
    return group;
  });
  byId("findings").replaceChildren(...(groups.length ? groups : noteElements(["No findings for this survey and method."])));
}

let shownView;

function show(view) {
  catalogue.components.exposure = catalogue.methods[view.row.method].model === "bongaarts_1978" ? "Marriage" : "Sexual exposure";
  showSummary(view);
  draw("stack", (width) => stackChart(view, width), view);
  draw("indices", (width) => indicesChart(view, width), view, { hasTable: true });
  indexTable("indices-table", "Subgroup", view.rows, markedName);
  showComparison(view);
  const trend = trendOf(view);
  draw("trend-indices", () => trendIndicesChart(trend), view);
  draw("trend-tfr", () => trendTfrChart(trend), view);
  draw("age-fertility", () => ageFertilityChart(view), view);
  draw("age-shares", () => ageSharesChart(view), view);
  draw("fit", () => fitChart(view), view);
  const methods = where(view.survey.indices, sameDomain(view.row)).sort((a, b) => a.method.localeCompare(b.method));
  draw("methods", (width) => methodsChart(methods, width), view, { hasTable: true });
  indexTable("methods-table", "Method", methods, (row) => row.method + markOf(row));
  showWomen(view);
  showFindings(view);
}

async function refresh() {
  document.body.setAttribute("aria-busy", "true");
  const view = await chosenView();
  if (!view) return;
  const scrolled = scrollY;
  show((shownView = view));
  scrollTo(0, scrolled);
  document.body.setAttribute("aria-busy", "false");
}

unpack("catalogue").then((unpacked) => {
  catalogue = unpacked;
  byId("version").textContent = `Made with proxfert ${catalogue.version}. This page holds no microdata.`;
  let width = innerWidth;
  addEventListener("change", refresh);
  addEventListener("resize", () => width !== innerWidth && (width = innerWidth) && !matchMedia("print").matches && refresh());
  addEventListener("beforeprint", () => show({ ...shownView, isPrinting: true }));
  addEventListener("afterprint", refresh);
  return refresh();
});
