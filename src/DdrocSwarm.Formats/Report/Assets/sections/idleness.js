// The time between visits to a site.
function idlenessSection({ result: { idleness }, map, measured }, unit) {
  if (!idleness || !measured) return null;
  const order = byFalling(measured.idleMean).filter(site => measured.idleMean[site] != null);
  const pointsOf = values => order.map((site, rank) => ({ x: rank + 1, y: values[site], tip: () => siteTip(site, { map, layer: map.layers[0] }, measured, unit) }));
  const range = [...extent(measured.idleMean), ...extent(measured.idleMaximum)], log = range[3] > 8 * range[0];
  const eachSite = chart({
    x: { label: "sites, ranked by mean idleness", values: [0.5, order.length + 0.5], integers: true, tight: true },
    y: { label: unit.label("idleness"), values: range, log, zero: true },
    key: [["series0", "circle", "mean"], ["series1", "triangle", "longest seen"]],
    plot(marks) {
      marks.dots(pointsOf(measured.idleMaximum), "series1", "triangle");
      marks.dots(pointsOf(measured.idleMean), "series0");
    },
  });
  const overall = facts([
    ["mean", exact(idleness.mean, unit.time)],
    [unit.label("its 95% interval"), interval(idleness)],
    ["standard deviation", exact(idleness.deviation, unit.time)],
    ["longest seen", exact(idleness.maximum, unit.time)],
  ]);
  return section("idleness", "Idleness", "The time since a site's last visit, read at each visit.",
    columns(panel("Each site", eachSite),
      panel("All sites", overall, "The mean is that of the sites' means. The longest gap seen grows with the length of the run.")));
}
