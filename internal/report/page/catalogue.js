// The view of many packages: their verdict, their commonest faults, and their table.

const COMMON_FAULTS_SHOWN = 3;
const CAUTIONED_ADVICE = "Some of these files may be needed after all. Open each package to see which must stay.";

function catalogueView() {
  const packages = run.packages.map((pkg, index) => ({ ...pkg, index }));
  const verdicts = Object.keys(VERDICTS);
  const whole = packages.filter((pkg) => !pkg.strays);
  const withVerdict = (verdict) => whole.filter((pkg) => pkg.verdict === verdict).length;
  const present = verdicts.filter((each) => packages.some((pkg) => pkg.verdict === each));
  const faults = commonFaults(packages);
  const columns = packageColumns(verdicts);
  const table = sortableTable(columns, columns[0]);
  const search = searchBox("Search packages", draw);
  const verdict = choice("Verdict", [["", "All verdicts"], ...present.map((each) => [each, VERDICTS[each].label])], draw);
  const rule = choice("Rule", [["", "All rules"], ...new Map(faults.map(({ id }) => [id, id]))], draw);
  const tally = el("span.muted", { role: "status" });
  const heading = el("h2", "Packages ", tally);

  function draw() {
    const matches = matcher(search.value);
    const shown = packages.filter((pkg) => [pkg.verdict, ""].includes(verdict.value) && matches(`${pkg.name} ${pkg.path}`) &&
      (!rule.value || pkg.faults.some((fault) => fault.rule === rule.value)));
    tally.textContent = `${number(shown.filter((pkg) => !pkg.strays).length)} of ${number(whole.length)}`;
    table.show(shown);
  }

  function faultStep({ id, severity, cautioned, packages: many }) {
    const onclick = () => {
      [search.value, verdict.value, rule.value] = ["", "", id];
      draw();
      jumpTo(heading);
    };
    return el(`li.${severity}`, el("h3", rules.get(id).summary), el("p", cautioned ? CAUTIONED_ADVICE : prose(rules.get(id).fix)),
      el("p", severityBadge(severity), " ", el("button.link", { onclick }, `In ${count(many, "package")}`)));
  }

  draw();
  const total = (key) => packages.reduce((sum, pkg) => sum + pkg[key], 0);
  const caveats = [
    total("unreachableBytes") > 0 && `${bytes(total("unreachableBytes"))} unreachable.`,
    total("ignored") > 0 && `${count(total("ignored"), "finding")} ignored.`,
    total("hashesSkipped") > 0 && "Hashes were skipped.",
    packages[0].config && `Settings from ${packages[0].config}.`,
  ];
  return el("div.view",
    verdictBanner(run.verdict, catalogueHeadline(whole.length, withVerdict("pass")),
      el("p.bar", present.filter(withVerdict).map((each) => verdictBadge(each, withVerdict(each)))),
      el("p.muted", [`${count(total("fileCount"), "file")}, ${bytes(total("bytes"))}.`, ...caveats].filter(Boolean).join(" "))),
    controls.belowBanner(),
    faults.length > 0 && el("section.card", el("h2", run.verdict === "pass" ? "Worth a look" : "What to do first"),
      el("ol.steps.across", faults.slice(0, COMMON_FAULTS_SHOWN).map(faultStep))),
    el("section.card", { id: "packages" }, el("div.bar", heading, search, verdict, rule), table.element));
}

function catalogueHeadline(all, passed) {
  if (passed < all) return `${number(all - passed)} of ${count(all, "package")} did not pass`;
  return run.verdict === "pass" ? `${count(all, "package")} passed` : "Files outside any package did not pass";
}

/** Counts the packages that have each fault. The most urgent faults come first, and of those the commonest. */
function commonFaults(packages) {
  const faults = new Map();
  for (const pkg of packages) {
    for (const { rule, severity, cautioned, rank } of pkg.faults) {
      const key = `${rule} ${severity}`;
      const fault = faults.get(key) ?? { id: rule, severity, rank, packages: 0 };
      faults.set(key, { ...fault, cautioned: fault.cautioned || cautioned, packages: fault.packages + (fault.last === pkg ? 0 : 1), last: pkg });
    }
  }
  return [...faults.values()].sort((a, b) => a.rank - b.rank || b.packages - a.packages);
}

function packageColumns(verdicts) {
  const figure = (title, key, spell, classes = ".number.wide-only") =>
    ({ title, classes, key: (pkg) => pkg[key], cell: (pkg) => (pkg[key] ? spell(pkg[key]) : el("span.muted", "–")) });
  const ruleList = (pkg) => [...new Set(pkg.faults.map((fault) => fault.rule))].join(", ");
  return [
    { title: "Verdict", key: (pkg) => verdicts.indexOf(pkg.verdict), cell: (pkg) => verdictBadge(pkg.verdict) },
    {
      title: "Package",
      key: (pkg) => pkg.name || pkg.path,
      cell: (pkg) => [el("a", { href: `#package=${pkg.index + 1}` }, pkg.name || pkg.path), pkg.name && el("p.muted", pkg.path)],
    },
    { title: "Rules", classes: ".rules.wide-only", key: ruleList, cell: (pkg) => el("span.muted", ruleList(pkg)) },
    figure("Errors", "errors", number, ".number"),
    figure("Warnings", "warnings", number),
    figure("Files", "fileCount", number),
    figure("Size", "bytes", bytes),
    figure("Unreachable", "unreachableBytes", bytes),
  ];
}
