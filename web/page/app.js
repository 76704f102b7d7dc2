// Holds what is chosen, runs usdreach on it, and shows the start or the report.

const START_TITLE = document.title;
const NO_CHOICES = { command: "", roots: [], keep: [], profiles: [] };

// The files, the choices and the view of the report that is shown, and the choices of the run under way.
let shown, wanted, card;

function showStart(error) {
  currentTask?.abort();
  sheet.close();
  byId("start").hidden = false;
  byId("view").hidden = byId("another").hidden = byId("back").hidden = true;
  fill(byId("trouble"), error && problem("That could not be checked", error)).hidden = !error;
  document.title = START_TITLE;
  window.onhashchange = null;
  byId("pick-folder").focus();
}

async function takeFiles(list) {
  showStart();
  try {
    const next = await withStatus("Checking your files", async (signal, show) => {
      byId("status").querySelector("button").focus();
      const chosen = await list(signal, (many) => show({ stage: `Listing ${count(many, "file")}` }));
      // Someone who mends a folder and drops it again has not changed their mind.
      const top = (files) => files?.[0]?.[0].split("/")[0];
      const choices = shown && top(chosen) === top(shown.chosen) ? { ...shown.choices, command: "" } : NO_CHOICES;
      return { chosen, choices, view: await runJob(chosen, choices, signal, show) };
    });
    if (!next) {
      if (!currentTask) byId("pick-folder").focus();
      return;
    }
    card = choicesCard(changeChoices, savePanel(runSave));
    if (location.hash) location.hash = "";
    showReport(next);
    scrollTo(0, 0);
    focusOn(byId("view").querySelector("h1"), { preventScroll: true });
  } catch (error) {
    showStart(error);
  }
}

async function changeChoices(changes) {
  const choices = (wanted = { ...wanted, ...changes });
  let [view, error] = [];
  try {
    view = await withStatus("Checking again", (signal, show) => runJob(shown.chosen, choices, signal, show));
  } catch (cause) {
    error = cause;
  }
  if (!view) {
    if (wanted === choices) card.show(shown.view, (wanted = shown.choices), error);
    return;
  }
  const [focused, top] = [document.activeElement, scrollY];
  showReport({ ...shown, choices, view });
  scrollTo(0, top);
  if (card.element.contains(focused) && focused.checkVisibility?.() !== false) focused.focus({ preventScroll: true });
  else focusOn(byId("view").querySelector("h1"));
}

function runSave(request) {
  return withStatus("Making the file", (signal, show) => runJob(shown.chosen, { ...shown.choices, ...request }, signal, show));
}

function keepButton(glob, name) {
  const onclick = () => changeChoices({ keep: [...new Set([...wanted.keep, glob])] });
  return el("button.quiet.keep", { onclick, "aria-label": `Keep ${name}` }, "Keep");
}

function showReport(next) {
  [shown, wanted] = [next, next.choices];
  byId("start").hidden = true;
  byId("view").hidden = byId("another").hidden = false;
  card.show(shown.view, shown.choices);
  openReport((id) => shown.view.blocks[id], {
    belowBanner: () => card.element,
    forEntry: ({ keep, head }) => keep && head.severity !== "note" && keepButton(keep, head.path),
    nextSteps: () => shown.view.package?.packable && shown.view.package.sure + shown.view.package.guessed > 0 &&
      el("p.aside", el("button.primary", { onclick: card.openSave }, `Mend ${count(shown.view.package.sure + shown.view.package.guessed, "path")} in a copy…`)),
    forFile: (_, { keep, path }) => keep && el("p", keepButton(keep, path)),
    spareAdvice: "Press Keep for what should ship all the same. Save makes a zip without the rest.",
  });
  say(byId("view").querySelector(".verdict").textContent);
}

startTheme();
startPicking(takeFiles);
byId("another").onclick = () => showStart();
// A failure shows when the program is first needed.
loadProgram().catch(() => null);
