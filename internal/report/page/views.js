// Shows the view that the address asks for: the catalogue, or #package=N.

// What a page that can run usdreach again adds to the views. A report on its own only shows commands.
const controls = {
  belowBanner: () => null,
  forEntry: (entry) => entry.command && suggestion(entry),
  nextSteps: (pkg) => pkg.nextSteps.map(suggestion),
  forFile: () => null,
  spareAdvice: "Remove what is not wanted, and keep the rest with `--keep`.",
};

function suggestion({ lead, command }) {
  return el("p.suggestion", `${lead}: `, el("code.command", command));
}

function packageView(pkg) {
  const findings = findingsCard(pkg);
  const files = filesCard(pkg);
  const steps = stepsCard(pkg, findings.listGroup);
  return el("div.view",
    packageBanner(pkg),
    controls.belowBanner(),
    pkg.files.length ? el("div.overview", steps, treemapCard(pkg, files.listFiles)) : steps,
    pkg.groups.length > 0 && findings.element,
    pkg.files.length > 0 && files.element);
}

// The catalogue is kept, so that the way back finds its filters and its place as they were.
let catalogue;
let lastOpened;

function route() {
  const alone = run.packages.length === 1;
  const index = alone ? 0 : Number(location.hash.match(/^#package=(\d+)$/)?.[1]) - 1;
  const pkg = run.packages[index];
  const view = document.getElementById("view");
  sheet.close();
  fill(view, pkg ? packageView(loadPackage(index)) : (catalogue ??= catalogueView()));
  document.getElementById("back").hidden = alone || !pkg;
  const subject = pkg ? pkg.name || pkg.path : count(run.packages.filter((each) => !each.strays).length, "package");
  document.title = `${VERDICTS[(pkg ?? run).verdict].label}: ${subject} – usdreach`;
  if (alone) return;
  scrollTo(0, 0);
  if (pkg) focusOn(view.querySelector("h1"));
  else view.querySelector(`a[href="#package=${lastOpened}"]`)?.focus();
  lastOpened = index + 1;
}

/** Shows a run. read is for loadRun, and more may replace members of controls. */
function openReport(read, more) {
  loadRun(read);
  Object.assign(controls, more);
  catalogue = null;
  route();
  window.onhashchange = route;
}
