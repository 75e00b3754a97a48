// Theory against measurement, for each adversary and each site.
const measuredLegendEntry = ["series0", "circle", "measured, with 95% interval"];

function agreementSection(data, unit) {
  const { result, plan } = data;
  const { adversaries } = result;
  const lead = "Intervals are 95% and come from independent replications, so about one in twenty misses its theory by "
    + "chance. The verdict is stricter about false alarms: a true plan fails at most one run in 1,000."
    + (result.phases.length > 0 ? " These figures are from before the first breakdown." : "");
  const nameCell = row => [row.name, !row.inBall && el("span", { class: "tag" }, "outside the guarantee")];
  const rows = table(adversaries, [
    { head: "adversary", alignLeft: true, cell: nameCell },
    { head: unit.label("theory"), cell: theoryCell },
    { head: unit.label("measured"), cell: row => numberCell(row.mean) },
    { head: "verdict", cell: row => verdictCell(row.mean == null ? null : row.agrees) },
    { head: unit.label("95% interval"), cell: intervalCell },
    { head: "incidents", cell: row => numberCell(row.incidents, formatInteger) },
  ]);
  const outside = "An adversary outside the guarantee puts more on some site than the plan allows for, "
    + `so it may exceed the worst case of ${unit.time(plan.worstCase)}.`;
  return section("agreement", "Theory against measurement", lead,
    el("figure", { id: "adversaries" }, rows, adversaries.some(row => !row.inBall) && figcaption(outside)),
    columns(adversaryErrorsPanel(adversaries, unit), siteDelaysPanel(data, unit)));
}

function theoryCell({ theory, atMost }) {
  return theory == null && atMost != null ? ["at most ", numberCell(atMost)] : numberCell(theory);
}

function adversaryErrorsPanel(adversaries, unit) {
  const tested = adversaries.filter(row => row.theory > 0 && row.mean != null);
  if (tested.length === 0) return null;
  const points = tested.map((row, x) => {
    const error = value => (value == null ? null : 100 * (value / row.theory - 1));
    const rows = [["theory", unit.time(row.theory)], ["measured", formatEstimate(row, unit.time)]];
    const tooltip = () => ({ title: row.name, rows });
    return { x, y: error(row.mean), low: error(row.low), high: error(row.high), agrees: row.agrees, tooltip };
  });
  const reach = maximum(points.flatMap(point => [point.y, point.low, point.high].map(Math.abs))) || 1;
  const lettersEach = Math.floor(48 / tested.length);
  return panel("Each adversary", chart({
    x: { label: "adversary", showAll: true, categories: tested.map(row => truncate(row.name, lettersEach)) },
    y: { label: "measured less theory (% of theory)", values: [-reach, reach] },
    legend: measurementLegend(points),
    plot(marks) {
      marks.horizontalLine(0, "ink");
      plotMeasurements(marks, points, points);
    },
  }));
}

function siteDelaysPanel({ map, measured }, unit) {
  if (!measured) return null;
  const mostErrorBars = 200;
  const layer = map.layers[0];
  const order = rankGuardedSites(layer.delays, map);
  const theory = order.map((site, rank) => ({ x: rank + 1, y: layer.delays[site] }));
  const points = order.map((site, rank) => ({
    x: rank + 1,
    y: measured.mean[site],
    low: measured.low[site],
    high: measured.high[site],
    agrees: measured.agrees[site] !== 0,
    tooltip: () => siteTooltip(site, { map, layer }, measured, unit),
  }));
  // A site with two incidents has a huge interval, which must not flatten the rest.
  const intervalEnds = [quantile(measured.low, 0.1), quantile(measured.high, 0.9)].filter(end => end > 0);
  const values = [...extent([...theory, ...points].map(point => point.y)), ...intervalEnds];
  const unmeasured = points.filter(point => point.y == null).length;
  const caption = (order.length > mostErrorBars ? `Intervals are drawn for ${mostErrorBars} evenly spaced sites. ` : "")
    + (unmeasured > 0 ? `${formatCount(unmeasured, "site")} had too few incidents to measure.` : "");
  const picture = chart({
    x: rankAxis("sites, ranked by delay", order.length),
    y: { label: unit.label("mean delay"), values },
    legend: measurementLegend(points),
    plot(marks) {
      plotMeasurements(marks, points, downsample(points, mostErrorBars));
      marks.line(downsample(theory, 1000), "ink thin");
    },
  });
  return panel("Each site", picture, caption);
}

function plotMeasurements(marks, points, withErrorBars) {
  const disagreeing = points.filter(point => !point.agrees);
  marks.errorBars(withErrorBars, "series0");
  marks.dots(points.filter(point => point.agrees), "series0");
  marks.dots(disagreeing, "alarm", "diamond", disagreeing.length > 80 ? 2 : 4);
}

const measurementLegend = points => [
  ["ink", "thin", "theory"],
  measuredLegendEntry,
  points.some(point => !point.agrees) && ["alarm", "diamond", "disagrees"],
];
