// Lays the sections out, and fills them for the chosen view.

const openSections = () => chosen().get("open")?.split(" ");

function layOut() {
  byId("parts").replaceChildren(...catalogue.parts.map(([title, sections]) => element("article", [element("h2", title), ...sections.map((section) => {
    const choice = section.charts.length > 1 ? [element("div", element("label", ["Show ", Object.assign(element("select"), { id: `${section.id}-shows` })]), "choices")] : [];
    const body = [...choice, element("p", [], "why note"), element("figure"), Object.assign(element("div", [], "tables"), { id: `${section.id}-table` })];
    return Object.assign(element("details", [element("summary", element("h3", section.title)), ...body], "section"), { id: section.id, open: section.is_open });
  })])));
  for (const section of document.querySelectorAll(".section")) {
    section.open = openSections()?.includes(section.id) ?? section.open;
    // After the click has opened or closed it.
    section.firstChild.onclick = () => setTimeout(() => remember("open", [...document.querySelectorAll(".section[open]")].map((one) => one.id).join(" ") || "none"));
  }
}

async function showSection(section, view) {
  const [shown, tables] = await Promise.all([chartOf(section, view), tablesOf(section, view)]);
  const holder = byId(section.id);
  const isTotal = view.subgroup.dimension === "total";
  const absent = section.charts.length && !shown ? section.absent.replace("{subgroup}", () => (isTotal ? "all women" : view.subgroup.name)) : "";
  // With nothing to compare, the whole part on change is left out, but for a subgroup that the reader chose.
  const needsReason = absent && (!isTotal || (section.is_of_pair && view.pair) || section.id === "stack");
  holder.hidden = !(shown || tables.length || needsReason);
  holder.querySelector(".why").textContent = absent || (isTotal ? "" : section.national);
  holder.querySelector(".tables").replaceChildren(...tables);
  await draw(holder.querySelector("figure"), shown, view);
}

async function showSummary(view) {
  const { survey, subgroup, pair, method } = view;
  const [[level], [change], findings] = await Promise.all([
    shownRows("levels", view, "subgroup", "survey"), shownRows("changes", view, "subgroup", "pair"), rowsOf("findings", [survey.survey_id], view),
  ]);
  const who = subgroup.dimension === "total" ? "" : `: ${subgroup.name}`;
  document.title = byId("title").textContent = `${survey.country}, ${survey.years}${who}`;
  const sample = survey.women && `Survey ${survey.survey_id}: ${survey.women.toLocaleString("en")} ${survey.is_ever_married_sample ? "ever-married " : ""}women${survey.clusters ? ` in ${survey.clusters.toLocaleString("en")} clusters` : ""}.`;
  byId("provenance").textContent = `${capital(survey.origin)}. ${sample || "They have no standard errors."}`;
  const { name, notes, measures } = catalogue.methods[method];
  const warnings = distinct(findings.map(({ check }) => catalogue.findings[check]));
  byId("summary").replaceChildren(
    ...(change ? [element("p", `From ${pair.name} ${change.text.replace(/(?<=[ (])-(?=\d)/g, "−")}`, "lead")] : []),
    element("p", level ? `In ${survey.years}, by ${name}: ${level.text}` : `There are no figures by ${name} for this subgroup.`),
    ...noteElements([warnings.length && `There ${warnings.length > 1 ? `are ${warnings.length} warnings` : "is a warning"} on this survey’s data, at the end of the page.`]),
  );
  byId("findings").replaceChildren(warnings.length ? element("ul", warnings.map((text) => element("li", text))) : element("p", "There are none for this survey."));
  const described = survey.methods.filter(([own]) => own === method).map(([, abortion]) => notes[abortion]).filter(Boolean).slice(0, 1);
  const paragraphs = [...described, sample ? measures : "The table’s own figures are used wherever it gives them.", ...catalogue.closing];
  byId("method-note").replaceChildren(...paragraphs.map((text) => element("p", text)));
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
    await Promise.all([showSummary(view), ...catalogue.parts.flatMap(([, sections]) => sections).map((section) => showSection(section, view))]);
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

unpack("catalogue").then((own) => {
  catalogue = own;
  catalogue.blocks.forEach((key, number) => blockNumbers.set(JSON.stringify(key), number));
  byId("kept").hidden = !catalogue.keepsSmallCells;
  byId("references").replaceChildren(...noteElements(catalogue.references));
  byId("record").replaceChildren(...noteElements([...catalogue.record, "This page holds no microdata."]));
  layOut();
  const onChoice = ({ target }) => (remember(target.id, target.value), refresh());
  addEventListener("change", (event) => event.target.id === "search" || onChoice(event));
  byId("search").oninput = onChoice;
  addEventListener("hashchange", refresh);
  addEventListener("beforeprint", openForPrint);
  let width = innerWidth;
  addEventListener("resize", () => width !== innerWidth && !matchMedia("print").matches && (width = innerWidth) && refresh());
  const bar = document.querySelector("nav");
  new ResizeObserver(() => document.documentElement.style.setProperty("--bar", `${bar.offsetHeight}px`)).observe(bar);
  refresh();
});
