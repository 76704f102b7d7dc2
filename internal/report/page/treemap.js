// The card that shows where a package's bytes are: its map, the way into folders and out, and its legend.

// An empty file still needs a place.
const MEASURES = { bytes: (file) => Math.max(1, file.size), files: () => 1 };

/** listFiles is called with the files of a lump or a status. */
function treemapCard(pkg, listFiles) {
  const top = folderTree(pkg);
  const crumbs = el("nav.crumbs", { "aria-label": "Folder shown" });
  const map = el("div.map", { role: "group", "aria-label": "Map of the files. Arrow keys move, Enter opens, Backspace goes up.", onkeydown });
  const measure = choice("Size of the tiles", [["bytes", "By size"], ["files", "By number of files"]], reweigh);
  const footnote = el("p.muted.footnote");
  let folder = top;
  let tiles = [];

  function reweigh() {
    weigh(top, MEASURES[measure.value]);
    draw();
  }

  function draw() {
    if (!map.clientWidth) return;
    const focused = tiles.find(({ element }) => element === document.activeElement)?.node;
    const drawn = tilesOf(folder, { x: 0, y: 0, width: map.clientWidth, height: map.clientHeight });
    const small = drawn.undrawn.flatMap((node) => (node.members ? filesBelow(node.members, node.status) : filesBelow([node])));
    fill(footnote, "Click a file or a folder's name to open it. ",
      small.length > 0 && el("button.link", { onclick: () => listFiles(small) }, `Too small to draw: ${count(small.length, "file")}, ${sizeOfAll(small)}`));
    tiles = drawn.tiles;
    for (const { node, element } of tiles) element.onclick = () => activate(node);
    fill(map, tiles.map(({ element }) => element));
    tiles[0].element.tabIndex = 0;
    if (focused) focusTile(focused);
    const trail = [];
    for (let node = folder; node; node = node.parent) trail.unshift(node);
    fill(crumbs, trail.map((node, i) => [i > 0 && " / ", el("button.link", { onclick: () => enter(node) }, node.name)]));
  }

  function activate(node) {
    if (node.members) listFiles(filesBelow(node.members, node.status));
    else if (node.children) enter(node);
    else showFile(pkg, node.file);
  }

  function enter(node) {
    const left = folder;
    folder = node;
    draw();
    focusTile(left);
  }

  /** The map is one stop for the Tab key. */
  function focusTile(node) {
    for (const { element } of tiles) element.tabIndex = -1;
    const { element } = tiles.find((each) => each.node === node) ?? tiles[0];
    element.tabIndex = 0;
    element.focus({ preventScroll: true });
  }

  function onkeydown(event) {
    const at = tiles.findIndex(({ element }) => element === event.target);
    const to = { ArrowRight: at + 1, ArrowDown: at + 1, ArrowLeft: at - 1, ArrowUp: at - 1, Home: 0, End: tiles.length - 1 }[event.key];
    if (event.altKey || (to === undefined && event.key !== "Backspace")) return;
    event.preventDefault();
    if (tiles[to]) focusTile(tiles[to].node);
    else if (to === undefined && folder.parent) enter(folder.parent);
  }

  reweigh();
  new ResizeObserver(draw).observe(map);
  return el("section.card.map-card", el("div.bar", el("h2", "What takes the space"), measure), crumbs, map, legend(pkg, listFiles), footnote);
}

function legend(pkg, listFiles) {
  const entries = Object.entries(STATUSES).map(([status, { label, meaning }]) => {
    const all = pkg.files.filter((file) => file.status === status);
    // Entries of a usdz are counted only where no file of the package's own has the status.
    const own = all.filter((file) => !file.archive);
    const files = own.length ? own : all;
    const total = `${count(files.length, "file")}${own.length ? "" : " in usdz"}, ${sizeOfAll(files)}`;
    return files.length > 0 && el("li", { title: meaning }, swatch(status), el("span", el("button.link", { onclick: () => listFiles(all) }, label), el("span.muted", total)));
  });
  const faulty = pkg.files.filter(hasError).length;
  return el("ul.legend", entries,
    faulty > 0 && el("li", el("span.swatch.faulty", "!"), el("span", "Has errors", el("span.muted", count(faulty, "needed file")))));
}
