// Paints what belongs to the building: the floor plan under the map, and the ways to other levels.
const isOnLevel = ({ map, level }, site) => map.levels.length < 2 || map.level[site] === level;

// A site where no incident is expected is only passed through.
function isWaypoint(map, site) {
  map.waypointSet ??= new Set(map.waypoints);
  return map.waypointSet.has(site);
}

const changesLevel = (map, line) => map.level[map.from[line]] !== map.level[map.to[line]];

// The background's corners are the points after the sites: top left, top right, bottom left and bottom right.
function paintBackground(ctx, { map, view, image }) {
  if (!image) return;
  const [topLeft, topRight, bottomLeft] = range(3).map(corner => map.names.length + corner);
  const stepTowards = (corner, pixels) => [view.x, view.y].map(at => (at(corner) - at(topLeft)) / pixels);
  const across = stepTowards(topRight, image.width);
  const down = stepTowards(bottomLeft, image.height);
  ctx.save();
  ctx.transform(...across, ...down, view.x(topLeft), view.y(topLeft));
  // Enlarged pixels stay sharp, so that a door can be measured by them.
  ctx.imageSmoothingEnabled = Math.hypot(...across) < 2;
  ctx.imageSmoothingQuality = "high";
  ctx.drawImage(image, 0, 0);
  ctx.restore();
}

// The names of the other levels that a site has a link to or from.
function linkedLevels(map, site) {
  map.levelLines ??= [...map.from.keys()].filter(line => changesLevel(map, line));
  const lines = map.levelLines.filter(line => map.from[line] === site || map.to[line] === site);
  const otherEnds = lines.map(line => (map.from[line] === site ? map.to[line] : map.from[line]));
  return [...new Set(otherEnds.map(other => map.levels[map.level[other]]))];
}

function paintLifts(ctx, { map, view, palette }, sites) {
  if (map.levels.length < 2) return;
  const half = view.radius() + 4;
  for (const site of sites.filter(each => linkedLevels(map, each).length > 0)) {
    const traceSquare = () => ctx.rect(view.x(site) - half, view.y(site) - half, 2 * half, 2 * half);
    strokePath(ctx, palette.series[3], 2, traceSquare);
  }
}
