// Texts and tables, as elements of the page. Users' text is only ever set as text.

function element(tag, content = [], className = "") {
  const made = document.createElement(tag);
  made.append(...[content].flat());
  if (className) made.className = className;
  return made;
}

function elementOf(block, view) {
  if (block.lines) return tableElement(block, view);
  if (block.mathml) return element("div", new DOMParser().parseFromString(block.mathml, "text/xml").documentElement, "equation");
  return element(block.style === "subheading" ? "h4" : "p", block.text, block.style);
}

function tableElement({ title, header, lines, notes }, view) {
  const shown = lines.filter(([subgroup]) => isListed(subgroup, view));
  const rows = shown.map(([subgroup, [name], ...cells]) => {
    const stub = Object.assign(element("th", name), cells.length ? { scope: "row" } : { colSpan: header.length, className: "panel" });
    return element("tr", [stub, ...cells.map(([text, ...beside], at) => {
      const cell = element("td", [text, ...beside.flatMap((one) => [" ", element("span", one, "se")])]);
      cell.dataset.heading = header[at + 1];
      return cell;
    })], subgroup === view.subgroup.subgroup ? "chosen" : "");
  });
  // In a shortened table, the note of a mark goes with the lines that bear it.
  const printed = JSON.stringify(shown);
  const said = notes.filter(([, mark]) => printed.includes(mark)).map(([text, mark]) => `${mark} ${text}`.trim());
  const head = element("thead", element("tr", header.map((text) => element("th", text))));
  const table = element("table", [element("caption", title), head, element("tbody", rows)]);
  return element("div", [element("div", table, "scrolls"), element("p", said.join(" "), "small")]);
}
