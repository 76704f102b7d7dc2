// Shows that a task is running, and lets it be cancelled. A new task ends the one before.

let currentTask;

/** Calls work(signal, show), and resolves to its result, or to undefined if it was cancelled. */
async function withStatus(title, work) {
  currentTask?.abort();
  const task = (currentTask = new AbortController());
  const bar = el("progress", { "aria-label": title });
  const detail = el("p.muted", "Starting…");
  const status = fill(byId("status"), el("div", el("h2", title), bar, detail), el("button.quiet", { onclick: () => task.abort() }, "Cancel"));
  const show = ({ stage, done, total }) => {
    if (!stage) return;
    const measured = total > 0 && done <= total;
    if (measured) bar.value = done / total;
    else bar.removeAttribute("value");
    detail.textContent = measured ? `${stage}: ${bytes(done)} of ${bytes(total)}` : `${stage}…`;
  };
  const setBusy = (busy) => {
    status.hidden = !busy;
    document.body.classList.toggle("busy", busy);
  };
  setBusy(true);
  say(title);
  try {
    const result = await work(task.signal, show);
    return task.signal.aborted ? undefined : result;
  } catch (error) {
    if (!task.signal.aborted) throw error;
  } finally {
    if (currentTask === task) {
      currentTask = null;
      setBusy(false);
      if (task.signal.aborted) say("Cancelled.");
    }
  }
}

/** Tells a screen reader. */
function say(text) {
  byId("spoken").textContent = text;
}

/** Go's messages start in lower case, or with a file's name, and have no full stop. */
function problem(title, { message }) {
  return [el("h2", title), el("p", `Why: ${message}.`)];
}

function commandLines(lines) {
  return lines?.length > 0 && el("p.muted.terminal", "The same in a terminal: ", lines.map((line) => [el("code.command", line), " "]));
}
