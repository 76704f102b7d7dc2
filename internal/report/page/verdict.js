// The top of a page: the verdict, and what to do first.

const STEPS_SHOWN = 3;
const SPARE_ENTRIES_SHOWN = 4;

const ROOT_SOURCES = {
  given: "Roots as given.",
  declared: "Roots as declared in the package.",
  discovered: "No roots are declared, so every layer counts as one.",
  inferred: "The roots, where the asset starts, are taken to be the USD files that no other names.",
};

function verdictBanner(verdict, headline, ...lines) {
  const { sign, label } = VERDICTS[verdict];
  return el(`section.card.verdict.${verdict}`,
    el("div.stamp", el("span", { "aria-hidden": "true" }, sign), label),
    el("div", el("h1", headline), lines));
}

function packageBanner(pkg) {
  const facts = [
    pkg.verdict === "incomplete" && "Something needed could not be read, so more may be wrong than is listed.",
    pkg.name && `In ${pkg.path}.`,
    pkg.roots > 0 && pkg.kind !== "luma" && ROOT_SOURCES[pkg.rootSource],
    pkg.kind === "folder" && "It was looked at as a working folder, so no seal was verified.",
    pkg.config && `Settings from ${pkg.config}.`,
  ];
  return verdictBanner(pkg.verdict, VERDICTS[pkg.verdict].headline,
    el("p", el("span.name", pkg.name || pkg.path), `: ${pkg.summary}`),
    el("p.muted", facts.filter(Boolean).join(" ")));
}

/** The groups come in the order in which to mend them. listGroup is called to show one in full. */
function stepsCard(pkg, listGroup) {
  const faults = pkg.groups.filter((group) => group.severity !== "note");
  const later = faults.length - STEPS_SHOWN;
  return el("section.card",
    el("h2", pkg.verdict === "pass" ? (faults.length ? "Worth a look" : "Nothing to do") : "What to do first"),
    faults.length === 0 && el("p.aside", "There are no errors and no warnings."),
    el("ol.steps", faults.slice(0, STEPS_SHOWN).map((group) => step(pkg, group, listGroup))),
    later > 0 && el("p.aside.muted", `Then ${count(later, "more kind")} of finding, listed below.`),
    el("div.next", controls.nextSteps(pkg)),
    pkg.verdict === "pass" && el("p.aside.muted", "A pass means that the files are whole and find each other, not that the asset looks right."));
}

function step(pkg, group, listGroup) {
  const { severity, findings, entries } = group;
  const showAll = el("button.link", { onclick: () => listGroup(group) }, `Show all ${number(findings.length)}`);
  const [{ head, items }] = entries;
  return el(`li.${severity}`,
    el("h3", groupTitle(group)),
    group.spare ? spareFiles(pkg, group) : [
      el("p", findingPlace(pkg, head), shortened(head.message)),
      itemList(items.slice(0, SPARE_ENTRIES_SHOWN), items.length),
      advice(shortened(head.hint)),
      controls.forEntry(entries[0], pkg),
    ],
    findings.length > 1 && el("p", severityBadge(severity, findings.length), " ", showAll));
}

function spareFiles(pkg, { entries, cautioned }) {
  const row = (entry) => el("li",
    el("span", entry.form === "files" ? [`${number(entry.findings.length)} of the files in `, findingPlace(pkg, entry.head)] :
      [findingPlace(pkg, entry.head), entry.findings.length > 1 && el("span.muted", count(entry.findings.length, "file"))]),
    el("span.muted", bytes(entry.bytes)), controls.forEntry(entry, pkg));
  const first = pkg.pathsFirst ? "Mend the paths first, which can show some of these to be needed. " : "";
  const hints = new Set(entries.map(({ head }) => head.hint));
  const caution = hints.size === 1 ? [...hints][0] : "Leave them where they are. Each says below what could mean it.";
  return [el("ul.spare", entries.slice(0, SPARE_ENTRIES_SHOWN).map(row)), advice(cautioned ? caution : [first, prose(controls.spareAdvice)])];
}

function shortened(text) {
  const most = 240;
  return text.length > most ? `${text.slice(0, most)}…` : text;
}
