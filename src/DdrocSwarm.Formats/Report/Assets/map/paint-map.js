// Paints the still part of the map. A scene is { map, layer, shading, view, palette, strikes, marked }.
function paintMap(pen, scene) {
  const { map, view } = scene;
  const sites = [...map.names.keys()].filter(site => view.sees(view.x(site), view.y(site)));
  const lines = visibleLines(scene);
  pen.lineCap = pen.lineJoin = "round";
  paintZones(pen, scene, sites, lines);
  if (scene.strikes === "glow") paintGlow(pen, scene, sites);
  paintLinks(pen, scene, lines);
  paintSites(pen, scene, sites);
  paintMarkers(pen, scene, sites);
  paintNames(pen, scene, sites);
}

function visibleLines({ map, view }) {
  const lines = [];
  map.from.forEach((from, index) => {
    const to = map.to[index], line = { index, from, to, x1: view.x(from), y1: view.y(from), x2: view.x(to), y2: view.y(to) };
    const outside = (a, b, size) => Math.max(a, b) < -30 || Math.min(a, b) > size + 30;
    if (!outside(line.x1, line.x2, view.width) && !outside(line.y1, line.y2, view.height)) lines.push(line);
  });
  return lines;
}

function stroke(pen, colour, width, trace) {
  [pen.strokeStyle, pen.lineWidth] = [colour, width];
  pen.beginPath();
  trace();
  pen.stroke();
}

function disc(pen, x, y, radius, fill, outline, width = 1) {
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  if (fill) {
    pen.fillStyle = fill;
    pen.fill();
  }
  if (outline) {
    [pen.strokeStyle, pen.lineWidth] = [outline, width];
    pen.stroke();
  }
}

function segment(pen, line, colour, width) {
  stroke(pen, colour, width, () => {
    pen.moveTo(line.x1, line.y1);
    pen.lineTo(line.x2, line.y2);
  });
}

function paintZones(pen, { layer: { zones, zoneColours }, view, palette }, sites, lines) {
  if (zones.length === 0) return;
  const width = clamp(0.75 * view.spacing(), 9, 42), tint = site => palette.zones[zoneColours[zones[site]]];
  for (const line of lines) if (zones[line.from] === zones[line.to]) segment(pen, line, tint(line.from), width);
  for (const site of sites) disc(pen, view.x(site), view.y(site), width / 2, tint(site));
}

function paintGlow(pen, { layer, view, palette }, sites) {
  for (const site of sites) if (layer.adversary[site] > 0) disc(pen, view.x(site), view.y(site), 1.5 * view.radius() + 3, palette.glow);
}

function paintLinks(pen, { layer, view, palette }, lines) {
  const radius = view.radius(), use = index => layer.forward[index] + (layer.back[index] ?? 0);
  layer.busiest ??= quantile(layer.forward.map((_, index) => use(index)), 0.98) || extent(layer.forward)[1];
  for (const line of lines) {
    const share = layer.busiest > 0 ? Math.min(1, use(line.index) / layer.busiest) : 0;
    const idle = share < 0.01, width = idle ? Math.min(1, radius / 3) : Math.max(0.6, radius * (0.1 + 0.55 * share));
    pen.setLineDash(idle && radius > 3 ? [2, 4] : []);
    segment(pen, line, palette.link, width);
    const net = (layer.forward[line.index] - (layer.back[line.index] ?? 0)) / use(line.index);
    if (!idle && Math.abs(net) >= 1 / 3) paintArrow(pen, line, Math.sign(net), 2 + 0.2 * radius + 0.7 * width, radius, palette.muted);
  }
  pen.setLineDash([]);
}

function paintArrow(pen, { x1, y1, x2, y2 }, sign, size, radius, colour) {
  const length = Math.hypot(x2 - x1, y2 - y1);
  if (length < 2 * radius + 3 * size + 6) return;
  const x = (x1 + x2) / 2, y = (y1 + y2) / 2, dx = (sign * size * (x2 - x1)) / length, dy = (sign * size * (y2 - y1)) / length;
  pen.fillStyle = colour;
  pen.beginPath();
  pen.moveTo(x + dx, y + dy);
  pen.lineTo(x - dx - 0.8 * dy, y - dy + 0.8 * dx);
  pen.lineTo(x - 0.5 * dx, y - 0.5 * dy);
  pen.lineTo(x - dx + 0.8 * dy, y - dy - 0.8 * dx);
  pen.fill();
}

function paintSites(pen, { shading, view, palette }, sites) {
  const radius = view.radius();
  for (const site of sites) {
    const step = shading.step(site);
    disc(pen, view.x(site), view.y(site), radius, step == null ? palette.card : palette.ramp[step], radius > 3 || step == null ? palette.muted : null, 0.7);
  }
}

function paintMarkers(pen, { layer, view, palette, marked, strikes }, sites) {
  const radius = view.radius(), reach = radius + 9;
  for (const site of strikes === "rings" ? sites : []) {
    if (layer.adversary[site] > 0) disc(pen, view.x(site), view.y(site), radius * 1.4 + 0.4, null, palette.ink, clamp(radius / 5, 0.5, 1.6));
  }
  if (marked != null) disc(pen, view.x(marked), view.y(marked), reach + 5, null, palette.series[0], 3);
  if (!layer.intruder) return;
  const x = view.x(layer.intruder.site), y = view.y(layer.intruder.site);
  const corners = () => {
    for (const [dx, dy] of [[1, 1], [1, -1], [-1, 1], [-1, -1]]) {
      pen.moveTo(x + dx * reach, y + dy * reach * 0.45);
      pen.lineTo(x + dx * reach, y + dy * reach);
      pen.lineTo(x + dx * reach * 0.45, y + dy * reach);
    }
  };
  stroke(pen, palette.card, 5, corners);
  stroke(pen, palette.alarm, 2.4, corners);
}
