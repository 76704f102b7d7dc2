// Draws one folder as tiles, whose areas are true to their weights: frames and names lie over them, and take no room.
// The number of tiles is bounded by the area on screen, whatever the number of files.

const SMALLEST_OWN_AREA = 400;
const THINNEST_TILE = 2;
const LINE_HEIGHT = 16;
const LABEL_PADDING = 12;
const FEWEST_LETTERS = 9;
const TAB = { width: 56, height: 22 };

/** Returns the tiles of what the folder holds, each with the node that it stands for, and the nodes too small to draw. */
function tilesOf(top, area) {
  const least = (SMALLEST_OWN_AREA * top.weight) / (area.width * area.height);
  const [tiles, undrawn] = [[], []];
  const add = (node, element, box) => tiles.push({ node, element: placed(element, box) });

  // tab is the corner that the name of the outermost folder covers.
  function lay(folder, box, tab) {
    const nodes = visibleChildren(folder, least);
    squarify(nodes.map((node) => node.weight), box).forEach((own, i) => {
      const node = nodes[i];
      if (!(Math.min(own.width, own.height) >= THINNEST_TILE)) undrawn.push(node);
      else if (!node.children) add(node, fileTile(node, own, tab), own);
      else if (tab) lay(node, own, tab);
      else {
        const named = own.width >= TAB.width && own.height >= TAB.height;
        add(node, folderFrame(node, own, named), own);
        lay(node, own, { bottom: own.y + (named ? TAB.height : own.height) });
      }
    });
  }

  lay(top, area);
  return { tiles, undrawn };
}

function placed(element, { x, y, width, height }) {
  const [left, top] = [Math.round(x), Math.round(y)];
  Object.assign(element.style, {
    left: `${left}px`, top: `${top}px`, width: `${Math.round(x + width) - left}px`, height: `${Math.round(y + height) - top}px`,
  });
  return element;
}

function tile(selector, description, ...content) {
  return el(selector, { tabindex: "-1", title: description, "aria-label": description }, content);
}

let ruler;

function textWidth(text, weight = 400) {
  ruler ??= document.createElement("canvas").getContext("2d");
  ruler.font = `${weight} 12px ${getComputedStyle(document.body).fontFamily}`;
  return ruler.measureText(text).width;
}

/** Breaks a name into at most so many lines, after its separators where it can. Returns no lines if too little would be left. */
function nameLines(name, width, most, weight) {
  const letters = [...name];
  const fitting = Math.floor((0.95 * letters.length * width) / textWidth(name, weight));
  if (most < 1 || fitting < Math.min(FEWEST_LETTERS, letters.length)) return [];
  const lines = [];
  while (letters.length > fitting && lines.length < most - 1) {
    const separator = letters.slice(0, fitting).findLastIndex((letter) => "_-. ".includes(letter));
    lines.push(letters.splice(0, separator > fitting / 3 ? separator + 1 : fitting).join(""));
  }
  // The end of a name tells textures apart, so a cut takes the middle.
  const start = lines.length ? 0 : Math.floor(fitting / 2);
  return [...lines, (letters.length > fitting ? [...letters.slice(0, start), "…", ...letters.slice(start + 1 - fitting)] : letters).join("")];
}

/** Returns as much as there is room for: the sign, then the name, then the size. */
function labels({ y, width, height }, tab, sign, name, size) {
  const rows = Math.floor((y + height - Math.max(y, tab?.bottom ?? y) - 4) / LINE_HEIGHT);
  const lines = nameLines(`${sign} ${name}`.trim(), width - LABEL_PADDING, Math.min(rows, 4));
  if (!lines.length) return rows > 0 && width >= LINE_HEIGHT && sign && el("span.sign", sign);
  return el("span.label", lines.map((line) => el("span", line)), lines.length < rows && textWidth(size) < width - LABEL_PADDING && el("span", size));
}

function fileTile(node, box, tab) {
  const status = node.status ?? node.file.status;
  const files = node.members ? filesBelow(node.members, status) : [node.file];
  const size = sizeOfAll(files);
  const name = node.members ? count(files.length, "file") : node.name;
  const description = `${node.file?.path ?? name}: ${STATUSES[status].label}, ${size}${node.faulty ? ", with errors" : ""}`;
  const sign = node.faulty ? "!" : status === "reachable" ? "" : STATUSES[status].sign;
  return tile(`button.tile.painted.${status}${node.faulty ? ".faulty" : ""}`, description, labels(box, tab, sign, name, size));
}

/** A frame with room for a name is opened by that name, and a smaller one by any part of it. */
function folderFrame(node, { width }, named) {
  const holds = Object.keys(STATUSES).filter((status) => node.shares[status]).map((status) => STATUSES[status].label).join(", ");
  const description = `${node.name}: ${node.file ? "archive" : `folder of ${count(node.files, "file")}`}, ${bytes(node.bytes)} (${holds})`;
  const [name = "…"] = named ? nameLines(node.file ? node.name : `${node.name}/`, width - LABEL_PADDING, 1, 600) : [];
  const size = ` ${bytes(node.bytes)}`;
  const sized = textWidth(name + size, 600) < width - LABEL_PADDING;
  return tile(`button.tile.folder${named ? ".named" : ""}`, description, named && el("span.tab", name, sized && el("span", size)));
}
