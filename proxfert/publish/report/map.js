// A map of one figure by region. Its outlines come with the page, so it needs no tiles.

const SHADES = [[239, 246, 251], [158, 202, 225], [66, 146, 198], [8, 69, 148]];
const NO_FIGURE = "#d9d9d9";
const MOST_LABELS = 30;

function shade(position) {
  const step = Math.min(Math.floor(position * (SHADES.length - 1)), SHADES.length - 2);
  const part = position * (SHADES.length - 1) - step;
  return `rgb(${SHADES[step].map((from, at) => Math.round(from + part * (SHADES[step + 1][at] - from)))})`;
}

// Why an area has no colour.
function absenceOf(area, row, measure) {
  if (!row) return area.isExcluded ? "not surveyed" : "not in this survey";
  if (isSuppressed(row)) return "too few women";
  return row[measure] === null ? "unknown" : null;
}

function mapChart({ areas, size, source, unplaced, isOfOtherSurvey }, regions, [measure, title, digits = 3], width) {
  const drawn = areas.map((area) => {
    const [row] = where(regions, { category: area.category });
    return { ...area, row, absence: absenceOf(area, row, measure), value: row?.[measure] };
  });
  const known = drawn.filter((area) => !area.absence);
  const [low, high] = known.length ? [Math.min, Math.max].map((extreme) => extreme(...column(known, "value"))) : [0, 0];
  const position = (area) => (high > low ? (area.value - low) / (high - low) : 0.5);
  const isDark = (area) => !area.absence && position(area) > 0.6;
  const shapes = drawn.map((area) => ({
    type: "path", path: area.path, layer: "below", line: { color: "#6b7682", width: 0.7, dash: area.row ? "solid" : "dot" },
    fillcolor: area.absence ? (area.row ? NO_FIGURE : "#fff") : shade(position(area)),
  }));
  const at = (some) => ({ x: some.map((area) => area.centre[0]), y: some.map((area) => area.centre[1]), showlegend: false });
  const label = (area) => `${literal(area.name)}<br>${area.absence ?? fixed(area.value, digits) + markOf(area.row)}`;
  const colorbar = { orientation: "h", y: 0, yanchor: "top", len: 0.7, thickness: 10, nticks: 5, outlinewidth: 0, title: { text: title, side: "top" } };
  const traces = [
    {
      ...at(known), mode: "markers", hovertext: known.map((area) => hover(area.name, area.value, area.row[`${measure}_se`], digits)),
      marker: { size: 1, color: column(known, "value"), colorscale: SHADES.map((rgb, step) => [step / (SHADES.length - 1), `rgb(${rgb})`]), showscale: high > low, colorbar },
    },
    { ...at(drawn), mode: drawn.length > MOST_LABELS ? "none" : "text", text: drawn.map(label), hoverinfo: "skip", cliponaxis: false, textfont: { size: width < 600 ? 9 : 12, color: drawn.map((area) => (isDark(area) ? "#fff" : INK)), shadow: "auto" } },
  ];
  const absences = distinct(column(drawn, "absence")).filter(Boolean).map((absence) => (
    `${capital(absence)} (${where(drawn, { absence })[0].row ? "grey" : "white"}): ${listed(distinct(column(where(drawn, { absence }), "name")))}.`));
  const notes = [
    ...absences,
    unplaced.length && `No polygon was found for: ${listed(unplaced)}.`,
    ...notesOn(column(known, "row")).filter((note) => measure === "ca" || !note.startsWith("*")),
    `Boundaries: ${source}.${isOfOtherSurvey ? " They were drawn for another survey and are matched by name, so borders may differ." : ""}`,
  ].filter(Boolean);
  const axis = (side) => ({ visible: false, range: [-10, side + 10], constrain: "domain" });
  const height = 100 + Math.min(600, (width * size[1]) / Math.max(size[0], 1));
  return { traces, layout: { showlegend: false, height, shapes, hoverdistance: 80, xaxis: axis(size[0]), yaxis: { ...axis(size[1]), scaleanchor: "x" } }, notes };
}
