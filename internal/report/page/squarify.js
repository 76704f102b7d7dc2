// The squarified treemap layout of Bruls, Huizing and van Wijk.

/** Divides a box among positive weights, largest first, into boxes that are as square as they can be. */
function squarify(weights, { x, y, width, height }) {
  const scale = (width * height) / weights.reduce((sum, weight) => sum + weight, 0);
  const areas = weights.map((weight) => weight * scale);
  const boxes = [];
  while (boxes.length < areas.length) {
    const upright = width >= height;
    const row = nextRow(areas, boxes.length, Math.min(width, height));
    const thickness = row.reduce((sum, area) => sum + area, 0) / Math.min(width, height);
    let along = 0;
    for (const area of row) {
      const length = area / thickness;
      boxes.push(upright ? { x, y: y + along, width: thickness, height: length } : { x: x + along, y, width: length, height: thickness });
      along += length;
    }
    if (upright) [x, width] = [x + thickness, width - thickness];
    else [y, height] = [y + thickness, height - thickness];
  }
  return boxes;
}

/** Takes areas for as long as that makes the row's most oblong box squarer. */
function nextRow(areas, start, side) {
  let [end, sum, best] = [start, 0, Infinity];
  for (; end < areas.length; end++) {
    sum += areas[end];
    const square = (sum / side) ** 2;
    const worst = Math.max(areas[start] / square, square / areas[end]);
    if (worst > best) break;
    best = worst;
  }
  return areas.slice(start, end);
}
