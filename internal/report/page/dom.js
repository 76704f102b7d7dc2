// Builds elements. Text only ever enters the page as text nodes, so no name can become markup.

/** el("p.muted", {title: "x", onclick}, "text", [more]) makes an element. Empty and false children are left out. */
function el(selector, ...rest) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag);
  if (classes.length) element.className = classes.join(" ");
  if (tag === "button") element.type = "button";
  if (rest[0]?.constructor === Object) {
    for (const [name, value] of Object.entries(rest.shift())) {
      if (name.startsWith("on")) element[name] = value;
      else element.setAttribute(name, value);
    }
  }
  return fill(element, rest);
}

function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter(Boolean));
  return element;
}

/** Shows the `commands` in a rule's own text as code. */
function prose(text) {
  return text.split("`").map((part, i) => (i % 2 ? el("code", part) : part));
}

/** Lets a long path wrap after its slashes. */
function breakable(path) {
  return path.split("/").map((part, i) => [i > 0 && ["/", el("wbr")], part]);
}

const PAGE_SIZE = 100;

/** Puts the first items into parent, and returns a button that adds more. Long lists stay quick that way. */
function paged(parent, items, render, first = PAGE_SIZE) {
  let shown = 0;
  const button = el("button.quiet.more", { onclick: () => focusOn(add(PAGE_SIZE)[0]) });
  function add(many) {
    const rows = items.slice(shown, shown + many).map((item, i) => render(item, shown + i));
    parent.append(...rows);
    shown += rows.length;
    const left = items.length - shown;
    button.hidden = left === 0;
    button.textContent = left > PAGE_SIZE ? `Show ${PAGE_SIZE} more of ${number(left)}` : `Show ${left} more`;
    return rows;
  }
  parent.replaceChildren();
  add(first);
  return button;
}

function pagedList(selector, items, render, first) {
  const list = el(selector);
  return [list, paged(list, items, render, first)];
}

function focusOn(element, options) {
  element.tabIndex = -1;
  element.focus(options);
}

/** A drop-down list of [value, text] pairs. */
function choice(label, options, onchange) {
  return el("select", { "aria-label": label, onchange }, options.map(([value, text]) => el("option", { value }, text)));
}

function searchBox(label, oninput) {
  return el("input", { type: "search", "aria-label": label, placeholder: label, spellcheck: "false", oninput });
}

/** Returns a test for whether a text holds every word of the query. */
function matcher(query) {
  const wanted = query.toLowerCase().split(/\s+/).filter(Boolean);
  return (text) => wanted.every((word) => text.toLowerCase().includes(word));
}

function jumpTo(heading) {
  focusOn(heading, { preventScroll: true });
  heading.closest("section").scrollIntoView();
}
