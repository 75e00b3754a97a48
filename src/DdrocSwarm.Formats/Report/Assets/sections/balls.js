// The paper's table: every design judged in every design's ball.
function ballsSection({ sweep: { axis, points }, map }, names, unit) {
  const rowName = point => (axis === "radius" ? `radius ${figure(point.value)}` : point.radius === 0 ? "all sites" : `worst ${figure(point.value)}`);
  const best = point => extent(point.designs)[0];
  const cells = table(points, [
    { head: "judged by", text: true, cell: rowName },
    ...names.map((name, design) => ({
      head: name, cell: point => el("span", { class: point.designs[design] <= best(point) * (1 + 1e-9) ? "best" : null }, exact(point.designs[design])),
    })),
  ]);
  const order = byFalling(points.map(point => point.radius)), key = names.map((name, k) => [seriesStyle(k).colour, seriesStyle(k).shape, name]);
  const series = names.map((name, design) => order.map((row, x) => ({
    x, y: 100 * (points[row].designs[design] / best(points[row]) - 1),
    tip: () => ({ title: `design: ${name}`, rows: [[rowName(points[row]), unit.time(points[row].designs[design])]] }),
  })));
  const regret = chart({
    x: { label: axis === "radius" ? "judged at radius" : "judged by the worst (sites)", categories: order.map(row => figure(points[row].value)) },
    y: { label: "delay above the best design's (%)", values: [0.01, ...series.flat().map(point => point.y)], zero: true },
    key,
    plot: marks => plotSeries(marks, series),
  });
  const profiles = map.layers.map((layer, design) => thinned(byFalling(layer.delays).map((site, rank) => ({
    x: rank + 1, y: layer.delays[site], tip: () => ({ title: map.names[site], rows: [[`design: ${names[design]}`, unit.time(layer.delays[site])]] }),
  })), 300));
  const spread = chart({
    x: { label: "sites, ranked by delay", values: [1, map.names.length], integers: true, tight: true },
    y: { label: unit.label("mean delay"), values: profiles.flat().map(point => point.y) },
    key: key.slice(0, profiles.length),
    plot: marks => profiles.forEach((profile, k) => {
      marks.line(profile, seriesStyle(k).colour);
      marks.dots(thinned(profile, 12), seriesStyle(k).colour, seriesStyle(k).shape, 3);
    }),
  });
  const lead = "Each column is a design, and each row a way to judge it. The SOC design is planned for the expected shares of incidents alone.";
  return section("curves", "Every design in every ball", lead,
    panel(unit.label("Mean delay"), cells, "The best of each row is marked."),
    columns(panel("The price of the wrong design", regret), panel("How each design spreads the delay", spread)));
}
