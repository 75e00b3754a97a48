// The time between visits to a site.
function idlenessSection({ result: { idleness }, map, measured }, unit) {
  if (!idleness || !measured) return null;
  const overall = definitionList([
    ["mean", numberCell(idleness.mean, unit.time)],
    [unit.label("its 95% interval"), intervalCell(idleness)],
    ["standard deviation", numberCell(idleness.deviation, unit.time)],
    ["longest seen", numberCell(idleness.maximum, unit.time)],
  ]);
  const caption = "The mean is that of the sites' means. The longest gap seen grows with the length of the run.";
  return section("idleness", "Idleness", "The time since a site's last visit, read at each visit.",
    columns(panel("Each site", idlenessChart(map, measured, unit)), panel("All sites", overall, caption)));
}

function idlenessChart(map, measured, unit) {
  const idleMean = guardedOnly(measured.idleMean, map);
  const idleMaximum = guardedOnly(measured.idleMaximum, map);
  const order = rankGuardedSites(idleMean, map);
  const pointsOf = values => order.map((site, rank) => ({
    x: rank + 1,
    y: values[site],
    tooltip: () => siteTooltip(site, { map, layer: map.layers[0] }, measured, unit),
  }));
  const values = [...extent(idleMean), ...extent(idleMaximum)];
  const log = maximum(idleMaximum) > 8 * minimum(idleMean);
  return chart({
    x: rankAxis("sites, ranked by mean idleness", order.length),
    y: { label: unit.label("idleness"), values, log, zero: true },
    legend: [["series0", "circle", "mean"], ["series1", "triangle", "longest seen"]],
    plot(marks) {
      marks.dots(pointsOf(idleMaximum), "series1", "triangle");
      marks.dots(pointsOf(idleMean), "series0");
    },
  });
}
