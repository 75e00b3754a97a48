// A chart: two axes (see scale.js), marks that plot(marks) adds (see marks.js), and a key of [class, shape, text] entries.
function chart({ x, y, height = 270, key = [], plot }) {
  const frame = el("div", { class: "chart" });
  let tipAt = () => null;
  drawLater(frame, () => {
    const area = plotArea(x, y, frame.clientWidth, height), marks = chartMarks(area);
    plot(marks);
    tipAt = marks.tipAt;
    const picture = { viewBox: `0 0 ${area.width} ${height}`, role: "img", "aria-label": `${y.label ?? "each row"} against ${x.label}` };
    frame.replaceChildren(svg("svg", picture, axes(area, x, y), marks.elements));
  });
  tipsOn(frame, (left, top) => tipAt(left, top));
  return [frame, key.length > 0 && chartKey(key)];
}

function plotArea(x, y, width, height) {
  const across = scaleOf(x, Math.max(3, width / 110)), up = scaleOf(y, 5);
  const longest = extent(up.ticks.map(tick => up.text(tick).length))[1];
  const left = 12 + 7 * longest, right = width - 20, top = y.label ? 28 : 8, bottom = height - 42;
  return {
    width, height, left, right, top, bottom, across, up,
    x: value => left + clamp(across.share(value), 0, 1) * (right - left),
    y: value => bottom - clamp(up.share(value), 0, 1) * (bottom - top),
    holds: point => point.y != null && up.share(point.y) >= -1e-9 && up.share(point.y) <= 1 + 1e-9,
  };
}

function axes(area, x, y) {
  const { left, right, top, bottom } = area;
  return svg("g", { class: "axes" },
    area.up.ticks.map(tick => [
      svg("path", { class: "grid", d: `M${left} ${area.y(tick)}H${right}` }),
      svg("text", { x: left - 8, y: area.y(tick) + 4, "text-anchor": "end" }, area.up.text(tick)),
    ]),
    area.across.ticks.map(tick => [
      svg("path", { d: `M${area.x(tick)} ${bottom}v4` }),
      svg("text", { x: area.x(tick), y: bottom + 18, "text-anchor": "middle" }, area.across.text(tick)),
    ]),
    svg("path", { d: `M${left} ${bottom}H${right}` }),
    svg("text", { class: "title", x: (left + right) / 2, y: bottom + 37, "text-anchor": "middle" }, x.label),
    y.label && svg("text", { class: "title", x: 0, y: top - 15 }, y.label));
}

function chartKey(entries) {
  const sample = shape => (shape in markShapes
    ? svg("path", { class: "dots", d: markShapes[shape](10, 7, 4) })
    : svg("path", { class: `line ${shape}`, d: "M0 7H20" }));
  return el("ul", { class: "key" }, entries.filter(Boolean).map(([colour, shape, text]) =>
    el("li", {}, svg("svg", { class: colour, viewBox: "0 0 20 14", "aria-hidden": true }, sample(shape)), text)));
}
