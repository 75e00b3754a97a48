// A sweep: its curves, its designs as a table, and each of them on the map.
function sweepSections(data, unit) {
  const { sweep } = data, names = sweep.points.map((_, index) => designName(sweep, index));
  const curves = { robots: fleetSection, randomness: randomnessSection }[sweep.axis] ?? ballsSection;
  return [curves(data, names, unit), designsSection(sweep, names, unit), mapSection(data, unit, { label: "Design", names }).element];
}

function designName({ axis, points }, index) {
  const { value, designs } = points[index];
  if (designs && index === points.length - 1) return "SOC";
  return axis === "robots" ? counted(value, "robot") : `${axis} ${figure(value)}`;
}

function designsSection({ axis, points, targetDelay }, names, unit) {
  const statuses = { optimal: "certified", local: "no certificate", stopped: "stopped early", evaluated: "given" };
  const some = field => points.some(point => point[field] != null), longest = extent(points.map(point => point.worstCase))[1];
  const rows = table(points, [
    { head: "design", text: true, cell: (_, index) => names[index] },
    { head: unit.label("worst-case delay"), text: true,
      cell: point => bar(point.worstCase, longest, value => (point.delayError > 0 ? "≈ " : "") + padded(value)) },
    targetDelay != null && { head: "target", cell: point => (point.worstCase <= targetDelay ? el("span", { class: "good" }, "✓ met") : "missed") },
    axis === "randomness" && some("intruder") && { head: "intruder caught", text: true, cell: point => bar(point.intruder?.chance, 1, percent) },
    { head: unit.label("nominal delay"), cell: point => exact(point.nominalDelay) },
    some("lowerBound") && { head: unit.label("lower bound"), cell: point => exact(point.lowerBound) },
    some("team") && { head: "team", cell: point => point.team ?? "–" },
    { head: "status", cell: point => statuses[point.status] },
  ]);
  const lead = some("lowerBound") && "A lower bound holds for reversible patrols with the design's visit shares.";
  return section("designs", "The designs", lead, el("figure", {}, rows), notesPanel(points.flatMap(point => point.notes)));
}

const designTip = (point, name, unit) => () => ({
  title: name,
  rows: [["worst case", unit.time(point.worstCase)], ["nominal", unit.time(point.nominalDelay)],
    point.intruder && ["intruder caught", percent(point.intruder.chance)]],
});

// The worst-case and nominal delays against the setting that was varied.
function delayCurves({ points, targetDelay }, names, unit, x, log) {
  const series = ["worstCase", "nominalDelay"].map(field =>
    points.map((point, k) => ({ x: point.value, y: point[field], tip: designTip(point, names[k], unit) })).sort((a, b) => a.x - b.x));
  const values = [targetDelay, ...series.flat().map(point => point.y)];
  return chart({
    x: { ...x, values: points.map(point => point.value) },
    y: { label: unit.label("mean delay"), values, log: log && !values.includes(0), zero: true },
    height: 300,
    key: [["series0", "circle", "worst case"], ["series1", "square", "nominal"], targetDelay != null && ["ink", "dashed", "target"]],
    plot(marks) {
      if (targetDelay != null) marks.level(targetDelay, "ink thin dashed");
      plotSeries(marks, series);
    },
  });
}

function fleetSection({ sweep }, names, unit) {
  const x = { label: "robots", log: true, ticks: sweep.points.map(point => point.value) };
  return section("curves", "Delay against fleet size", "Each fleet has a design of its own.", el("figure", {}, delayCurves(sweep, names, unit, x, true)));
}

function randomnessSection({ sweep }, names, unit) {
  const watched = sweep.points
    .map((point, k) => ({ x: point.worstCase, y: 100 * point.intruder?.chance, value: point.value, tip: designTip(point, names[k], unit) }))
    .filter(point => Number.isFinite(point.y)).sort((a, b) => a.value - b.value);
  const attack = sweep.points.find(point => point.intruder)?.intruder.attack;
  const tradeOff = watched.length > 0 && panel("Delay against the chance of a catch", chart({
    x: { label: unit.label("worst-case delay"), values: watched.map(point => point.x) },
    y: { label: "watching intruder caught (%)", values: watched.map(point => point.y), zero: true },
    height: 300,
    plot(marks) {
      plotSeries(marks, [watched]);
      for (const point of watched) marks.label(point, figure(point.value));
    },
  }), `Each point is labelled with its randomness. The intruder needs ${unit.time(attack)}. Up and to the left is better.`);
  return section("curves", "What randomness buys", "Randomness tends to lengthen delays, but it makes the robots harder to predict for an intruder who watches.",
    columns(tradeOff, panel("Delay against randomness", delayCurves(sweep, names, unit, { label: "randomness (0 to 1)" }, false))));
}
