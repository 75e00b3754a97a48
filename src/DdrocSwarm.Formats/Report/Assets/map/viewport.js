// Which part of the map is in view, and where that puts each site on the canvas.

// What lies within this many pixels of the canvas may still reach into it.
const viewMargin = 30;
const greatestZoom = 4096;

function mapViewport(map, stage, onChange) {
  const mapWidth = maximum(map.x);
  const mapHeight = maximum(map.y);
  const spacing = siteSpacing(map);
  let zoom = 1;
  let centreX = mapWidth / 2;
  let centreY = mapHeight / 2;
  // Pixels for a unit of the map while the whole of it is in view.
  let fitScale = 1;

  const view = {
    width: 1,
    height: 1,
    aspect: mapHeight / Math.max(mapWidth, 1e-9),
    x: site => view.width / 2 + (map.x[site] - centreX) * fitScale * zoom,
    y: site => view.height / 2 + (map.y[site] - centreY) * fitScale * zoom,
    between: (from, to, share) => [view.x, view.y].map(at => at(from) + share * (at(to) - at(from))),
    contains(x, y) {
      return x > -viewMargin && y > -viewMargin && x < view.width + viewMargin && y < view.height + viewMargin;
    },
    spacing: () => spacing * fitScale * zoom,
    radius: () => clamp(0.2 * view.spacing(), Math.min(5, 1.5 * Math.sqrt(zoom)), 9),
    resize(width, height) {
      const margin = map.background ? 12 : Math.min(44, width / 14);
      const scaleAcross = (width - 2 * margin) / Math.max(mapWidth, 1e-9);
      const scaleDown = (height - 2 * margin) / Math.max(mapHeight, 1e-9);
      view.width = width;
      view.height = height;
      fitScale = Math.min(scaleAcross, scaleDown);
    },
    // The point under (x, y) stays where it is.
    zoomBy(factor, x = view.width / 2, y = view.height / 2) {
      const next = clamp(zoom * factor, 1, greatestZoom);
      const shift = (1 / zoom - 1 / next) / fitScale;
      moveTo(next, centreX + (x - view.width / 2) * shift, centreY + (y - view.height / 2) * shift);
    },
    panBy: (x, y) => moveTo(zoom, centreX - x / (fitScale * zoom), centreY - y / (fitScale * zoom)),
    centreOn: site => moveTo(Math.max(zoom, 1.5, 60 / (spacing * fitScale)), map.x[site], map.y[site]),
    fit: () => moveTo(1, mapWidth / 2, mapHeight / 2),
    isZoomed: () => zoom > 1,
  };

  function moveTo(nextZoom, x, y) {
    zoom = nextZoom;
    centreX = clamp(x, 0, mapWidth);
    centreY = clamp(y, 0, mapHeight);
    stage.classList.toggle("zoomed", zoom > 1);
    onChange();
  }

  followGestures(stage, view);
  return view;
}

// The usual distance between neighbours, which sets the size of everything drawn.
function siteSpacing({ names, x, y, from, to }) {
  const lengths = from.map((site, line) => Math.hypot(x[site] - x[to[line]], y[site] - y[to[line]]));
  const usualLength = quantile(lengths.filter(length => length > 0), 0.4) ?? 1;
  return Math.min(usualLength, 0.8 / Math.sqrt(names.length));
}
