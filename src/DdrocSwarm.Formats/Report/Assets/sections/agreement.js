// Theory against measurement, for each adversary and each site.
function agreementSection(data, unit) {
  const { result, plan } = data, adversaries = result.adversaries;
  const lead = "Intervals are 95% and come from independent replications, so about one in twenty misses its theory by chance. "
    + "The verdict is stricter about false alarms: a true plan fails at most one run in 1,000."
    + (result.phases.length > 0 ? " These figures are from before the first breakdown." : "");
  const rows = table(adversaries, [
    { head: "adversary", text: true, cell: row => [row.name, !row.inBall && el("span", { class: "tag" }, "outside the guarantee")] },
    { head: unit.label("theory"), cell: row => theoryCell(row) },
    { head: unit.label("measured"), cell: row => exact(row.mean) },
    { head: "verdict", cell: row => verdict(row.mean == null ? null : row.agrees) },
    { head: unit.label("95% interval"), cell: interval },
    { head: "incidents", cell: row => exact(row.incidents, whole) },
  ]);
  const outside = adversaries.some(row => !row.inBall)
    && `An adversary outside the guarantee puts more on some site than the plan allows for, so it may exceed the worst case of ${unit.time(plan.worstCase)}.`;
  return section("agreement", "Theory against measurement", lead,
    el("figure", { id: "adversaries" }, rows, outside && el("figcaption", {}, outside)),
    columns(adversaryErrors(adversaries, unit), siteDelays(data, unit)));
}

const theoryCell = row => (row.theory == null && row.atMost != null ? ["at most ", exact(row.atMost)] : exact(row.theory));

function adversaryErrors(adversaries, unit) {
  const tested = adversaries.filter(row => row.theory > 0 && row.mean != null);
  if (tested.length === 0) return null;
  const points = tested.map((row, x) => {
    const off = value => (value == null ? null : 100 * (value / row.theory - 1));
    const tip = () => ({ title: row.name, rows: [["theory", unit.time(row.theory)], ["measured", measuredText(row, unit.time)]] });
    return { x, y: off(row.mean), low: off(row.low), high: off(row.high), agrees: row.agrees, tip };
  });
  const reach = extent(points.flatMap(point => [point.y, point.low, point.high].map(Math.abs)))[1] || 1, room = Math.floor(48 / tested.length);
  return panel("Each adversary", chart({
    x: { label: "adversary", every: true, categories: tested.map(row => (row.name.length > room ? `${row.name.slice(0, room - 1)}…` : row.name)) },
    y: { label: "measured less theory (% of theory)", values: [-reach, reach] },
    key: measurementKey(points),
    plot(marks) {
      marks.level(0, "ink");
      plotMeasurements(marks, points, points);
    },
  }));
}

function siteDelays({ map, measured }, unit) {
  if (!measured) return null;
  const layer = map.layers[0], order = byFalling(layer.delays), mostWhiskers = 200;
  const points = order.map((site, rank) => ({
    x: rank + 1, y: measured.mean[site], low: measured.low[site], high: measured.high[site], agrees: measured.agrees[site] !== 0,
    tip: () => siteTip(site, { map, layer }, measured, unit),
  }));
  // A site with two incidents has a huge interval, which must not flatten the rest.
  const ends = [quantile(measured.low, 0.1), quantile(measured.high, 0.9)].filter(end => end > 0);
  const unmeasured = points.filter(point => point.y == null).length;
  const caption = (order.length > mostWhiskers ? `Intervals are drawn for ${mostWhiskers} evenly spaced sites. ` : "")
    + (unmeasured > 0 ? `${counted(unmeasured, "site")} had too few incidents to measure.` : "");
  return panel("Each site", chart({
    x: { label: "sites, ranked by delay", values: [0.5, order.length + 0.5], integers: true, tight: true },
    y: { label: unit.label("mean delay"), values: [...extent(layer.delays), ...extent(measured.mean), ...ends] },
    key: measurementKey(points),
    plot(marks) {
      plotMeasurements(marks, points, thinned(points, mostWhiskers));
      marks.line(thinned(order.map((site, rank) => ({ x: rank + 1, y: layer.delays[site] })), 1000), "ink thin");
    },
  }), caption);
}

function plotMeasurements(marks, points, withWhiskers) {
  const wrong = points.filter(point => !point.agrees);
  marks.whiskers(withWhiskers, "series0");
  marks.dots(points.filter(point => point.agrees), "series0");
  marks.dots(wrong, "alarm", "diamond", wrong.length > 80 ? 2 : 4);
}

const measurementKey = points => [
  ["ink", "thin", "theory"], ["series0", "circle", "measured, with 95% interval"], points.some(point => !point.agrees) && ["alarm", "diamond", "disagrees"],
];
