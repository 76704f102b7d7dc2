// The top of a page: the verdict, and what to do first.

const STEPS_SHOWN = 3;
const SPARE_FILES_SHOWN = 4;

const ROOT_SOURCES = {
  given: "Roots as given.",
  declared: "Roots as declared in the package.",
  discovered: "No roots are declared, so every layer counts as one.",
  inferred: "Roots inferred: the USD files that no other file names.",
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
    pkg.name && `${pkg.path}.`,
    pkg.roots > 0 && pkg.kind !== "luma" && ROOT_SOURCES[pkg.rootSource],
    pkg.kind === "folder" && "Manifests and hashes were not checked.",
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
    pkg.verdict === "pass" && el("p.aside.muted", "A pass means that the files are right, not that the stage composes or looks right."));
}

function step(pkg, group, listGroup) {
  const { rule, severity, findings } = group;
  const showAll = el("button.link", { onclick: () => listGroup(group) }, findings.length > 1 ? `Show all ${number(findings.length)}` : "Show it");
  if (rule.id === "unreachable-file") {
    const files = findings.map((finding) => finding.file);
    const doubt = rootsOrPathsInDoubt(pkg);
    return el(`li.${severity}`,
      el("h3", `No root needs ${count(findings.length, "file")} (${sizeOfAll(files)}).`),
      doubt && el("p", el("strong", "Delete nothing yet. "), "A wrong path or root can make a needed file look spare."),
      !doubt && el("ul.spare", files.slice(0, SPARE_FILES_SHOWN).map((file) => el("li", fileLink(pkg, file), el("span.muted", bytes(file.size))))),
      el("p", el("strong", "→ "), prose("Use each, remove it, or keep it with `--keep`. `usdreach prune` copies the package without them.")),
      el("p", severityBadge(severity, findings.length), " ", showAll));
  }
  return el(`li.${severity}`,
    el("h3", rule.summary),
    el("p", findingPlace(pkg, findings[0]), shortened(findings[0].message)),
    el("p", el("strong", "→ "), shortened(findings[0].hint)),
    findings.length > 1 && el("p", severityBadge(severity, findings.length), " ", showAll));
}

function rootsOrPathsInDoubt(pkg) {
  const harmless = ["runtime-module", "path-unanchored", "path-case", "path-backslash"];
  return pkg.groups.some(({ rule }) => (rule.spec === "AA.001" && !harmless.includes(rule.id)) || rule.id === "root-path");
}

function shortened(text) {
  const most = 240;
  return text.length > most ? `${text.slice(0, most)}…` : text;
}
