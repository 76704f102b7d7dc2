// The findings of a package, grouped by rule and cause, with their search and filters.

const MEMBERS_AT_FIRST = 20;
const FINDINGS_PER_GROUP = 5;
const FINDINGS_OF_ONLY_GROUP = 25;

function findingsCard(pkg) {
  const present = (key) => [...new Set(pkg.groups.map(key))].map((value) => [value, value]);
  const search = searchBox("Search findings", draw);
  const severity = choice("Severity", [["", "All severities"], ...present((group) => group.severity)], draw);
  const rule = choice("Rule", [["", "All rules"], ...present((group) => group.rule.id)], draw);
  const tally = el("span.muted", { role: "status" });
  const heading = el("h2", "Findings ", tally);
  const results = el("div");
  const sizeOf = (groups) => groups.reduce((sum, group) => sum + group.findings.length, 0);

  function draw() {
    const matches = matcher(search.value);
    const groups = pkg.groups
      .filter((group) => [group.severity, ""].includes(severity.value) && [group.rule.id, ""].includes(rule.value))
      .map((group) => (search.value.trim() ? narrowed(group, matches) : group))
      .filter((group) => group.findings.length);
    tally.textContent = `${number(sizeOf(groups))} of ${number(sizeOf(pkg.groups))}`;
    const first = groups.length === 1 ? FINDINGS_OF_ONLY_GROUP : FINDINGS_PER_GROUP;
    fill(results, groups.length ? groups.map((group) => findingGroup(pkg, group, first)) : el("p.aside", "No finding matches."));
  }

  function listGroup(group) {
    [search.value, severity.value, rule.value] = ["", group.severity, group.rule.id];
    draw();
    jumpTo(heading);
  }

  draw();
  return { element: el("section.card", { id: "findings" }, el("div.bar", heading, search, severity, rule), results), listGroup };
}

/** A search finds single findings, since a cause speaks of all that it explains. */
function narrowed(group, matches) {
  const findings = group.findings.filter((f) => matches(`${f.path} ${f.message} ${f.site} ${f.rule}`));
  return { ...group, findings, entries: findings.map((finding) => ({ head: finding, findings: [finding], items: [] })) };
}

function groupTitle({ rule, spare, cautioned, findings }) {
  if (!spare || findings[0].severity === "note") return rule.summary;
  const files = `${count(findings.length, "file")} (${sizeOfAll(findings.map(({ file }) => file ?? { size: 0 }))})`;
  return cautioned ? `Keep for now: ${files} that no root reaches, but that may be needed.` : `No root needs ${files}.`;
}

function findingGroup(pkg, group, first) {
  const { rule, severity, findings, entries, cautioned } = group;
  const sharedHint = entries.length > 1 && entries.every(({ head }) => head.hint === entries[0].head.hint) ? entries[0].head.hint : null;
  return el(`section.group.${severity}`,
    el("header",
      el("div.bar", severityBadge(severity, findings.length), el("h3", groupTitle(group)), el("code.muted", rule.id)),
      el("p.muted", cautioned ? "Something that stays in the package could mean each of these, so they stay too." : prose(rule.why)),
      sharedHint && advice(sharedHint)),
    pagedList("ul", entries, (entry) => entryRow(pkg, entry, !sharedHint), first));
}

/** One cause, which opens to the findings that it explains. */
function entryRow(pkg, entry, withHint) {
  const { head, findings } = entry;
  const statement = (finding) => [el("p", findingPlace(pkg, finding), finding.message), findingDetails(finding)];
  const others = findings.length > 1 ? findings.filter((finding) => finding !== head) : [];
  const title = others.length < findings.length ? `Likewise, ${number(others.length)} more` : `Show all ${number(others.length)}`;
  const row = (finding) => el("li", statement(finding), entry.form === "alike" && finding.hint !== head.hint && advice(finding.hint),
    finding.file && !entry.keep && controls.forFile(pkg, finding.file));
  const more = el("details", { ontoggle: () => more.children.length === 1 && more.append(...pagedList("ul.members", others, row, MEMBERS_AT_FIRST)) },
    el("summary", title));
  return el("li.cause", statement(head), itemList(entry.items), withHint && advice(head.hint), controls.forEntry(entry, pkg), others.length > 0 && more);
}

function findingPlace(pkg, { file, path, line }) {
  const text = line ? `${path}:${line}` : path;
  return path && [el("span.place", file ? fileLink(pkg, file, text) : el("strong", breakable(text))), " "];
}

function findingDetails({ excerpt, site, times }) {
  return [
    excerpt && el("pre.excerpt", excerpt[0], el("mark", excerpt[1]), excerpt[2]),
    !excerpt && site && el("p.muted", `At ${site}.`),
    times > 1 && el("p.muted", `It stands ${number(times)} times in this file.`),
  ];
}

function itemList(items, all = items.length) {
  return all > 0 && [
    pagedList("ul.items", items, (item) => el("li", breakable(item)), MEMBERS_AT_FIRST),
    all > items.length && el("p.muted", `and ${number(all - items.length)} more`),
  ];
}

function advice(hint) {
  return el("p", el("strong", "→ "), hint);
}
