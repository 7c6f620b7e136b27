// Tables and their notes, as elements of the page. Users' text is only ever set as text.

const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);

function element(tag, content = [], className = "") {
  const made = document.createElement(tag);
  made.append(...[content].flat());
  if (className) made.className = className;
  return made;
}

const noteElements = (notes) => notes.filter(Boolean).map((note) => element("p", note, "note"));
const markOf = (reliability) => (reliability === "suppressed" ? "¶" : catalogue.marks[reliability] ?? "");
const withMinus = (figure) => figure.replace(/^-(?=[0.,]*$)/, "").replace("-", "−");

// The footnotes of the marks that are used, and of the rows' flags. One that is not for all rows names them.
function notesOn(rows, marks, ownMarks = {}) {
  const meanings = Object.fromEntries(Object.entries(ownMarks).map(([mark, why]) => [markOf(mark), `${markOf(mark)} It rests on ${why}.`]));
  const known = rows.filter((row) => !hasFlag(row, "suppressed"));
  const flags = Object.entries(catalogue.flags).map(([flag, text]) => {
    const names = distinct(known.filter((row) => hasFlag(row, flag)).map((row) => row.label));
    const isForSome = names.length < distinct(known.map((row) => row.label)).length;
    return names.length && (isForSome && names.length < 7 ? `${names.join(", ")}: ${text}` : isForSome ? `For some rows: ${text}` : text);
  });
  const all = { ...catalogue.markNotes, ...meanings, "‖": "‖ It came out beyond 0 to 1, and was capped." };
  return [...Object.keys(all).filter((mark) => marks.includes(mark)).map((mark) => all[mark]), ...flags].filter(Boolean);
}

function cellOf([value, se, reliability], figure, row) {
  if (value === null) return { text: reliability === "suppressed" ? "" : "–", mark: markOf(reliability === "suppressed" && reliability) };
  const isUnmeasured = ["ca", "abortion"].includes(figure.name) && hasFlag(row, "abortion_not_measured");
  const mark = (isUnmeasured ? "*" : "") + (hasFlag(row, `${figure.name}_capped`) ? "‖" : "");
  return { text: figure.digits === null ? value : withMinus(value), mark, se, rowMark: markOf(reliability) };
}

// Sterility outside Stover's model has no column.
const isIdle = (figure, [value]) => [null, ""].includes(value) || (figure.name === "cs" && Number(value) === 1) || (figure.name === "sterility" && Number(value) === 0);

function tableElement(table, rows, view) {
  const shown = table.figures.map((figure, at) => [figure, at]).filter(([figure, at]) => rows.some((row) => !isIdle(figure, row.cells[at]) || row.cells[at][2] === "suppressed" && at === 0));
  if (!shown.length) return [];
  const { components } = catalogue.methods[view.method];
  const headings = shown.map(([figure]) => components[figure.name] ?? figure.heading);
  const marks = [];
  const lines = rows.map((row) => {
    row.label = !table.entry && row.dimension === "total" ? "All women" : capital(row.name);
    const cells = shown.map(([figure, at]) => cellOf(row.cells[at], figure, row));
    const rowMark = cells.map((cell) => cell.rowMark ?? "").sort().at(-1);
    marks.push(rowMark, ...cells.flatMap((cell) => [...cell.mark]));
    const name = element("th", row.label + rowMark);
    name.scope = "row";
    return element("tr", [name, ...cells.map(({ text, mark, se }, at) => {
      const cell = element("td", [text + mark, ...(se ? [" ", element("span", `(${se})`, "se")] : [])]);
      cell.dataset.heading = headings[at];
      return cell;
    })], !table.entry && row.subgroup === view.subgroup.subgroup ? "chosen" : "");
  });
  const whose = table.entry && !table.isNational ? `: ${view.subgroup.name}` : "";
  const caption = element("caption", `${table.title}${rows[0].topic ? `: ${rows[0].topic}` : whose}`);
  const head = element("thead", element("tr", [table.stub, ...headings].map((text) => element("th", text))));
  const hasErrors = rows.some((row) => row.cells.some(([, se]) => se));
  const notes = [table.note, hasErrors && "Standard errors are in brackets.", ...notesOn(rows, marks, table.marks).filter((note) => !note.endsWith("was capped.") || note.startsWith("‖"))];
  return [element("table", [caption, head, element("tbody", lines)]), ...noteElements([notes.filter(Boolean).join(" ")])];
}

async function tablesOf(section, view) {
  const made = await Promise.all(section.tables.filter((table) => (table.scheme ?? view.scheme) === view.scheme).map(async (table) => {
    const per = section.national ? "nation" : table.entry ? "subgroup" : "dimension";
    const rowsBy = async (method) => (await shownRows(table.key, { ...view, method }, per, section.is_of_pair ? "pair" : "survey")).sort(byPlace);
    const rows = await rowsBy(view.method);
    // What the chosen method cannot give is shown by the 1978 model, and says so.
    const others = (table.needs_1978 ? await rowsBy(catalogue.plansMethod) : []).filter((row) => !rows.some(({ topic }) => topic === row.topic));
    rows.push(...others.map((row) => ({ ...row, topic: `${row.topic}, by ${catalogue.methods[row.method].name}` })));
    const own = { ...table, isNational: per === "nation" };
    return distinct(rows.map((row) => row.topic)).flatMap((topic) => tableElement(own, rows.filter((row) => row.topic === topic), view));
  }));
  return made.flat();
}
