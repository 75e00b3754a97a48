// The figures of the site or link under the pointer.
function mapTipAt(x, y, scene, measured, unit) {
  const { map, view } = scene;
  let [nearest, least] = [null, view.radius() + 8];
  for (const site of map.names.keys()) {
    const distance = Math.hypot(view.x(site) - x, view.y(site) - y);
    if (distance < least) [nearest, least] = [site, distance];
  }
  if (nearest != null) return siteTip(nearest, scene, measured, unit);
  const line = visibleLines(scene).find(({ x1, y1, x2, y2 }) => {
    const along = clamp(((x - x1) * (x2 - x1) + (y - y1) * (y2 - y1)) / ((x2 - x1) ** 2 + (y2 - y1) ** 2), 0, 1);
    return Math.hypot(x1 + along * (x2 - x1) - x, y1 + along * (y2 - y1) - y) < 5;
  });
  return line && linkTip(line, scene, unit);
}

function siteTip(site, { map, layer }, measured, unit) {
  const estimate = measured && { mean: measured.mean[site], low: measured.low[site], high: measured.high[site] };
  return {
    title: map.names[site],
    rows: [
      ["delay in theory", unit.time(layer.delays[site])],
      estimate?.mean != null && ["measured", measuredText(estimate, unit.time)],
      measured && ["incidents", [`${whole(measured.incidents[site])}, `, verdict(measured.agrees[site])]],
      measured?.idleMean[site] != null && ["idleness", `${unit.time(measured.idleMean[site])}, longest ${unit.time(measured.idleMaximum[site])}`],
      ["expected share", percent(map.nominal[site])],
      layer.adversary.length > 0 && ["worst adversary's", percent(layer.adversary[site])],
      layer.zones.length > 0 && ["zone", whole(layer.zones[site])],
      site === layer.intruder?.site && ["watching intruder", `caught with a chance of ${percent(layer.intruder.chance)}`],
    ],
  };
}

function linkTip({ index, from, to }, { map, layer }, unit) {
  const back = layer.back[index];
  return {
    title: `${map.names[from]} ${back == null ? "→" : "↔"} ${map.names[to]}`,
    rows: [[`passes to ${map.names[to]}`, unit.rate(layer.forward[index])], back != null && [`passes to ${map.names[from]}`, unit.rate(back)]],
  };
}
