// The figures of the site or link under the pointer, from tooltips.site(site) or tooltips.line(line).
function mapTooltipAt(x, y, scene, tooltips) {
  const { view } = scene;
  const distanceToSite = site => Math.hypot(view.x(site) - x, view.y(site) - y);
  const site = nearestWithin(visibleSites(scene), distanceToSite, view.radius() + 8);
  if (site != null) return tooltips.site(site);
  const line = visibleLines(scene).find(each => distanceToSegment(x, y, each) < 5);
  return line && tooltips.line(line);
}

function distanceToSegment(x, y, { x1, y1, x2, y2 }) {
  const dx = x2 - x1;
  const dy = y2 - y1;
  const along = clamp(((x - x1) * dx + (y - y1) * dy) / (dx ** 2 + dy ** 2), 0, 1);
  return Math.hypot(x1 + along * dx - x, y1 + along * dy - y);
}

function siteTooltip(site, { map, layer }, measured, unit) {
  const { watcher } = layer;
  return {
    title: map.names[site],
    rows: [
      ["delay in theory", layer.delays[site] === null ? "not visited" : unit.time(layer.delays[site])],
      ...(measured ? measuredSiteRows(site, measured, unit) : []),
      ...levelRows(map, site),
      ["expected share", formatPercent(map.nominal[site])],
      layer.adversary.length > 0 && ["worst adversary's", formatPercent(layer.adversary[site])],
      layer.zones.length > 0 && ["zone", formatInteger(layer.zones[site])],
      layer.states.length > 0 && ["states", formatInteger(layer.states[site])],
      site === watcher?.site && ["watching intruder", `met with a chance of ${chanceFormat(watcher)(watcher.chance)}`],
    ],
  };
}

function levelRows(map, site) {
  if (map.levels.length < 2) return [];
  const others = linkedLevels(map, site);
  return [["level", map.levels[map.level[site]]], others.length > 0 && ["linked with", others.join(", ")]];
}

const siteEstimate = (measured, site) => ({
  mean: measured.mean[site],
  low: measured.low[site],
  high: measured.high[site],
});

function measuredSiteRows(site, measured, unit) {
  const estimate = siteEstimate(measured, site);
  const idleness = `${unit.time(measured.idleMean[site])}, longest ${unit.time(measured.idleMaximum[site])}`;
  return [
    estimate.mean != null && ["measured", formatEstimate(estimate, unit.time)],
    ["incidents", [`${formatInteger(measured.incidents[site])}, `, verdictCell(measured.agrees[site])]],
    measured.idleMean[site] != null && ["idleness", idleness],
  ];
}

function linkTooltip({ index, from, to }, { map, layer }, unit) {
  const back = layer.back[index];
  return {
    title: `${map.names[from]} ${back == null ? "→" : "↔"} ${map.names[to]}`,
    rows: [
      [`passes to ${map.names[to]}`, unit.rate(layer.forward[index])],
      back != null && [`passes to ${map.names[from]}`, unit.rate(back)],
    ],
  };
}
