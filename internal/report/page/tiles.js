// Draws one folder as tiles. Their number is bounded by the area on screen, whatever the number of files.

const FOLDER_HEADING = 20;
const FOLDER_MARGIN = 3;
const SMALLEST_TILE_AREA = 300;
const THINNEST_STRIP = 22;
const LARGEST_STRIP_SHARE = 0.15;
const NARROWEST_NAME = 56;
const LINE_HEIGHT = 16;
const SMALLEST_OPEN_FOLDER = { width: 64, height: 56 };

/** Returns the tiles of what the folder holds, each with the node that it stands for. */
function tilesOf(folder, box) {
  const least = (SMALLEST_TILE_AREA * folder.weight) / (box.width * box.height);
  const nodes = visibleChildren(folder, least);
  const boxes = squarify(visibleAreas(nodes, folder, box), box);
  return nodes.flatMap((node, i) => {
    const { x, y, width, height } = boxes[i];
    const open = node.children && width >= SMALLEST_OPEN_FOLDER.width && height >= SMALLEST_OPEN_FOLDER.height;
    const own = { node, element: placed(node.children ? folderTile(node, boxes[i], open) : fileTile(node, boxes[i]), boxes[i]) };
    if (!open) return [own];
    const inside = {
      x: x + FOLDER_MARGIN, y: y + FOLDER_HEADING, width: width - 2 * FOLDER_MARGIN, height: height - FOLDER_HEADING - FOLDER_MARGIN,
    };
    return [own, ...tilesOf(node, inside)];
  });
}

/** A little spare file beside a huge texture must still be seen and hit, so the smallest tiles share a strip. */
function visibleAreas(nodes, folder, { width, height }) {
  const areas = nodes.map((node) => Math.max(SMALLEST_TILE_AREA, (width * height * node.weight) / folder.weight));
  const strip = Math.min(THINNEST_STRIP * Math.min(width, height), LARGEST_STRIP_SHARE * width * height);
  const small = areas.filter((area) => area < strip).reduce((sum, area) => sum + area, 0);
  return areas.map((area) => (area < strip ? area * Math.max(1, strip / small) : area));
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

/** Returns as much as there is room for: the sign, then the name, then the size. */
function labels({ width, height }, sign, name, size) {
  const lines = width < NARROWEST_NAME ? [width >= LINE_HEIGHT && sign] : [`${sign} ${name}`, size];
  return lines.slice(0, Math.floor((height - 2) / LINE_HEIGHT)).map((line) => line && el(line === sign ? "span.sign" : "span.label", line));
}

function fileTile(node, box) {
  const status = node.status ?? node.file.status;
  const files = node.members ? filesBelow(node.members, status) : [node.file];
  const size = sizeOfAll(files);
  const name = node.members ? count(files.length, "file") : node.name;
  const description = `${node.file?.path ?? name}: ${STATUSES[status].label}, ${size}${node.faulty ? ", with errors" : ""}`;
  const sign = node.faulty ? "!" : status === "reachable" ? "" : STATUSES[status].sign;
  return tile(`button.tile.painted.${status}${node.faulty ? ".faulty" : ""}`, description, labels(box, sign, name, size));
}

function folderTile(node, box, open) {
  const statuses = Object.keys(STATUSES).filter((status) => node.shares[status]);
  const holds = statuses.map((status) => STATUSES[status].label).join(", ");
  const description = `${node.name}: ${node.file ? "archive" : `folder of ${count(node.files, "file")}`}, ${bytes(node.bytes)} (${holds})`;
  if (open) return tile("button.tile.folder", description, el("span.label", node.name, el("span.muted", ` ${bytes(node.bytes)}`)));
  const stripes = statuses.map((status) => {
    const stripe = el(`i.painted.${status}`);
    stripe.style.flexGrow = (100 * node.shares[status]) / node.weight;
    return stripe;
  });
  const closed = tile("button.tile.folder", description, el("b.blend", stripes), labels(box, node.faulty ? "!" : "", `${node.name}/`));
  closed.classList.toggle("faulty", node.faulty);
  return closed;
}
