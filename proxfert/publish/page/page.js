// Lays the sections out, and fills them for the chosen view.

const sections = () => contents.parts.flatMap(([, own]) => own);
const allOf = async (names, view) => (await Promise.all(names.map(async (item) => (await blocksOf(item, view)).map((block) => ({ ...block, item }))))).flat();

function layOut() {
  byId("parts").replaceChildren(...contents.parts.map(([title, own]) => element("article", [element("h2", title), ...own.map((section) => {
    const choice = section.charts.length > 1 ? [element("div", element("label", [`${say("show")} `, Object.assign(element("select"), { id: `${section.id}-shows` })]), "choices")] : [];
    const body = [element("p", [], "why small"), element("div", [], "texts"), ...choice, element("figure"), Object.assign(element("div", [], "tables"), { id: `${section.id}-table` })];
    return Object.assign(element("details", [element("summary", element("h3", section.title)), ...body], "section"), { id: section.id });
  })])));
  for (const section of document.querySelectorAll(".section")) {
    // After the click has opened or closed it.
    section.firstChild.onclick = () => setTimeout(() => remember("open", [...document.querySelectorAll(".section[open]")].map((one) => one.id).join(" ") || "none"));
  }
}

function openAsTheAddressSays() {
  const open = chosen().get("open")?.split(" ") ?? sections().filter((one) => one.isOpen).map((one) => one.id);
  document.querySelectorAll(".section").forEach((section) => (section.open = open.includes(section.id)));
}

async function showSection(section, view) {
  const [texts, charts, tables] = await Promise.all([section.texts, section.charts, section.tables].map((names) => allOf(names, view)));
  const holder = byId(section.id);
  const [figures, printed] = [charts, tables].map((own) => own.filter((one) => !("why" in one)));
  // Why a chart is missing is said only where there is no other, and a table's reason goes before it.
  const absent = [...tables, ...(figures.length || printed.length < tables.length ? [] : charts)].filter((one) => one.why);
  const said = texts.map((one) => one.text).join(" ");
  const reasons = distinct(absent.map((one) => one.why)).filter((why) => !said.includes(why));
  const isShown = figures.length || printed.length;
  const national = isShown && view.subgroup.dimension !== "total" ? [section.national] : [];
  holder.hidden = !(isShown || texts.length || reasons.length);
  holder.querySelector(".why").textContent = [...reasons, ...national].join(" ");
  holder.querySelector(".texts").replaceChildren(...texts.map(elementOf));
  holder.querySelector(".tables").replaceChildren(...printed.map((table) => elementOf(table, contents.items[table.item].per === "dimension" ? view : { ...view, listed: null })));
  const control = byId(`${section.id}-shows`);
  const item = control && offer(control.id, figures.map((one) => [one.item, one.title]));
  if (control) control.parentElement.hidden = figures.length < 2;
  await draw(holder.querySelector("figure"), figures.find((one) => one.item === item) ?? figures[0], view);
}

// A warning on a comparison concerns that pair, and one on a calendar the survey that has it.
function concerns(warning, { survey, pair, dimension, method }) {
  const ids = { comparison: [], calendar: [warning.survey_id] }[warning.subject] ?? [warning.survey_id, warning.from_survey_id];
  const isOfPair = warning.survey_id === pair?.survey_id && warning.from_survey_id === pair?.from_survey_id;
  return (ids.includes(survey.survey_id) || isOfPair) && (warning.dimension ?? dimension) === dimension && (warning.method ?? method) === method;
}

async function showSummary(view) {
  const { survey, subgroup } = view;
  const places = { country: survey.series, years: survey.years, subgroup: subgroup.name };
  document.title = byId("title").textContent = say(subgroup.dimension === "total" ? "title" : "title_of_subgroup", places);
  byId("provenance").textContent = survey.provenance;
  const blocks = await allOf(["smoothed", "no_change", "change", "where", "level"], view);
  byId("summary").replaceChildren(...(blocks.length ? blocks.map(elementOf) : [element("p", say("no_figures"))]));
  const warnings = distinct(contents.warnings.filter((one) => concerns(one, view)).map((one) => one.text));
  byId("findings").replaceChildren(...warnings.map((text) => element("li", text)));
  byId("quality").hidden = !warnings.length;
  byId("shortened").textContent = view.shortened && `${view.shortened} ${say("find_others")}`;
}

let pending = Promise.resolve();
let requests = 0;

// One drawing at a time, and only the latest that was asked for.
function refresh() {
  const request = ++requests;
  document.body.setAttribute("aria-busy", "true");
  pending = pending.catch(reportError).then(async () => {
    if (request !== requests) return;
    const view = await chosenView();
    await Promise.all([showSummary(view), ...sections().map((section) => showSection(section, view))]);
    document.querySelectorAll("article").forEach((part) => (part.hidden = !part.querySelector(".section:not([hidden])")));
    document.body.setAttribute("aria-busy", request !== requests);
  });
}

// Print shows every section, and leaves them as they were.
function openForPrint() {
  const closed = [...document.querySelectorAll(".section:not([open])")];
  closed.forEach((section) => (section.open = true));
  addEventListener("afterprint", () => closed.forEach((section) => (section.open = false)), { once: true });
}

unpack("contents").then((own) => {
  contents = own;
  byId("kept").hidden = !contents.keepsSmallCells;
  byId("record").replaceChildren(...[...contents.record, say("no_microdata")].map((line) => element("p", line, "small")));
  layOut();
  openAsTheAddressSays();
  addEventListener("change", ({ target }) => target.id === "search" || (remember(target.id, target.value, true), refresh()));
  byId("search").oninput = ({ target }) => (remember(target.id, target.value), refresh());
  addEventListener("hashchange", () => (openAsTheAddressSays(), refresh()));
  addEventListener("beforeprint", openForPrint);
  let width = innerWidth;
  addEventListener("resize", () => width !== innerWidth && !matchMedia("print").matches && (width = innerWidth) && refresh());
  const bar = document.querySelector("nav");
  new ResizeObserver(() => document.documentElement.style.setProperty("--bar", `${bar.offsetHeight}px`)).observe(bar);
  refresh();
});
