// Paints the still part of the map. A scene is { map, layer, shading, view, palette, level }, and may have an image,
// an adversaryMark, a selectedSite and markedSites.
// A line stands for the links both ways between two sites.

// With this net flow, two thirds of the passes go one way.
const leastNetFlowForArrow = 1 / 3;

function paintMap(ctx, scene) {
  const sites = visibleSites(scene);
  const lines = visibleLines(scene);
  ctx.lineCap = "round";
  ctx.lineJoin = "round";
  paintZones(ctx, scene, sites, lines);
  paintBackground(ctx, scene);
  if (scene.adversaryMark === "glow") paintAdversaryGlow(ctx, scene, sites);
  paintLinks(ctx, scene, lines);
  paintSites(ctx, scene, sites);
  paintLifts(ctx, scene, sites);
  if (scene.markedSites) paintMarks(ctx, scene, sites);
  if (scene.adversaryMark === "rings") paintAdversaryRings(ctx, scene, sites);
  if (sites.includes(scene.selectedSite)) paintSelection(ctx, scene);
  if (sites.includes(scene.layer.watcher?.site)) paintIntruder(ctx, scene);
  paintNames(ctx, scene, sites);
}

function visibleSites(scene) {
  const { map, view } = scene;
  return [...map.names.keys()].filter(site => isOnLevel(scene, site) && view.contains(view.x(site), view.y(site)));
}

function visibleLines(scene) {
  const { map, view } = scene;
  const isOutside = (a, b, size) => Math.max(a, b) < -viewMargin || Math.min(a, b) > size + viewMargin;
  const lines = [];
  map.from.forEach((from, index) => {
    const to = map.to[index];
    if (!isOnLevel(scene, from) || !isOnLevel(scene, to)) return;
    const line = { index, from, to, x1: view.x(from), y1: view.y(from), x2: view.x(to), y2: view.y(to) };
    if (!isOutside(line.x1, line.x2, view.width) && !isOutside(line.y1, line.y2, view.height)) lines.push(line);
  });
  return lines;
}

const lineUse = (layer, line) => layer.forward[line] + (layer.back[line] ?? 0);

// From −1, where all passes go back, to 1, where all go forward.
const netFlow = (layer, line) => (layer.forward[line] - (layer.back[line] ?? 0)) / lineUse(layer, line);

function paintZones(ctx, { layer: { zones, zoneColours }, view, palette }, sites, lines) {
  if (zones.length === 0) return;
  const width = clamp(0.75 * view.spacing(), 9, 42);
  const tint = site => palette.zones[zoneColours[zones[site]]];
  for (const line of lines) {
    if (zones[line.from] === zones[line.to]) strokeSegment(ctx, line, tint(line.from), width);
  }
  for (const site of sites) paintCircle(ctx, view.x(site), view.y(site), width / 2, { fill: tint(site) });
}

function paintAdversaryGlow(ctx, { layer, view, palette }, sites) {
  const radius = 1.5 * view.radius() + 3;
  for (const site of sites) {
    if (layer.adversary[site] > 0) paintCircle(ctx, view.x(site), view.y(site), radius, { fill: palette.glow });
  }
}

function paintAdversaryRings(ctx, { layer, view, palette }, sites) {
  const radius = view.radius();
  const ring = { outline: palette.ink, width: clamp(radius / 5, 0.5, 1.6) };
  for (const site of sites) {
    if (layer.adversary[site] > 0) paintCircle(ctx, view.x(site), view.y(site), radius * 1.4 + 0.4, ring);
  }
}

// The use that is drawn widest. A few lines may be busier, so that they do not leave all others thin.
function widestUse(layer) {
  const uses = layer.forward.map((_, line) => lineUse(layer, line));
  return quantile(uses, 0.98) || maximum(layer.forward);
}

function paintLinks(ctx, { layer, view, palette }, lines) {
  const radius = view.radius();
  layer.widestUse ??= widestUse(layer);
  for (const line of lines) {
    const share = layer.widestUse > 0 ? Math.min(1, lineUse(layer, line.index) / layer.widestUse) : 0;
    const isIdle = share < 0.01;
    const width = isIdle ? Math.min(1, radius / 3) : Math.max(0.6, radius * (0.1 + 0.55 * share));
    ctx.setLineDash(isIdle && radius > 3 ? [2, 4] : []);
    strokeSegment(ctx, line, palette.link, width);
    const net = netFlow(layer, line.index);
    if (!isIdle && Math.abs(net) >= leastNetFlowForArrow) {
      paintArrow(ctx, line, Math.sign(net), 2 + 0.2 * radius + 0.7 * width, radius, palette.muted);
    }
  }
  ctx.setLineDash([]);
}

function paintArrow(ctx, { x1, y1, x2, y2 }, sign, size, siteRadius, colour) {
  const length = Math.hypot(x2 - x1, y2 - y1);
  if (length < 2 * siteRadius + 3 * size + 6) return;
  const x = (x1 + x2) / 2;
  const y = (y1 + y2) / 2;
  const dx = (sign * size * (x2 - x1)) / length;
  const dy = (sign * size * (y2 - y1)) / length;
  ctx.fillStyle = colour;
  ctx.beginPath();
  ctx.moveTo(x + dx, y + dy);
  ctx.lineTo(x - dx - 0.8 * dy, y - dy + 0.8 * dx);
  ctx.lineTo(x - 0.5 * dx, y - 0.5 * dy);
  ctx.lineTo(x - dx + 0.8 * dy, y - dy - 0.8 * dx);
  ctx.fill();
}

function paintSites(ctx, { map, shading, view, palette }, sites) {
  const radius = view.radius();
  for (const site of sites.filter(each => isWaypoint(map, each))) {
    paintCircle(ctx, view.x(site), view.y(site), 0.4 * radius, { fill: palette.muted });
  }
  for (const site of sites.filter(each => !isWaypoint(map, each))) {
    const step = shading.step(site);
    const fill = step == null ? palette.card : palette.ramp[step];
    const outline = radius > 3 || step == null ? palette.muted : null;
    paintCircle(ctx, view.x(site), view.y(site), radius, { fill, outline, width: 0.7 });
  }
}

function paintMarks(ctx, { view, palette, markedSites }, sites) {
  for (const site of sites.filter(each => markedSites.has(each))) {
    paintCircle(ctx, view.x(site), view.y(site), view.radius() + 2, { outline: palette.alarm, width: 2 });
  }
}

function paintSelection(ctx, { view, palette, selectedSite }) {
  const ring = { outline: palette.series[0], width: 3 };
  paintCircle(ctx, view.x(selectedSite), view.y(selectedSite), view.radius() + 14, ring);
}

function paintIntruder(ctx, { layer, view, palette }) {
  const x = view.x(layer.watcher.site);
  const y = view.y(layer.watcher.site);
  const reach = view.radius() + 9;
  const traceBrackets = () => {
    for (const [dx, dy] of [[1, 1], [1, -1], [-1, 1], [-1, -1]]) {
      ctx.moveTo(x + dx * reach, y + dy * reach * 0.45);
      ctx.lineTo(x + dx * reach, y + dy * reach);
      ctx.lineTo(x + dx * reach * 0.45, y + dy * reach);
    }
  };
  strokePath(ctx, palette.card, 5, traceBrackets);
  strokePath(ctx, palette.alarm, 2.4, traceBrackets);
}
