// Paints one moment of the replay over the map: the robots with their trails, waiting incidents, and those just found.
function paintReplay(ctx, scene, moment) {
  const { view, palette } = scene;
  const radius = view.radius();
  const robotSize = clamp(radius + 2, moment.robots.length > 20 ? 5 : 8, 11);
  Object.assign(ctx, { lineCap: "round", lineJoin: "round", textAlign: "center", textBaseline: "middle" });

  const robots = moment.robots.filter(robot => isOnLevel(scene, nearestSite(robot)));
  for (const robot of robots) paintTrail(ctx, scene, robot, robotColour(robot, scene));
  for (const { site, age } of moment.justFound.filter(found => isOnLevel(scene, found.site))) {
    ctx.globalAlpha = 1 - age;
    paintCircle(ctx, view.x(site), view.y(site), robotSize + 4 + 18 * age, { outline: palette.good, width: 3 });
  }
  ctx.globalAlpha = 1;
  for (const [site, count] of moment.waiting) {
    if (!isOnLevel(scene, site)) continue;
    paintIncident(ctx, view.x(site), view.y(site) - 0.6 * radius, count, clamp(radius + 1, 6, 9), palette);
  }
  for (const robot of robots) {
    const [x, y] = view.between(robot.from, robot.to, robot.progress);
    paintRobot(ctx, x, y, robotSize, robotColour(robot, scene), robotLabel(robot, moment), palette);
  }
}

const nearestSite = ({ from, to, progress }) => (progress < 0.5 ? from : to);

function robotColour(robot, { layer, palette }) {
  if (robot.slot < 0) return palette.muted;
  return palette.series[layer.zoneColours[layer.robotPatrols[robot.slot]] ?? robot.index % seriesCount];
}

// A lone robot needs no number.
function robotLabel(robot, moment) {
  if (robot.slot < 0) return "×";
  return moment.robots.length > 1 ? robot.index : null;
}

function paintTrail(ctx, scene, robot, colour) {
  const { view } = scene;
  const leftLevelAt = robot.trail.findIndex(site => !isOnLevel(scene, site));
  const trail = leftLevelAt < 0 ? robot.trail : robot.trail.slice(0, leftLevelAt);
  const radius = view.radius();
  const width = Math.max(2.5, 0.55 * radius);
  let [x1, y1] = view.between(robot.from, robot.to, robot.progress);
  trail.forEach((site, age) => {
    const x2 = view.x(site);
    const y2 = view.y(site);
    // The trail stops short of the sites, whose colours must stay visible.
    const inset = radius > 3 ? (radius + 3) / Math.hypot(x2 - x1, y2 - y1) : 0;
    const dx = inset * (x2 - x1);
    const dy = inset * (y2 - y1);
    ctx.globalAlpha = 0.75 * (1 - age / trailLength);
    if (inset < 0.5) strokeSegment(ctx, { x1: x1 + dx, y1: y1 + dy, x2: x2 - dx, y2: y2 - dy }, colour, width);
    [x1, y1] = [x2, y2];
  });
}

function incidentLabel(count) {
  if (count > 9) return "+";
  return count > 1 ? count : "!";
}

function paintIncident(ctx, x, y, count, size, palette) {
  ctx.beginPath();
  ctx.moveTo(x, y);
  ctx.lineTo(x - size, y - 1.8 * size);
  ctx.lineTo(x + size, y - 1.8 * size);
  ctx.closePath();
  fillWithHalo(ctx, palette.alarm, palette.card, 3);
  ctx.font = `bold ${1.1 * size}px ${palette.font}`;
  ctx.fillStyle = palette.card;
  if (size > 7) ctx.fillText(incidentLabel(count), x, y - 1.12 * size);
}

// A robot without a label gets two eyes.
function paintRobot(ctx, x, y, size, colour, label, palette) {
  ctx.beginPath();
  ctx.roundRect(x - size, y - size, 2 * size, 2 * size, 0.45 * size);
  fillWithHalo(ctx, colour, palette.card, 4);
  if (label == null) {
    for (const side of [-1, 1]) {
      paintCircle(ctx, x + 0.38 * side * size, y - 0.1 * size, 0.2 * size, { fill: palette.card });
    }
  } else if (size > 6) {
    ctx.font = `bold ${1.25 * size}px ${palette.font}`;
    ctx.fillStyle = palette.card;
    ctx.fillText(label, x, y + 1);
  }
}
