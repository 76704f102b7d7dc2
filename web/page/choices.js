// The bar under the verdict: which files are roots, which are kept, and how the package is judged.

const LAYERS_AT_FIRST = 8;
const PROFILE_TITLES = { "": "Nothing more", simready: "NVIDIA SimReady", usdz: "The usdz rules" };

/** change takes the choices that differ. The bar outlives a run, so that an open panel and the focus stay. */
function choicesCard(change, savePanel) {
  let view, choices;
  const panel = el("div.panel", { id: "panel", hidden: "" });
  const trouble = el("div.notice.error", { role: "alert", hidden: "" });
  const terminal = el("div");
  const panels = new Map();
  let open;

  function opener(selector, make) {
    const button = el(selector, { "aria-expanded": "false", "aria-controls": "panel", onclick: () => toggle(open === button ? null : button) });
    panels.set(button, make);
    return button;
  }

  let update;
  function toggle(button) {
    open = button;
    for (const each of panels.keys()) each.ariaExpanded = String(each === open);
    panel.hidden = !open;
    const made = panels.get(open)?.(view.package, change);
    fill(panel, made?.content);
    update = made?.update;
    update?.(view, choices);
  }

  const roots = opener("button.quiet.opener", rootsPanel);
  const kept = opener("button.quiet.opener", keptPanel);
  const save = fill(opener("button.primary.opener", savePanel), "Save");
  const command = choice("Check as", [["audit", "A working folder"], ["check", "A sealed package"]], () => change({ command: command.value }));
  const profile = choice("Also check for", [], () => change({ profiles: profile.value ? [profile.value] : [] }));
  const element = el("section.card.choices", { "aria-label": "Choices" },
    el("div.bar", roots, kept, el("label", el("span.muted", "Check as "), command),
      el("label", el("span.muted", "Also check for "), profile), save),
    panel, trouble, terminal);

  function show(newView, newChoices, error) {
    [view, choices] = [newView, newChoices];
    roots.hidden = !view.package?.layers.length;
    if (roots.hidden && open === roots) toggle(null);
    roots.textContent = `Main files (roots): ${number(view.package?.roots.length ?? 0)}`;
    kept.textContent = `Kept on purpose: ${choices.keep.length || "none"}`;
    command.value = view.command;
    fill(profile, ["", ...view.profiles].map((value) => el("option", { value }, PROFILE_TITLES[value] ?? value))).value = choices.profiles[0] ?? "";
    fill(terminal, commandLines([view.commandLine]));
    fill(trouble, error && problem("That choice was not taken", error)).hidden = !error;
    update?.(view, choices);
  }

  function openSave() {
    toggle(save);
    save.focus();
  }

  return { element, show, openSave };
}

function rootsPanel({ layers, roots }, change) {
  let ticked = new Set(roots);
  const boxes = new Map();
  const list = el("div");
  const search = searchBox("Search USD files", draw);
  const reset = el("button.link", { onclick: () => change({ roots: [] }) }, "Let usdreach decide");
  const confirm = el("button.quiet", { onclick: () => change({ roots: [...ticked].sort() }) }, "The ticked ones are right");

  function row(name) {
    const onchange = () => {
      if (!ticked.delete(name)) ticked.add(name);
      change({ roots: [...ticked].sort() });
    };
    boxes.set(name, Object.assign(el("input", { type: "checkbox", onchange }), { checked: ticked.has(name) }));
    return el("li", el("label.tick", boxes.get(name), el("span", breakable(name))));
  }

  function draw() {
    const shown = layers.filter(matcher(search.value));
    const ordered = [...shown.filter((name) => ticked.has(name)), ...shown.filter((name) => !ticked.has(name))];
    fill(list, pagedList("ul", ordered, row, Math.min(PAGE_SIZE, ticked.size) + LAYERS_AT_FIRST));
  }

  draw();
  return {
    content: [
      el("h2", "Which files do people open?"),
      el("p.muted", "These are the roots: a file is needed if one of them leads to it. Untick an old version to see what only it keeps alive."),
      el("p.bar", layers.length > LAYERS_AT_FIRST && search, confirm, reset), list,
    ],
    update(view, choices) {
      ticked = new Set(view.package.roots);
      for (const [name, box] of boxes) box.checked = ticked.has(name);
      reset.hidden = choices.roots.length === 0;
      confirm.hidden = !view.package.rootsGuessed;
    },
  };
}

function keptPanel(_, change) {
  let keep = [];
  const list = el("ul.chips");
  const input = el("input", { "aria-label": "File, folder or pattern to keep", placeholder: "source  or  **/*.blend", spellcheck: "false", required: "" });
  const onsubmit = (event) => {
    event.preventDefault();
    change({ keep: [...new Set([...keep, input.value.trim()])] });
    input.value = "";
  };
  const chip = (glob) => el("li", el("code", glob), el("button.link", {
    "aria-label": `Stop keeping ${glob}`,
    onclick: () => {
      input.focus();
      change({ keep: keep.filter((each) => each !== glob) });
    },
  }, "Undo"));
  return {
    content: [
      el("h2", "What should ship although no USD file uses it?"),
      el("p.muted", "Source scenes, previews, a robot's URDF. Press Keep beside a file or folder below, or type its name here."),
      el("form.bar", { onsubmit }, input, submitButton("button.quiet", "Keep")), list,
    ],
    update(_view, choices) {
      keep = choices.keep;
      fill(list, keep.map(chip));
    },
  };
}

function submitButton(selector, text) {
  return Object.assign(el(selector, text), { type: "submit" });
}
