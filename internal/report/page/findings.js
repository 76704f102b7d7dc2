// The findings of a package, grouped by rule, with their search and filters.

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
      .map((group) => ({ ...group, findings: group.findings.filter((f) => matches(`${f.path} ${f.message} ${f.site} ${f.rule}`)) }))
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

function findingGroup(pkg, { rule, severity, findings }, first) {
  const row = (finding) => el("li", el("p", findingPlace(pkg, finding), finding.message), findingDetails(finding, finding.hint !== sharedHint));
  const sharedHint = findings.length > 1 && findings.every((finding) => finding.hint === findings[0].hint) ? findings[0].hint : null;
  return el(`section.group.${severity}`,
    el("header",
      el("div.bar", severityBadge(severity, findings.length), el("h3", rule.summary), el("code.muted", rule.id)),
      el("p.muted", prose(rule.why)),
      sharedHint && el("p", el("strong", "→ "), sharedHint)),
    pagedList("ul", findings, row, first));
}

function findingPlace(pkg, { file, path, line }) {
  const text = line ? `${path}:${line}` : path;
  return path && [el("span.place", file ? fileLink(pkg, file, text) : el("strong", breakable(text))), " "];
}

function findingDetails({ excerpt, site, times, hint }, withHint) {
  return [
    excerpt && el("pre.excerpt", excerpt[0], el("mark", excerpt[1]), excerpt[2]),
    !excerpt && site && el("p.muted", `At ${site}.`),
    times > 1 && el("p.muted", `It stands ${number(times)} times in this file.`),
    withHint && el("p", el("strong", "→ "), hint),
  ];
}
