// What can be put on a chart. A point is { x, y, low, high, tip() }. Each call makes one path, so thousands of points stay quick.
const markShapes = {
  circle: (x, y, r) => `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`,
  square: (x, y, r) => `M${x - 0.9 * r} ${y - 0.9 * r}h${1.8 * r}v${1.8 * r}h${-1.8 * r}z`,
  diamond: (x, y, r) => `M${x} ${y - 1.3 * r}l${1.3 * r} ${1.3 * r}l${-1.3 * r} ${1.3 * r}l${-1.3 * r} ${-1.3 * r}z`,
  triangle: (x, y, r) => `M${x} ${y - 1.3 * r}l${1.2 * r} ${2.2 * r}h${-2.4 * r}z`,
};

// Series differ in shape as well as in colour.
const seriesStyle = index => ({ colour: `series${index % seriesCount}`, shape: Object.keys(markShapes)[index % 4] });

function chartMarks(area) {
  const elements = [], hoverable = [];
  const x = value => Math.round(10 * area.x(value)) / 10, y = value => Math.round(10 * area.y(value)) / 10;
  const add = (classes, parts) => elements.push(svg("path", { class: classes, d: parts.join("") }));
  return {
    elements,
    line(points, classes) {
      add(`line ${classes}`, points.filter(area.holds).map((point, k) => `${k ? "L" : "M"}${x(point.x)} ${y(point.y)}`));
    },
    dots(points, classes, shape = "circle", radius = points.length > 400 ? 1.2 : points.length > 80 ? 2.2 : 3.5) {
      const shown = points.filter(area.holds);
      add(`dots ${classes}`, shown.map(point => markShapes[shape](x(point.x), y(point.y), radius)));
      for (const point of shown) if (point.tip) hoverable.push(point);
    },
    whiskers(points, classes) {
      add(`whiskers ${classes}`, points.filter(point => point.low != null && area.holds(point)).map(point => `M${x(point.x)} ${y(point.low)}V${y(point.high)}`));
    },
    level(value, classes) {
      add(`line ${classes}`, [`M${area.left} ${y(value)}H${area.right}`]);
    },
    label(point, text) {
      elements.push(svg("text", { x: x(point.x) - 5, y: y(point.y) - 7, "text-anchor": "end" }, text));
    },
    tipAt(left, top) {
      let [nearest, least] = [null, 24];
      for (const point of hoverable) {
        const distance = Math.hypot(area.x(point.x) - left, area.y(point.y) - top);
        if (distance < least) [nearest, least] = [point, distance];
      }
      return nearest?.tip();
    },
  };
}

function plotSeries(marks, series) {
  series.forEach((points, k) => {
    marks.line(points, seriesStyle(k).colour);
    marks.dots(points, seriesStyle(k).colour, seriesStyle(k).shape);
  });
}
