// The sheet about one file: its chain from a root, what it needs, and what names it.

const LINKS_AT_FIRST = 20;

const sheet = document.getElementById("detail");
// The sheet's content covers it, so only a click on the backdrop has it as its target.
sheet.onclick = (event) => event.target === sheet && sheet.close();

function fileLink(pkg, file, text = file.path) {
  return el("button.link", { onclick: () => showFile(pkg, file) }, breakable(text));
}

function showFile(pkg, file) {
  const title = el("h2", { id: "detail-title" }, breakable(file.path));
  const chain = chainTo(pkg, file);
  const entry = (other, note) => el("div.entry", swatch(other.status), el("div", other === file ? el("strong", other.path) : fileLink(pkg, other), note));
  const need = (edge) => el("li", edge.to ? entry(edge.to, edgeNote(edge)) : el("div.entry", el("span.badge.error", "✕ missing"), el("div", edge.path, edgeNote(edge))));
  const fault = (finding) =>
    el(`li.${finding.severity}`, el("p", severityBadge(finding.severity), " ", finding.message), findingDetails(finding), advice(finding.hint));
  const missingFirst = [...file.needs.filter((edge) => !edge.to), ...file.needs.filter((edge) => edge.to)];

  fill(sheet, el("div.sheet",
    el("header", title, el("button.quiet", { onclick: () => sheet.close() }, "Close"),
      el("p.bar", statusLabel(file.status), el("span", bytes(file.size))),
      el("p", STATUSES[file.status].meaning, file.reason && ` Why: ${file.reason}.`),
      file.archive && el("p", "Inside ", fileLink(pkg, file.archive)),
      controls.forFile(pkg, file)),
    listSection("Findings", "ul", file.findings, fault),
    chain.length > 0 && el("section", el("h3", isNeeded(file) ? "Chain from a root" : "Possible chain from a root"),
      pagedList("ol.chain", chain, (edge, i) => el("li", i === 0 && entry(edge.from), edgeNote(edge), entry(edge.to)))),
    listSection("It needs", "ul.needs", missingFirst, need),
    listSection("Named by", "ul.named-by", file.namedBy, (edge) => el("li", entry(edge.from, edgeNote(edge))))));
  if (!sheet.open) sheet.showModal();
  sheet.scrollTop = 0;
  focusOn(title);
}

function listSection(title, selector, items, render) {
  return items.length > 0 && el("section", el("h3", `${title} `, el("span.muted", number(items.length))), pagedList(selector, items, render, LINKS_AT_FIRST));
}

function edgeNote({ kind, site, line, maybe }) {
  return el("p.muted", [maybe && "perhaps", kind, line > 0 && `on line ${line}`, site && site !== "/" && `at ${site}`].filter(Boolean).join(" "));
}
