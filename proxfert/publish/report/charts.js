// Each function gives one chart as Plotly's traces and layout, or a sentence on why there is none.

// Okabe and Ito's palette, which readers with any common colour blindness can tell apart.
const COLOURS = {
  exposure: "#0072B2", contraception: "#D55E00", abortion: "#CC79A7", postpartum: "#009E73", sterility: "#E69F00",
  residual: "#56B4E9", interaction: "#8C8C8C",
};
const PALETTE = Object.values(COLOURS).slice(0, 6);
const SYMBOLS = ["circle", "square", "diamond", "triangle-up", "triangle-down", "star"];
const INK = "#1c2530";
const PALE = "#c3cad2";

// Plotly reads a few HTML tags in its text, so users' text is escaped.
const literal = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
const errorBars = (errors, color) => ({ array: errors.map((se) => (se === null ? null : Z95 * se)), color, thickness: 1.3, width: 0 });
const hover = (name, value, se, digits) => `${literal(name)}: ${fixed(value, digits)}${se ? ` (${interval(value, se, digits)})` : ""}`;
const symbolOf = (row, symbol) => (markOf(row) ? `${symbol}-open` : symbol);
const places = (rows) => rows.map((_, at) => at);

function rowAxis(names, width, mostWhenWide = 32) {
  // A long name takes two lines, broken after a space or an underscore where it can be.
  const most = width < 600 ? mostWhenWide / 2 : mostWhenWide;
  const linesOf = (name) => name.match(new RegExp(`.{1,${most + 2}}$|.{1,${most}}[ _]|.{1,${most}}`, "gu")) ?? [];
  const ticktext = names.map(linesOf).map((lines) => (lines.length > 2 ? [lines[0], `…${lines.at(-1)}`] : lines).map(literal).join("<br>"));
  return { tickvals: places(names), ticktext, range: [names.length - 0.5, -0.5], showgrid: false, zeroline: false };
}

function stackChart({ survey, rows }, width) {
  const known = rows.filter((row) => row.tfr_predicted !== null);
  if (rows.every(isSuppressed)) return catalogue.flags.suppressed;
  if (!known.length) return "There is no prediction to draw, since some of the model’s inputs are missing.";
  const bar = (name, color, values) => ({
    type: "bar", orientation: "h", name, x: values.map(([value]) => value), y: places(known), marker: { color, line: { color: "#fff", width: 1 } },
    text: values.map(([value]) => (value >= (width < 600 ? 1.8 : 0.6) ? fixed(value, 1) : "")), textposition: "inside", textangle: 0,
    insidetextanchor: color === PALE ? "start" : "middle", hovertext: values.map(([value, se]) => hover(name, value, se)),
  });
  const averted = known.map((row) => where(survey.effects, { ...sameDomain(row), method: row.method })[0].averted);
  const traces = [
    bar("Predicted TFR", PALE, known.map((row) => [row.tfr_predicted, row.tfr_predicted_se])),
    ...indicesOf(known).map(([, name]) => bar(componentName(name, known), COLOURS[name], column(averted, name))),
  ];
  if (known.some((row) => row.tfr_observed !== null)) {
    traces.push({
      name: "Observed TFR", mode: "markers", x: column(known, "tfr_observed"), y: places(known),
      marker: { symbol: "diamond", size: 10, color: INK, line: { color: "#fff", width: 1 } },
      hovertext: known.map((row) => hover("Observed TFR", row.tfr_observed, row.tfr_observed_se)),
    });
  }
  const layout = { barmode: "stack", height: 70 + 40 * known.length, xaxis: { title: { text: "Births per woman" } }, yaxis: rowAxis(known.map(markedName), width) };
  const blank = rows.filter(isSuppressed).length;
  return { traces, layout, notes: [...notesOn(known), ...(blank ? [`Subgroups too small to show: ${blank}.`] : [])] };
}

function indicesChart(view, width) {
  const rows = view.rows.filter((row) => !isSuppressed(row));
  const indices = indicesOf(rows).filter(([index]) => rows.some((row) => row[index] !== null && !(index === "ca" && isUnmeasured(row))));
  if (!indices.length) return "No index could be computed.";
  const traces = indices.map(([index, name], at) => ({
    name: `${capital(index)}: ${componentName(name, rows).toLowerCase()}`, mode: "markers", x: column(rows, index),
    y: places(rows).map((place) => place + 0.16 * (at - (indices.length - 1) / 2)),
    marker: { color: COLOURS[name], size: 9, symbol: rows.map((row) => symbolOf(row, SYMBOLS[Object.keys(COLOURS).indexOf(name)])) },
    error_x: errorBars(column(rows, `${index}_se`), COLOURS[name]),
    hovertext: rows.map((row) => hover(`${groupName(row)}, ${capital(index)}`, row[index], row[`${index}_se`], 3)),
  }));
  const shapes = places(rows).filter((place) => place % 2 === 0).map((place) => (
    { type: "rect", xref: "paper", x0: 0, x1: 1, y0: place - 0.5, y1: place + 0.5, fillcolor: "rgba(86,98,112,.06)", line: { width: 0 }, layer: "below" }));
  const layout = { height: 70 + 48 * rows.length, shapes, xaxis: { range: [0, 1.03], title: { text: "Index" } }, yaxis: rowAxis(rows.map(markedName), width) };
  return { traces, layout, notes: notesOn(rows) };
}

function line(name, x, rows, measure, color, symbol, digits) {
  const errors = rows.map((row) => row[`${measure}_se`] ?? null);
  return {
    name, mode: "lines+markers", x, y: column(rows, measure), line: { color, width: 2 }, error_y: errorBars(errors, color),
    marker: { size: 8, symbol: rows.map((row) => symbolOf(row, symbol)) },
    hovertext: rows.map((row, at) => hover(`${name}, ${x[at]}`, row[measure], errors[at], digits)),
  };
}

// The six commonest methods, and the rest together. `mixes` has each subgroup's rows, `order` the methods.
function mixChart(rows, mixes, order, width) {
  const shares = (names) => mixes.map((mix) => mix.filter((one) => names.includes(one.contraceptive)));
  const bar = (name, color, parts) => {
    const x = parts.map((own) => (own.some((one) => one.share !== null) ? own.reduce((sum, one) => sum + 100 * one.share, 0) : null));
    return {
      type: "bar", orientation: "h", name, x, y: places(rows), marker: { color, line: { color: "#fff", width: 1 } },
      hovertext: parts.map((own, at) => hover(name, x[at], own.length === 1 ? 100 * own[0].se : null, 1)),
    };
  };
  const traces = order.slice(0, PALETTE.length).map((name, at) => bar(contraceptiveName(name), PALETTE[at], shares([name])));
  if (order.length > PALETTE.length) traces.push(bar("The rest", PALE, shares(order.slice(PALETTE.length))));
  const marked = mixes.map(([first]) => first).filter(Boolean);
  const names = rows.map((row, at) => groupName(row) + (mixes[at][0] ? markOf(mixes[at][0]) : ""));
  return { traces, layout: { barmode: "stack", height: 70 + 30 * rows.length, xaxis: { title: { text: "Percent using" } }, yaxis: rowAxis(names, width) }, notes: notesOn(marked) };
}

const agesOf = (survey, row) => where(survey.ages, sameDomain(row)).sort((a, b) => a.age_group.localeCompare(b.age_group));
const ageLayout = (text, more) => ({ height: 280, xaxis: { type: "category", title: { text: "Age" }, showgrid: false }, yaxis: { rangemode: "tozero", title: { text }, ...more } });

function ageFertilityChart({ survey, rows: all, row: chosen }) {
  const rows = all.filter((row) => !isSuppressed(row));
  if (!rows.length) return catalogue.flags.suppressed;
  const traces = rows.map((row, at) => {
    const ages = agesOf(survey, row);
    const isNamed = rows.length <= PALETTE.length + 1 || at === 0 || row === chosen;
    const color = at === 0 ? INK : isNamed ? PALETTE[(at - 1) % PALETTE.length] : PALE;
    const trace = line(markedName(row), column(ages, "age_group"), ages, "asfr", color, SYMBOLS[at % SYMBOLS.length], 3);
    return { ...trace, showlegend: isNamed, mode: isNamed ? trace.mode : "lines", zorder: Number(isNamed), error_y: row === chosen ? trace.error_y : undefined };
  });
  const notes = notesOn(rows).filter((note) => !note.startsWith("*"));
  if (traces.some((trace) => trace.y.includes(null))) notes.push("A line breaks where too few women are of that age.");
  return { traces, layout: ageLayout("Births per woman-year"), notes };
}

function ageSharesChart({ survey, row }) {
  const ages = agesOf(survey, row);
  const traces = [["Married", "proportion_married"], ["Exposed", "proportion_exposed"], ["Using, of the married", "cpr_married"]]
    .filter(([, measure]) => ages.some((age) => age[measure] !== null))
    .map(([name, measure], at) => line(name, column(ages, "age_group"), ages, measure, [COLOURS.exposure, COLOURS.residual, COLOURS.contraception][at], SYMBOLS[at], 3));
  return traces.length ? { traces, layout: ageLayout(literal(markedName(row)), { tickformat: ".0%" }) } : "";
}

function fitChart({ survey, rows }) {
  const isKnown = (row) => row.tfr_observed !== null && row.tfr_predicted !== null;
  const all = where(survey.indices, { method: rows[0].method }).filter(isKnown);
  if (!all.length) return "This needs both an observed and a predicted TFR.";
  const points = (some, color) => ({
    mode: "markers", x: column(some, "tfr_observed"), y: column(some, "tfr_predicted"), marker: { color, size: 9, symbol: some.map((row) => symbolOf(row, "circle")) },
    hovertext: some.map((row) => `${literal(`${plainName(row.dimension)}: ${row.category}`)}<br>${fixed(row.tfr_observed)} observed, ${fixed(row.tfr_predicted)} predicted`),
  });
  const shown = rows.filter(isKnown);
  const rank = (row) => shown.filter((other) => other.tfr_observed < row.tfr_observed).length;
  const values = all.flatMap((row) => [row.tfr_observed, row.tfr_predicted]);
  const range = [Math.max(0, Math.min(...values) - 0.7), Math.max(...values) + 0.7];
  const traces = [
    { mode: "lines", x: range, y: range, line: { color: PALE, dash: "dash" }, hoverinfo: "skip" },
    points(all.filter((row) => !shown.includes(row)), PALE),
    {
      ...points(shown, COLOURS.exposure), mode: shown.length > 8 ? "markers" : "markers+text", text: shown.map((row) => literal(markedName(row))),
      textposition: shown.map((row) => (rank(row) % 2 ? "bottom right" : "top left")),
      error_x: errorBars(column(shown, "tfr_observed_se"), COLOURS.exposure), error_y: errorBars(column(shown, "tfr_predicted_se"), COLOURS.exposure),
    },
  ];
  const axis = (text) => ({ range, title: { text } });
  return { traces, layout: { showlegend: false, height: 380, xaxis: axis("Observed TFR"), yaxis: axis("Predicted TFR") }, notes: notesOn(shown) };
}

function methodsChart(rows, width) {
  if (rows.filter((row) => row.tfr_predicted !== null).length < 2) return "";
  const traces = [
    {
      name: "Predicted TFR", mode: "markers", x: column(rows, "tfr_predicted"), y: places(rows), error_x: errorBars(column(rows, "tfr_predicted_se"), COLOURS.exposure),
      marker: { color: COLOURS.exposure, size: 9, symbol: rows.map((row) => symbolOf(row, "circle")) },
      hovertext: rows.map((row) => hover(methodName(row.method), row.tfr_predicted, row.tfr_predicted_se)),
    },
    { name: "Observed TFR", mode: "lines", x: column(rows, "tfr_observed"), y: places(rows), line: { color: INK, dash: "dash", width: 1.5 }, hoverinfo: "skip" },
  ];
  const names = rows.map((row) => methodName(row.method) + (isUnmeasured(row) ? "*" : "") + markOf(row));
  return { traces, layout: { height: 70 + 28 * rows.length, xaxis: { title: { text: "Births per woman" } }, yaxis: rowAxis(names, width) }, notes: notesOn(rows) };
}
