// A chart has two axes (see scale.js), the marks that plot(marks) adds (see marks.js), and a legend.
// A legend entry is [colour class, marker or line style, text]; one that is false is left out.
function chart({ x, y, height = 270, legend = [], plot }) {
  const frame = el("div", { class: "chart" });
  let tooltipAt = () => null;
  registerDrawing(frame, () => {
    const area = plotArea(x, y, frame.clientWidth, height);
    const marks = chartMarks(area);
    plot(marks);
    tooltipAt = marks.tooltipAt;
    const attributes = {
      viewBox: `0 0 ${area.width} ${height}`,
      role: "img",
      "aria-label": `${y.label ?? "each row"} against ${x.label}`,
    };
    frame.replaceChildren(svg("svg", attributes, chartAxes(area, x, y), marks.elements));
  });
  attachTooltips(frame, (left, top) => tooltipAt(left, top));
  return [frame, legend.length > 0 && chartLegend(legend)];
}

// The rectangle inside the axes, and the pixels of a value in it.
function plotArea(x, y, width, height) {
  const pixelsPerTick = 110;
  const letterWidth = 7;
  const xScale = axisScale(x, Math.max(3, width / pixelsPerTick));
  const yScale = axisScale(y, 5);
  const longestLabel = maximum(yScale.ticks.map(tick => yScale.text(tick).length));
  const left = 12 + letterWidth * longestLabel;
  const right = width - 20;
  const top = y.label ? 28 : 8;
  const bottom = height - 42;
  return {
    width, height, left, right, top, bottom, xScale, yScale,
    x: value => left + clamp(xScale.fraction(value), 0, 1) * (right - left),
    y: value => bottom - clamp(yScale.fraction(value), 0, 1) * (bottom - top),
    contains: point => point.y != null && Math.abs(yScale.fraction(point.y) - 0.5) <= 0.5 + 1e-9,
  };
}

function chartAxes(area, x, y) {
  const { left, right, top, bottom, xScale, yScale } = area;
  const yTicks = yScale.ticks.map(tick => [
    svg("path", { class: "grid", d: `M${left} ${area.y(tick)}H${right}` }),
    svg("text", { x: left - 8, y: area.y(tick) + 4, "text-anchor": "end" }, yScale.text(tick)),
  ]);
  const xTicks = xScale.ticks.map(tick => [
    svg("path", { d: `M${area.x(tick)} ${bottom}v4` }),
    svg("text", { x: area.x(tick), y: bottom + 18, "text-anchor": "middle" }, xScale.text(tick)),
  ]);
  return svg("g", { class: "axes" },
    yTicks,
    xTicks,
    svg("path", { d: `M${left} ${bottom}H${right}` }),
    svg("text", { class: "title", x: (left + right) / 2, y: bottom + 37, "text-anchor": "middle" }, x.label),
    y.label && svg("text", { class: "title", x: 0, y: top - 15 }, y.label));
}

function chartLegend(entries) {
  const items = entries.filter(Boolean).map(([colour, style, text]) => {
    const sample = style in markerPaths
      ? svg("path", { class: "dots", d: markerPaths[style](10, 7, 4) })
      : svg("path", { class: `line ${style}`, d: "M0 7H20" });
    return el("li", {}, svg("svg", { class: colour, viewBox: "0 0 20 14", "aria-hidden": true }, sample), text);
  });
  return el("ul", { class: "key" }, items);
}

// The axis of sites or other things that are numbered from 1.
const rankAxis = (label, count) => ({ label, values: [0.5, count + 0.5], integers: true, tight: true });
