// The panel that saves a report, the roots file, or a zip of the package.

const LICENCES = ["CC-BY-4.0", "CC0-1.0", "CC-BY-SA-4.0", "CC-BY-NC-4.0", "Apache-2.0", "MIT", "LicenseRef-Proprietary"];

/** run takes what to add to the request, and resolves to the job's answer. What is typed outlives the panel. */
function savePanel(run) {
  const outcome = el("div.notice", { id: "outcome", hidden: "" });
  const [mend, guess, prune, seal] = [tickBox(true), tickBox(false), tickBox(true), tickBox(false)];
  const id = el("input", { placeholder: "com.studio.props.chair.1", spellcheck: "false", required: "" });
  const license = el("input", { placeholder: LICENCES[0], list: "licences", spellcheck: "false", required: "" });
  const sealFields = el("fieldset.fields", { hidden: "", disabled: "" },
    el("label", "Package id", id), el("label", "Licence", license),
    el("datalist", { id: "licences" }, LICENCES.map((value) => el("option", { value }))),
    el("p.muted", "The id names this one release: use a new one whenever the files change."));
  seal.input.onchange = () => (sealFields.hidden = sealFields.disabled = !seal.input.checked);
  // Guessing mends the certain paths too.
  guess.input.onchange = () => (mend.input.checked ||= guess.input.checked);
  mend.input.onchange = () => (guess.input.checked &&= mend.input.checked);
  seal.describe(true, "Seal it", "Adds the SimReady list of contents, so that anyone can verify the package.");

  async function save(what, zip) {
    outcome.hidden = true;
    try {
      const saved = await run({ save: what, zip });
      if (!saved) return;
      if (saved.name) download(saved);
      const notes = el("ul.items", saved.notes?.map((note) => el("li", note)));
      tell(Boolean(saved.name), el("h2", saved.name ? `Saved ${saved.name} (${bytes(saved.content.size)})` : "Nothing was saved"),
        saved.why && el("p", saved.why), notes, commandLines(saved.commands));
    } catch (error) {
      tell(false, problem("Nothing was saved", error));
    }
  }

  function tell(well, ...content) {
    fill(outcome, content).className = `notice ${well ? "pass" : "error"}`;
    outcome.hidden = false;
    focusOn(outcome.querySelector("h2"));
  }

  const onsubmit = (event) => {
    event.preventDefault();
    save("zip", {
      mend: mend.chosen(), guess: guess.chosen(), prune: prune.chosen(), seal: seal.chosen(), id: id.value.trim(), license: license.value.trim(),
    });
  };
  const zip = el("form", { onsubmit }, el("h2", "A copy of the package, as a zip"), mend.element, guess.element, prune.element, seal.element,
    sealFields, el("p", submitButton("button.primary", "Save the zip")));
  const file = (what, title, purpose) => el("p", el("button.quiet", { onclick: () => save(what) }, title), el("span.muted", purpose));
  const roots = file("roots", "Save root_usds.json", "The list of main files, for SimReady.");
  const content = [
    el("div.saving", zip, el("div.files", el("h2", "Single files"),
      file("html", "Save the report", "This page's result, to send to someone."), file("json", "Save as JSON", "The same, for a pipeline."), roots)),
    outcome,
  ];

  function update({ package: offer }) {
    outcome.hidden = true;
    zip.hidden = roots.hidden = !offer?.packable;
    if (!offer) return;
    mend.describe(offer.sure > 0, `Mend ${count(offer.sure, "path")}`, "Where the right file is certain. Nothing else in a file changes.");
    guess.describe(offer.guessed > 0, `Take the best guess for ${count(offer.guessed, "broken path")}`, "Where one file fits best. You will see what was guessed.");
    prune.describe(offer.spare > 0, `Leave out ${count(offer.spare, "spare file")} (${bytes(offer.spareBytes)})`, "Files marked “Keep for now” or “Unknown” always stay.");
    id.value ||= offer.id;
  }

  return () => ({ content, update });
}

function tickBox(checked) {
  const input = Object.assign(el("input", { type: "checkbox" }), { checked });
  const text = el("span");
  const element = el("label.tick", input, text);
  return {
    element,
    input,
    chosen: () => input.checked && !element.hidden,
    describe(applies, title, more) {
      element.hidden = !applies;
      fill(text, title, el("span.muted", more));
    },
  };
}

function download({ name, content }) {
  const KEPT_MS = 60_000;
  const href = URL.createObjectURL(content);
  el("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEPT_MS);
}
