// What can be put on a chart. A point is { x, y, low, high, tooltip() }.
// Each call makes one path, so thousands of points stay quick.
const markerPaths = {
  circle: (x, y, r) => `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`,
  square: (x, y, r) => `M${x - 0.9 * r} ${y - 0.9 * r}h${1.8 * r}v${1.8 * r}h${-1.8 * r}z`,
  diamond: (x, y, r) => `M${x} ${y - 1.3 * r}l${1.3 * r} ${1.3 * r}l${-1.3 * r} ${1.3 * r}l${-1.3 * r} ${-1.3 * r}z`,
  triangle: (x, y, r) => `M${x} ${y - 1.3 * r}l${1.2 * r} ${2.2 * r}h${-2.4 * r}z`,
};

// How near the pointer must come to a point for its tooltip, in pixels.
const hoverDistance = 24;

// About the size of a short label, in pixels.
const labelWidth = 30;
const labelHeight = 13;

// Series differ in shape as well as in colour.
function seriesStyle(index) {
  const shapes = Object.keys(markerPaths);
  return { colour: `series${index % seriesCount}`, shape: shapes[index % shapes.length] };
}

const seriesLegend = names => names.map((name, k) => [seriesStyle(k).colour, seriesStyle(k).shape, name]);

// Crowded markers shrink, so that they do not merge.
function markerRadius(count) {
  if (count > 400) return 1.2;
  return count > 80 ? 2.2 : 3.5;
}

function chartMarks(area) {
  const elements = [];
  const hoverable = [];
  const labelPlaces = [];
  const x = value => Math.round(10 * area.x(value)) / 10;
  const y = value => Math.round(10 * area.y(value)) / 10;
  const addPath = (classes, parts) => elements.push(svg("path", { class: classes, d: parts.join("") }));
  return {
    elements,
    line(points, classes) {
      const shown = points.filter(area.contains);
      addPath(`line ${classes}`, shown.map((point, k) => `${k ? "L" : "M"}${x(point.x)} ${y(point.y)}`));
    },
    dots(points, classes, shape = "circle", radius = markerRadius(points.length)) {
      const shown = points.filter(area.contains);
      addPath(`dots ${classes}`, shown.map(point => markerPaths[shape](x(point.x), y(point.y), radius)));
      for (const point of shown) {
        if (point.tooltip) hoverable.push(point);
      }
    },
    errorBars(points, classes) {
      const shown = points.filter(point => point.low != null && area.contains(point));
      addPath(`whiskers ${classes}`, shown.map(point => `M${x(point.x)} ${y(point.low)}V${y(point.high)}`));
    },
    horizontalLine(value, classes) {
      addPath(`line ${classes}`, [`M${area.left} ${y(value)}H${area.right}`]);
    },
    verticalLine(value, classes) {
      addPath(`line ${classes}`, [`M${x(value)} ${area.top}V${area.bottom}`]);
    },
    // Points that have tooltips but no markers.
    hoverOnly(points) {
      hoverable.push(...points);
    },
    // A label stands to the left of its point, unless the axis is there, and above any earlier label in its way.
    label(point, text) {
      const place = { x: x(point.x), y: y(point.y) - 7 };
      const isInTheWay = other => Math.abs(other.x - place.x) < labelWidth && Math.abs(other.y - place.y) < labelHeight;
      while (labelPlaces.some(isInTheWay)) place.y -= labelHeight;
      labelPlaces.push(place);
      const isAtAxis = place.x - area.left < labelWidth;
      const side = isAtAxis ? { x: place.x + 7 } : { x: place.x - 5, "text-anchor": "end" };
      elements.push(svg("text", { ...side, y: place.y }, text));
    },
    tooltipAt(left, top) {
      const distance = point => Math.hypot(area.x(point.x) - left, area.y(point.y) - top);
      return nearestWithin(hoverable, distance, hoverDistance)?.tooltip();
    },
  };
}

function plotSeries(marks, series) {
  series.forEach((points, k) => {
    const { colour, shape } = seriesStyle(k);
    marks.line(points, colour);
    marks.dots(points, colour, shape);
  });
}
