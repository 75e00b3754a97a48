// Writes the names of as many sites as have room, those with the longest delays first.
const mostNamedSites = 250;
const longestName = 24;
const leastSpacingForWaypointNames = 120;

// Where a name may stand from its site, in order of preference.
const nameDirections = [[0, 1], [0, -1], [1, 0], [-1, 0], [1, -1], [1, 1], [-1, -1], [-1, 1]];

function paintNames(ctx, { map, layer, view, palette }, shown) {
  const namesWaypoints = view.spacing() > leastSpacingForWaypointNames;
  const sites = shown.filter(site => namesWaypoints || !isWaypoint(map, site));
  const isCrowded = sites.length > mostNamedSites || (sites.length > 60 && view.spacing() < 45);
  if (isCrowded) return;
  const fontSize = view.width < 500 ? 10 : 12;
  const gap = view.radius() * 1.4 + 3;
  const taken = sites.map(site => squareAround(view.x(site), view.y(site), gap - 2));
  const isFree = box => isInView(box, view) && !taken.some(other => boxesOverlap(box, other));
  const linkPoints = pointsAlongLinks(map, view, new Set(sites));
  Object.assign(ctx, {
    font: `${fontSize}px ${palette.font}`,
    textAlign: "left",
    textBaseline: "top",
    lineWidth: 3,
    strokeStyle: palette.card,
    fillStyle: palette.ink,
  });

  const slowestFirst = [...sites].sort((a, b) => (layer.delays[b] ?? 0) - (layer.delays[a] ?? 0));
  for (const site of slowestFirst) {
    const name = truncate(map.names[site], longestName);
    const reach = site === layer.watcher?.site ? view.radius() + 12 : gap;
    const boxes = nameBoxes(view.x(site), view.y(site), reach, ctx.measureText(name).width, fontSize);
    const box = nearestWithin(boxes.filter(isFree), each => nameCost(each, linkPoints), Infinity);
    if (!box) continue;
    taken.push(box);
    ctx.strokeText(name, box.x, box.y);
    ctx.fillText(name, box.x, box.y);
  }
}

const squareAround = (x, y, half) => ({ x: x - half, y: y - half, width: 2 * half, height: 2 * half });

function isInView({ x, y, width, height }, view) {
  return x >= 2 && y >= 2 && x + width <= view.width - 2 && y + height <= view.height - 2;
}

function boxesOverlap(a, b) {
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}

function nameBoxes(x, y, reach, width, height) {
  return nameDirections.map(([dx, dy]) => ({
    x: x + dx * (reach * (dy ? 0.7 : 1) + width / 2) - width / 2,
    y: y + dy * (reach * (dx ? 0.9 : 1) + height / 2) - height / 2,
    width,
    height,
    isAbove: dx === 0 && dy < 0,
  }));
}

// A name should not lie on links, nor right above its site, where waiting incidents are shown.
function nameCost(box, linkPoints) {
  const covers = ([x, y]) => x > box.x - 2 && x < box.x + box.width + 2 && y > box.y - 2 && y < box.y + box.height + 2;
  return linkPoints.filter(covers).length + (box.isAbove ? 1.5 : 0);
}

// Points along the links, which names avoid where they can. On a dense map they cannot.
function pointsAlongLinks(map, view, sites) {
  const parts = 12;
  const lines = [...map.from.keys()].filter(line => sites.has(map.from[line]) || sites.has(map.to[line]));
  if (lines.length > mostNamedSites) return [];
  const pointsOf = line => range(parts - 1).map(k => view.between(map.from[line], map.to[line], (k + 1) / parts));
  return lines.flatMap(pointsOf);
}
