// Controls, tables and charts, as elements of the page. Users' text is only ever set as text.

const byId = (id) => document.getElementById(id);
const PRINT_WIDTH = 680;
const FERTILITY_COLUMNS = [["tfr_observed", "Observed TFR", 2], ["tfr_predicted", "Predicted TFR", 2], ["tf_implied", "Implied TF", 1]];

function element(tag, content, className = "") {
  const made = document.createElement(tag);
  made.append(...[content].flat());
  if (className) made.className = className;
  return made;
}

const noteElements = (notes) => notes.map((note) => element("p", note, "note"));

// Shows the section that holds an element only if it has something to say, and returns whether it has.
function keepSection(id, isKept) {
  byId(id).closest("section").hidden = !isKept;
  return Boolean(isKept);
}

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
  const columns = [...indicesOf(rows).map(([index]) => [index, capital(index), 3]), ...FERTILITY_COLUMNS];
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
  const heading = byId(id).closest("section").querySelector("h3").textContent;
  const notes = [`${byId("title").textContent}; method: ${methodName(view.row.method)}.`, ...(chart.notes ?? [])];
  const top = 50 + 18 * notes.length;
  layout.height += top + 50;
  layout.margin.t = top + 50;
  layout.title = { text: literal(heading), subtitle: { text: notes.map(literal).join("<br>"), font: { size: 12 } }, x: 0.01, y: 1 - 24 / layout.height, yanchor: "top" };
  const filename = `${view.survey.survey_id}-${id}`.replace(/[^\p{L}\p{N}-]+/gu, "_");
  Plotly.downloadImage({ data: tracesOf(chart), layout }, { format, filename, width: layout.width, height: layout.height, scale: format === "png" ? 3 : 1 });
}
