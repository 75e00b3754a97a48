// Which part of the map is in view, and where that puts each site on the canvas.
function mapViewport(map, stage, changed) {
  const [wide, tall] = [extent(map.x)[1], extent(map.y)[1]];
  const lengths = map.from.map((from, k) => Math.hypot(map.x[from] - map.x[map.to[k]], map.y[from] - map.y[map.to[k]]));
  // The usual distance between neighbours sets the size of everything drawn.
  const spacing = Math.min(quantile(lengths.filter(length => length > 0), 0.4) ?? 1, 0.8 / Math.sqrt(map.names.length));
  let [zoom, centreX, centreY, fitted] = [1, wide / 2, tall / 2, 1];

  const view = {
    width: 1,
    height: 1,
    aspect: tall / Math.max(wide, 1e-9),
    x: site => view.width / 2 + (map.x[site] - centreX) * fitted * zoom,
    y: site => view.height / 2 + (map.y[site] - centreY) * fitted * zoom,
    sees: (x, y) => x > -30 && y > -30 && x < view.width + 30 && y < view.height + 30,
    spacing: () => spacing * fitted * zoom,
    radius: () => clamp(0.2 * view.spacing(), Math.min(5, 1.5 * Math.sqrt(zoom)), 9),
    resize(width, height) {
      const margin = Math.min(44, width / 14);
      [view.width, view.height] = [width, height];
      fitted = Math.min((width - 2 * margin) / Math.max(wide, 1e-9), (height - 2 * margin) / Math.max(tall, 1e-9));
    },
    zoomBy(factor, x = view.width / 2, y = view.height / 2) {
      const next = clamp(zoom * factor, 1, 4096), shift = (1 / zoom - 1 / next) / fitted;
      place(next, centreX + (x - view.width / 2) * shift, centreY + (y - view.height / 2) * shift);
    },
    panBy: (x, y) => place(zoom, centreX - x / (fitted * zoom), centreY - y / (fitted * zoom)),
    centreOn: site => place(Math.max(zoom, 1.5, 60 / (spacing * fitted)), map.x[site], map.y[site]),
    fit: () => place(1, wide / 2, tall / 2),
    zoomed: () => zoom > 1,
  };

  function place(next, x, y) {
    [zoom, centreX, centreY] = [next, clamp(x, 0, wide), clamp(y, 0, tall)];
    stage.classList.toggle("zoomed", zoom > 1);
    changed();
  }

  followGestures(stage, view);
  return view;
}
