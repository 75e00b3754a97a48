// A sweep: its curves, its designs as a table, and each of them on the map.
const statusNames = { optimal: "certified", local: "no certificate", stopped: "stopped early", evaluated: "given" };

function sweepSections(data, unit) {
  const { sweep } = data;
  const names = sweep.points.map((_, index) => designName(sweep, index));
  const sectionsByAxis = { robots: fleetSection, randomness: randomnessSection, catch: frontierSection };
  const curvesSection = sectionsByAxis[sweep.axis] ?? ballsSection;
  return [
    curvesSection(data, names, unit),
    designsSection(sweep, names, unit),
    mapSection(data, unit, { label: "Design", names }).element,
  ];
}

function designName({ axis, points }, index) {
  const { value, designs, max } = points[index];
  if (max) return "catch max";
  if (designs && index === points.length - 1) return "SOC";
  return axis === "robots" ? formatCount(value, "robot") : `${axis} ${formatNumber(value)}`;
}

// A design's proved chance if it states one, and otherwise its estimate.
const designChance = point => point.chance ?? point.intruder?.chance;

const designChanceFormat = point => chanceFormat({ proved: point.chance != null });

function designsSection({ axis, points, targetDelay }, names, unit) {
  const someHave = field => points.some(point => point[field] != null);
  const longest = maximum(points.map(point => point.worstCase));
  const delayCell = ({ worstCase, delayError }) =>
    barCell(worstCase, longest, value => (delayError > 0 ? "≈ " : "") + formatPadded(value));
  const hasTarget = targetDelay != null || someHave("reached");
  const targetCell = point => {
    if (targetDelay == null && point.reached == null) return "–";
    const isMet = point.worstCase <= (targetDelay ?? Infinity) && point.reached !== false;
    return isMet ? el("span", { class: "good" }, "✓ met") : "missed";
  };
  const hasChance = someHave("chance") || (axis === "randomness" && someHave("intruder"));
  const chanceCell = point => barCell(designChance(point), 1, designChanceFormat(point));
  const rows = table(points, [
    { head: "design", alignLeft: true, cell: (_, index) => names[index] },
    { head: unit.label("worst-case delay"), alignLeft: true, cell: delayCell },
    hasTarget && { head: "target", cell: targetCell },
    hasChance && { head: "intruder met", alignLeft: true, cell: chanceCell },
    { head: unit.label("nominal delay"), cell: point => numberCell(point.nominalDelay) },
    someHave("lowerBound") && { head: unit.label("lower bound"), cell: point => numberCell(point.lowerBound) },
    someHave("team") && { head: "team", cell: point => point.team ?? "–" },
    { head: "status", cell: point => statusNames[point.status] },
  ]);
  const lead = someHave("lowerBound") && "A lower bound holds for reversible patrols with the design's visit shares.";
  const notes = notesPanel(points.flatMap(point => point.notes));
  return section("designs", "The designs", lead, el("figure", {}, rows), notes);
}

function designTooltip(point, name, unit) {
  return {
    title: name,
    rows: [
      ["worst case", unit.time(point.worstCase)],
      ["nominal", unit.time(point.nominalDelay)],
      designChance(point) != null && ["intruder met", designChanceFormat(point)(designChance(point))],
    ],
  };
}

// The designs in order of the setting that was varied, each placed by position(point) → { x, y }.
function designPoints(points, names, unit, position) {
  const placed = points.map((point, k) => ({
    ...position(point),
    value: point.value,
    tooltip: () => designTooltip(point, names[k], unit),
  }));
  return placed.sort((a, b) => a.value - b.value);
}

// The worst-case and nominal delays against the setting that was varied.
function delayCurves({ points, targetDelay }, names, unit, xAxis) {
  const curveOf = field => designPoints(points, names, unit, point => ({ x: point.value, y: point[field] }));
  const series = [curveOf("worstCase"), curveOf("nominalDelay")];
  const values = [targetDelay, ...series.flat().map(point => point.y)];
  return chart({
    x: { ...xAxis, values: points.map(point => point.value) },
    y: { label: unit.label("mean delay"), values, log: xAxis.log && !values.includes(0), zero: true },
    height: 300,
    legend: [...seriesLegend(["worst case", "nominal"]), targetDelay != null && ["ink", "dashed", "target"]],
    plot(marks) {
      if (targetDelay != null) marks.horizontalLine(targetDelay, "ink thin dashed");
      plotSeries(marks, series);
    },
  });
}

function fleetSection({ sweep, map }, names, unit) {
  const xAxis = { label: "robots", log: true, ticks: sweep.points.map(point => point.value) };
  const delays = delayCurves(sweep, names, unit, xAxis);
  const lead = "Each fleet has a design of its own.";
  if (sweep.points[0].chance == null) {
    return section("curves", "Delay against fleet size", lead, el("figure", {}, delays));
  }
  const chances = fleetChanceChart(sweep, names, unit, xAxis);
  const intruder = `The intruder ${describeWatcher(map.layers[0].watcher, unit)}.`;
  return section("curves", "Chance and delay against fleet size", `${lead} ${intruder}`,
    columns(panel("The chance of meeting him", chances), panel("The delay", delays)));
}

function fleetChanceChart({ points, targetChance }, names, unit, xAxis) {
  const chances = designPoints(points, names, unit, point => ({ x: point.value, y: 100 * point.chance }));
  const values = [100 * targetChance, ...chances.map(point => point.y)];
  return chart({
    x: { ...xAxis, values: points.map(point => point.value) },
    y: { label: "intruder met, proved (%)", values, zero: true },
    height: 300,
    legend: [...seriesLegend(["proved chance"]), targetChance != null && ["ink", "dashed", "target"]],
    plot(marks) {
      if (targetChance != null) marks.horizontalLine(100 * targetChance, "ink thin dashed");
      plotSeries(marks, [chances]);
    },
  });
}

function randomnessSection(data, names, unit) {
  const { sweep } = data;
  const lead = "Randomness tends to lengthen delays, "
    + "but it makes the robots harder to predict for an intruder who watches.";
  const curves = panel("Delay against randomness", delayCurves(sweep, names, unit, { label: "randomness (0 to 1)" }));
  return section("curves", "What randomness buys", lead, columns(randomnessTradeOffPanel(data, names, unit), curves));
}

function randomnessTradeOffPanel({ sweep: { points }, map }, names, unit) {
  const position = point => ({ x: point.worstCase, y: 100 * designChance(point) });
  const watched = designPoints(points, names, unit, position).filter(point => Number.isFinite(point.y));
  if (watched.length === 0) return null;
  const picture = chart({
    x: { label: unit.label("worst-case delay"), values: watched.map(point => point.x) },
    y: { label: "watching intruder met (%)", values: watched.map(point => point.y), zero: true },
    height: 300,
    plot(marks) {
      plotSeries(marks, [watched]);
      for (const point of watched) marks.label(point, formatNumber(point.value));
    },
  });
  const watcher = map.layers.find(layer => layer.watcher)?.watcher;
  const caption = [
    "Each point is labelled with its randomness. Up and to the left is better.",
    watcher && ` The intruder ${describeWatcher(watcher, unit)}.`,
  ];
  return panel("Delay against the chance of meeting him", picture, caption);
}
