// What each section shows for a choice of controls.

const SCHEMES = [["log_mean", "Log mean (exact)"], ["bongaarts_potter", "Bongaarts and Potter (with interaction)"]];
const MAIN_INDICATORS = ["tfr", "mean_children_ever_born", "proportion_married", "median_age_first_marriage", "cpr_married", "mcpr_married", "mean_insusceptibility", "median_breastfeeding"];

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
}

function showMethod({ survey, row }) {
  const { name, note, abortion, measures, references } = catalogue.methods[row.method];
  const sentences = survey.source === "summary"
    ? ["The table’s own figures are used wherever it gives them.", note, abortion[row.abortion_source]]
    : [note, abortion[row.abortion_source], measures];
  const text = (byId("method-note").textContent = `${name}, or ${row.method} in the tables. ${sentences.filter(Boolean).join(" ")}`);
  byId("references").replaceChildren(...noteElements(references.filter((work) => text.includes(work.slice(0, work.indexOf(")"))))));
}

function showMap(view) {
  const regions = where(view.survey.indices, { dimension: "region", method: view.row.method });
  if (!keepSection("map", view.survey.map && regions.length)) return;
  const indices = indicesOf(regions).map(([index, name]) => [index, `${capital(index)}: ${catalogue.components[name].toLowerCase()}`]);
  const measures = [...indices, ...FERTILITY_COLUMNS];
  const chosen = offer("mapped", measures, "cc");
  draw("map", (width) => mapChart(view.survey.map, regions, measures.find(([name]) => name === chosen), width), view);
}

function showGapChanges(view, scheme) {
  const changes = gapChangesOf(view, scheme);
  if (!keepSection("gaps-table", changes.length)) return;
  const parts = componentsOf(...changes).filter((name) => name !== "total");
  const lines = changes.map((change) => [
    `${capital(change.to_category)} against ${change.from_category}, ${change.from.years} to ${change.to.years}${markOf(change)}`, gapVerdict(change),
    ...[change.before, change.after, ...["total", ...parts].map((name) => change.births[name])].map(([births, se]) => withError(births, se, 2)),
  ]);
  const doubts = ["abortion_sources_differ", "abortion_rate_assumed_equal", "postpartum_sources_differ", "borders_may_differ"].filter((flag) => changes.some((change) => hasFlag(change, flag)));
  const header = ["Gap", "Verdict", "Before", "After", "Change", ...parts.map((name) => componentName(name, changes).replace(" infecundability", ""))];
  table("gaps-table", header, lines, [...notesOn(changes), ...doubts.map((flag) => catalogue.flags[flag])]);
}

function showMix(view) {
  const { survey, rows } = view;
  const names = { married: "Married women", all: "All women" };
  const populations = Object.entries(names).filter(([population]) => survey.method_mix.some((one) => one.population === population));
  if (!keepSection("mix", populations.length)) return;
  const population = offer("population", populations);
  const mixes = rows.map((row) => where(survey.method_mix, { ...sameDomain(row), population }));
  const order = column([...mixes[0]].sort((a, b) => b.share - a.share || a.contraceptive.localeCompare(b.contraceptive)), "contraceptive");
  const isDrawn = (_, at) => !mixes[at].some(isSuppressed);
  draw("mix", (width) => (rows.some(isDrawn) ? mixChart(rows.filter(isDrawn), mixes.filter(isDrawn), order, width) : catalogue.flags.suppressed), view);
  const lines = order.map((contraceptive) => [contraceptiveName(contraceptive), ...mixes.map((mix) => describedCell(where(mix, { contraceptive })[0], "share", 100, 1))]);
  table("mix-table", [`% of ${names[population].toLowerCase()}`, ...rows.map(groupName)], lines, notesOn(mixes.flat()));
}

function describedCell(figure, name, scale, digits) {
  if (!figure) return "–";
  return (figure[name] === null ? (isSuppressed(figure) ? "" : "–") : withError(scale * figure[name], scale * figure.se, digits)) + markOf(figure);
}

function showComparison(view, scheme) {
  const comparisons = [...changesOf(view, scheme), ...gapsOf(view, scheme)];
  const name = offer("comparison", comparisons.map((one) => [comparisonName(one), comparisonName(one)]));
  const comparison = comparisons.find((one) => comparisonName(one) === name);
  if (!keepSection("comparison", comparison)) return;
  byId("comparison-note").textContent = [`${name}. Blue lowers fertility and orange raises it; the residual is what the model does not explain.`, ...flagSentences(comparison)].join(" ");
  draw("waterfall", (width) => waterfallChart(comparison, width), view, { hasTable: true });
  const rows = (isSuppressed(comparison) ? [] : componentsOf(comparison)).map((component) => {
    const [births, se] = comparison.births[component];
    return [componentName(component, [comparison]), births === null ? "–" : signed(births), se ? interval(births, se) + (coversZero(births, se) ? " (covers zero)" : "") : "–"];
  });
  const shown = (cells) => cells.slice(0, comparison.births.total[1] ? 3 : 2);
  table("waterfall-table", shown(["Component", "Births per woman", "95% interval"]), rows.map(shown), notesOn([comparison]));
}

function womenTable(id, indicators, { survey, rows }) {
  const columns = rows.map((row) => where(survey.described, sameDomain(row)));
  const shown = [];
  const lines = indicators.flatMap(({ position, label, unit, base }) => {
    const figures = columns.map((own) => where(own, { position })[0]);
    if (!figures.some((figure) => figure && figure.estimate !== null)) return [];
    shown.push(...figures.filter(Boolean));
    const [scale, digits] = unit === "share" ? [100, 1] : [1, unit.endsWith("woman") || unit === "children" ? 2 : 1];
    const name = `${label} (${unit === "share" ? "% of" : `${unit};`} ${base})${figures.some((figure) => figure?.is_subsample) ? "§" : ""}`;
    return [[name, ...figures.map((figure) => describedCell(figure, "estimate", scale, digits))]];
  });
  const subsample = shown.some((figure) => figure.is_subsample) ? [`§ ${catalogue.flags.subsample}`] : [];
  table(id, ["Indicator", ...rows.map(groupName)], lines, [...notesOn(shown), ...subsample]);
  return lines.length;
}

function showWomen(view) {
  const isMain = ({ indicator }) => MAIN_INDICATORS.includes(indicator);
  const main = womenTable("women-table", catalogue.indicators.filter(isMain), view);
  const more = womenTable("more-women-table", catalogue.indicators.filter((one) => !isMain(one)), view);
  byId("more-women").hidden = !more;
  keepSection("women-table", main + more);
}

function showFindings({ survey, row, isPrinting }) {
  const findings = [...survey.findings, ...catalogue.settingFindings].filter((finding) => [null, row.method].includes(finding.method));
  const kinds = distinct(findings.map((finding) => `${finding.severity} ${finding.check}`)).sort().reverse();
  const groups = kinds.map((kind) => {
    const [severity, check] = kind.split(" ");
    const texts = where(findings, { severity, check }).map(({ dimension, category, detail }) =>
      (category ? `${dimension === "total" ? "All women" : `${plainName(dimension)}, ${category}`}: ` : "") + detail).sort();
    const group = element("details", [element("summary", `${severity === "info" ? "Note" : "Warning"}: ${plainName(check)} (${texts.length})`), element("ul", texts.map((text) => element("li", text)))]);
    group.open = isPrinting || (severity === "warning" && texts.length <= 6);
    return group;
  });
  byId("findings").replaceChildren(...(groups.length ? groups : noteElements(["No findings for this survey and method."])));
}
