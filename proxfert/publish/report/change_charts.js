// The charts of change and gaps.

function waterfallChart(comparison, width) {
  if (isSuppressed(comparison)) return catalogue.flags.suppressed;
  const steps = componentsOf(comparison).filter((name) => name !== "total");
  if (steps.some((name) => comparison.births[name][0] === null)) return "The difference cannot be shared out, since some index is missing.";
  const ends = comparison.comparison === "time" ? [comparison.from.years, comparison.to.years] : [comparison.from_category, comparison.to_category];
  const names = [`TFR, ${ends[0]}${markOf(comparison)}`, ...steps.map((name) => componentName(name, [comparison])), `TFR, ${ends[1]}${markOf(comparison)}`];
  const births = steps.map((name) => comparison.births[name]);
  const values = [comparison.from_tfr, ...column(births, 0), comparison.to_tfr];
  const errors = [null, ...column(births, 1), null];
  const isEnd = (at) => at === 0 || at === names.length - 1;
  let level = 0;
  const reached = values.map((value, at) => (level = isEnd(at) ? value : level + value));
  const labelsAt = reached.map((end, at) => Math.max(end + Z95 * (errors[at] ?? 0), end - values[at]));
  const traces = [
    {
      type: "waterfall", orientation: "h", x: values, y: places(names), measure: names.map((_, at) => (isEnd(at) ? "absolute" : "relative")),
      decreasing: { marker: { color: COLOURS.exposure } }, increasing: { marker: { color: COLOURS.sterility } }, totals: { marker: { color: PALE } },
      connector: { line: { color: PALE, width: 1 } }, hovertext: names.map((name, at) => hover(name, values[at], errors[at])),
    },
    { mode: "markers", x: reached, y: places(names), marker: { size: 1, color: "rgba(0,0,0,0)" }, error_x: errorBars(errors, INK), hoverinfo: "skip" },
    { mode: "text", x: labelsAt, y: places(names), text: values.map((value, at) => `  ${isEnd(at) ? fixed(value) : signed(value)}`), textposition: "middle right", hoverinfo: "skip" },
  ];
  const xaxis = { range: [0, Math.max(...labelsAt) * (width < 600 ? 1.3 : 1.1)], title: { text: "Births per woman" } };
  return { traces, layout: { showlegend: false, height: 70 + 34 * names.length, xaxis, yaxis: rowAxis(names, width) }, notes: notesOn([comparison]) };
}

function componentsOf(...comparisons) {
  const hasSterility = comparisons.some((one) => one.births.sterility[0] !== 0 && !isSuppressed(one));
  return Object.keys(catalogue.components).filter((name) => name in comparisons[0].births && (name !== "sterility" || hasSterility));
}

function trendChart(trend, title, lines) {
  const years = column(trend, "year");
  const traces = lines.filter(([, measure]) => trend.some((row) => row[measure] !== null))
    .map(([name, measure, color, symbol]) => line(name, years, trend, measure, color, symbol, 3));
  const xaxis = { tickvals: years, ticktext: trend.map((row) => row.years + markOf(row)), showgrid: false };
  return { traces, layout: { height: 280, xaxis, yaxis: { rangemode: "tozero", title: { text: title } } }, notes: notesOn(trend) };
}

function trendIndicesChart(trend) {
  return trendChart(trend, "Index", indicesOf(trend).map(([index, name], at) => [componentName(name, trend), index, COLOURS[name], SYMBOLS[at]]));
}

function trendTfrChart(trend) {
  const lines = [["Observed TFR", "tfr_observed", INK, "diamond"], ["Predicted TFR", "tfr_predicted", COLOURS.interaction, "circle"]];
  return { ...trendChart(trend, "Births per woman", lines), notes: [] };
}

// After Rogers and Stephenson (2018), Figure 1.
function countriesChart(changes, width) {
  const known = changes.filter((change) => change.births.total[0] !== null);
  if (!known.length) return "No country’s change is known.";
  const figures = (name) => known.map((change) => change.births[name]);
  const isMixed = distinct(known.map(({ to }) => to.collection)).length > 1;
  const names = known.map(({ from, to, ...change }) => `${isMixed ? seriesOf(to) : to.country}, ${from.years} to ${to.years}${markOf(change)}`);
  const trace = (name, label) => ({
    name: label, x: column(figures(name), 0), y: places(known),
    hovertext: figures(name).map(([births, se], at) => hover(`${known[at].to.country}, ${label.toLowerCase()}`, births, se)),
  });
  const traces = [
    ...componentsOf(...known).filter((name) => name !== "total").map((name) => (
      { ...trace(name, componentName(name, known)), type: "bar", orientation: "h", marker: { color: COLOURS[name], line: { color: "#fff", width: 1 } } })),
    { ...trace("total", "Change in the TFR"), mode: "markers", marker: { symbol: "diamond", size: 10, color: INK, line: { color: "#fff", width: 1 } }, error_x: errorBars(column(figures("total"), 1), INK) },
  ];
  const lacking = (some, why) => (some.length ? [`${why}: ${listed(some.map((change) => change.to.country))}.`] : []);
  const notes = [
    ...notesOn(known),
    ...lacking(known.filter((change) => Object.values(change.births).some(([births]) => births === null)), "Some components are unknown, and have no bar"),
    ...lacking(known.filter((change) => hasFlag(change, "predicted_tfr_used")), "Predicted TFRs are compared"),
    ...lacking(known.filter((change) => hasFlag(change, "abortion_sources_differ")), "The two surveys took abortion from different sources"),
    ...lacking(changes.filter((change) => !known.includes(change)), "Not shown"),
  ];
  const layout = { barmode: "relative", height: 70 + (width < 600 ? 34 : 26) * known.length + 30, xaxis: { title: { text: "Births per woman" }, zerolinecolor: INK }, yaxis: rowAxis(names, width, 44) };
  return { traces, layout, notes };
}
