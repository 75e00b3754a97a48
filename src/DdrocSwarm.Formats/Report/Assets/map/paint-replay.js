// Paints one moment of the replay over the map: the robots with their trails, waiting incidents, and those just found.
function paintReplay(pen, { layer, view, palette }, moment) {
  const radius = view.radius(), size = clamp(radius + 2, moment.robots.length > 20 ? 5 : 8, 11);
  const at = ({ from, to, share }) => [view.x(from) + share * (view.x(to) - view.x(from)), view.y(from) + share * (view.y(to) - view.y(from))];
  const colourOf = robot => (robot.duty < 0 ? palette.muted : palette.series[layer.zoneColours[robot.duty] ?? robot.index % seriesCount]);
  Object.assign(pen, { lineCap: "round", lineJoin: "round", textAlign: "center", textBaseline: "middle" });

  for (const robot of moment.robots) {
    let [x1, y1] = at(robot);
    robot.trail.forEach((site, age) => {
      const x2 = view.x(site), y2 = view.y(site);
      pen.globalAlpha = 0.75 * (1 - age / trailLength);
      // The trail stops short of the sites, whose colours must stay visible.
      const inset = radius > 3 ? (radius + 3) / Math.hypot(x2 - x1, y2 - y1) : 0, dx = inset * (x2 - x1), dy = inset * (y2 - y1);
      if (inset < 0.5) segment(pen, { x1: x1 + dx, y1: y1 + dy, x2: x2 - dx, y2: y2 - dy }, colourOf(robot), Math.max(2.5, 0.55 * radius));
      [x1, y1] = [x2, y2];
    });
  }
  for (const { site, age } of moment.justFound) {
    pen.globalAlpha = 1 - age;
    disc(pen, view.x(site), view.y(site), size + 4 + 18 * age, null, palette.good, 3);
  }
  pen.globalAlpha = 1;
  for (const [site, count] of moment.waiting) paintIncident(pen, view.x(site), view.y(site) - 0.6 * radius, count, clamp(radius + 1, 6, 9), palette);
  for (const robot of moment.robots) {
    const name = robot.duty < 0 ? "×" : moment.robots.length > 1 ? robot.index : null;
    paintRobot(pen, ...at(robot), size, colourOf(robot), name, palette);
  }
}

function paintIncident(pen, x, y, count, size, palette) {
  pen.beginPath();
  pen.moveTo(x, y);
  pen.lineTo(x - size, y - 1.8 * size);
  pen.lineTo(x + size, y - 1.8 * size);
  pen.closePath();
  Object.assign(pen, { strokeStyle: palette.card, lineWidth: 3, fillStyle: palette.alarm, font: `bold ${1.1 * size}px ${palette.font}` });
  pen.stroke();
  pen.fill();
  pen.fillStyle = palette.card;
  if (size > 7) pen.fillText(count > 9 ? "+" : count > 1 ? count : "!", x, y - 1.12 * size);
}

function paintRobot(pen, x, y, size, colour, name, palette) {
  pen.beginPath();
  pen.roundRect(x - size, y - size, 2 * size, 2 * size, 0.45 * size);
  Object.assign(pen, { strokeStyle: palette.card, lineWidth: 4, fillStyle: colour, font: `bold ${1.25 * size}px ${palette.font}` });
  pen.stroke();
  pen.fill();
  pen.fillStyle = palette.card;
  if (name == null) for (const side of [-1, 1]) disc(pen, x + 0.38 * side * size, y - 0.1 * size, 0.2 * size, palette.card);
  else if (size > 6) pen.fillText(name, x, y + 1);
}
