// The controls at the top, and the order in which the page is drawn.

async function chosenView() {
  const country = offer("country", distinct(catalogue.surveys.map(seriesOf)).map((name) => [name, name]));
  const series = catalogue.surveys.filter((survey) => seriesOf(survey) === country);
  const surveyName = (survey) => (survey.source === "summary" ? survey.years : `${survey.bare_years} (${survey.survey_id})`);
  const survey = surveyById(offer("survey", series.map((one) => [one.survey_id, surveyName(one)]), series.at(-1).survey_id));
  await Promise.all(series.map(load));
  if (byId("survey").value !== survey.survey_id) return null; // The reader has moved on.

  const method = offer("method", distinct(column(survey.indices, "method")).sort().map((name) => [name, methodName(name)]));
  const present = distinct(column(where(survey.indices, { method }), "dimension")).sort();
  const dimensions = distinct([...catalogue.dimensions, ...present]).filter((name) => present.includes(name));
  if (byId("dimension").options.length < 2) byId("dimension").value = "";
  const dimension = offer("dimension", dimensions.map((name) => [name, plainName(name)]), dimensions.find((name) => name !== "total") ?? "total");
  const rows = subgroupsOf(survey, dimension, method);
  const keyOf = (row) => `${row.dimension}:${row.category}`;
  const key = offer("subgroup", rows.map((row) => [keyOf(row), markedName(row)]));
  return { survey, series, dimension, rows, row: rows.find((row) => keyOf(row) === key) };
}

// Lists the sections that are shown, and hides a part that has none.
function showContents() {
  const link = (heading) => {
    const made = element("a", heading.firstChild.textContent.trim());
    made.href = `#${(heading.parentElement.id ||= `section-${heading.parentElement.querySelector("[id]").id}`)}`;
    return made;
  };
  byId("contents").replaceChildren(...[...document.querySelectorAll("article")].flatMap((part) => {
    const headings = [...part.querySelectorAll("h2, section:not([hidden]) h3")];
    part.hidden = headings.length < 2;
    return part.hidden ? [] : [element("li", headings.map(link))];
  }));
}

let shownView;

function show(view) {
  catalogue.components = catalogue.methods[view.row.method].components;
  document.querySelectorAll("article").forEach((part) => (part.hidden = false)); // A hidden chart has no width.
  showSummary(view);
  draw("stack", (width) => stackChart(view, width), view);
  draw("indices", (width) => indicesChart(view, width), view, { hasTable: true });
  indexTable("indices-table", "Subgroup", view.rows, markedName);
  showMap(view);
  showScenarios(view);
  showTargets(view);
  showPlans(view);

  const scheme = offer("scheme", SCHEMES);
  showComparison(view, scheme);
  const trend = trendOf(view);
  if (keepSection("trend-tfr", trend.length > 1)) {
    draw("trend-indices", () => trendIndicesChart(trend), view);
    draw("trend-tfr", () => trendTfrChart(trend), view);
  }
  showGapChanges(view, scheme);
  const changes = countryChangesOf(view, scheme);
  if (keepSection("countries", changes.length > 1)) draw("countries", (width) => countriesChart(changes, width), view);

  showWomen(view);
  showMix(view);
  if (keepSection("age-shares", view.survey.ages.length)) {
    draw("age-fertility", () => ageFertilityChart(view), view);
    draw("age-shares", () => ageSharesChart(view), view);
  }

  draw("fit", () => fitChart(view), view);
  const methods = where(view.survey.indices, sameDomain(view.row)).sort((a, b) => a.method.localeCompare(b.method));
  draw("methods", (width) => methodsChart(methods, width), view, { hasTable: true });
  indexTable("methods-table", "Method", methods, (row) => methodName(row.method) + markOf(row));
  showFindings(view);
  showMethod(view);
  showContents();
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
  byId("kept").hidden = !catalogue.keepsSmallCells;
  let width = innerWidth;
  addEventListener("change", refresh);
  addEventListener("resize", () => width !== innerWidth && (width = innerWidth) && !matchMedia("print").matches && refresh());
  addEventListener("beforeprint", () => show({ ...shownView, isPrinting: true }));
  addEventListener("afterprint", refresh);
  return refresh();
});
