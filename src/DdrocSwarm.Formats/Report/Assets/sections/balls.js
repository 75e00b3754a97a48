// The paper's table: every design judged in every design's ball.
const designTableLead = "Each column is a design, and each row a way to judge it.";
const socExplanation = "The SOC design is planned for the expected shares of incidents alone.";

function ballsSection({ sweep, map }, names, unit) {
  const designColumn = (name, design) => ({
    head: name,
    cell({ designs }) {
      const isBest = designs[design] <= minimum(designs) * (1 + 1e-9);
      return el("span", { class: isBest ? "best" : null }, numberCell(designs[design]));
    },
  });
  const cells = table(sweep.points, [
    { head: "judged by", alignLeft: true, cell: point => ballName(sweep.axis, point) },
    ...names.map(designColumn),
  ]);
  return section("curves", "Every design in every ball", `${designTableLead} ${socExplanation}`,
    panel(unit.label("Mean delay"), cells, "The best of each row is marked."),
    columns(
      panel("The price of the wrong design", regretChart(sweep, names, unit)),
      panel("How each design spreads the delay", delayProfilesChart(map, names, unit))));
}

function ballName(axis, { value, radius }) {
  if (axis === "radius") return `radius ${formatNumber(value)}`;
  return radius === 0 ? "all sites" : `worst ${formatNumber(value)}`;
}

function regretChart({ axis, points }, names, unit) {
  const widestFirst = argsortDescending(points.map(point => point.radius)).map(row => points[row]);
  const series = names.map((name, design) => widestFirst.map((point, x) => ({
    x,
    y: 100 * (point.designs[design] / minimum(point.designs) - 1),
    tooltip: () => ({ title: `design: ${name}`, rows: [[ballName(axis, point), unit.time(point.designs[design])]] }),
  })));
  const label = axis === "radius" ? "judged at radius" : "judged by the worst (sites)";
  // Without a floor, the solver's rounding would fill the chart.
  const values = [0.01, ...series.flat().map(point => point.y)];
  return chart({
    x: { label, categories: widestFirst.map(point => formatNumber(point.value)) },
    y: { label: "delay above the best design's (%)", values, zero: true },
    legend: seriesLegend(names),
    plot: marks => plotSeries(marks, series),
  });
}

function delayProfilesChart(map, names, unit) {
  const profiles = map.layers.map(({ delays }, design) => {
    const points = rankGuardedSites(delays, map).map((site, rank) => ({
      x: rank + 1,
      y: delays[site],
      tooltip: () => ({ title: map.names[site], rows: [[`design: ${names[design]}`, unit.time(delays[site])]] }),
    }));
    return downsample(points, 300);
  });
  const guardedSites = map.names.length - map.waypoints.length;
  return chart({
    x: { label: "sites, ranked by delay", values: [1, guardedSites], integers: true, tight: true },
    y: { label: unit.label("mean delay"), values: profiles.flat().map(point => point.y) },
    legend: seriesLegend(names.slice(0, profiles.length)),
    plot(marks) {
      profiles.forEach((profile, k) => {
        const { colour, shape } = seriesStyle(k);
        marks.line(profile, colour);
        marks.dots(downsample(profile, 12), colour, shape, 3);
      });
    },
  });
}
