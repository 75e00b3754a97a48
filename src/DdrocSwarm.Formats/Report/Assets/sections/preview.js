// The page of a map on which nothing is planned yet.
function previewSections({ map, preview }, unit) {
  const stage = mapStage(map);
  const { scene } = stage;
  const weights = { name: "weight", values: () => guardedOnly(map.nominal, map), format: formatNumber };
  scene.layer = previewLayer(preview);
  scene.shading = siteShading(weights, scene.layer, 0);
  scene.markedSites = new Set(preview.disconnected);

  const tooltips = {
    site: site => previewSiteTooltip(site, scene, preview),
    line: line => previewLinkTooltip(line, map, preview, unit),
  };
  attachTooltips(stage.element, (x, y) => mapTooltipAt(x, y, scene, tooltips));
  const tools = el("div", { class: "tools" }, stage.levelDropdown, zoomButtons(scene.view));
  const legend = el("ul", { class: "key" }, previewLegend(scene, preview));
  const figure = el("figure", { class: "map" }, tools, stage.element, legend);
  return [section("map", "The map", mapLead({ map }), figure, notesPanel(preview.notes))];
}

// A layer in which all links are used alike: so they are drawn thin, with an arrow on those that are one-way.
function previewLayer(preview) {
  const back = preview.backTimes.map(time => (time == null ? null : 0.5));
  const forward = back.map(use => 1 - (use ?? 0));
  return { delays: [], adversary: [], zones: [], forward, back, widestUse: 4 };
}

function previewLegend({ map, shading, markedSites }, preview) {
  return [
    map.nominal.length > 0 && el("li", {}, shading.legend()),
    preview.backTimes.includes(null) && arrowLegendItem("one-way"),
    markedSites.size > 0 && legendItem("not connected", ["line alarm", markerPaths.circle(10, 7, 6)]),
    floorLegend(map),
  ];
}

function previewSiteTooltip(site, { map, markedSites }, preview) {
  const coordinate = values => values[site].toLocaleString("en", { maximumFractionDigits: 6, useGrouping: false });
  return {
    title: map.names[site],
    rows: [
      preview.labels[site] && ["label", preview.labels[site]],
      preview.x.length > 0 && ["position", `${coordinate(preview.x)}, ${coordinate(preview.y)}`],
      map.nominal.length > 0 && ["weight", formatNumber(map.nominal[site])],
      ...levelRows(map, site),
      markedSites.has(site) && ["not connected", "outside the largest component"],
    ],
  };
}

function previewLinkTooltip({ index, from, to }, map, preview, unit) {
  const backTime = preview.backTimes[index];
  return {
    title: `${map.names[from]} ${backTime == null ? "→" : "↔"} ${map.names[to]}`,
    rows: [
      [`to ${map.names[to]}`, unit.time(preview.forwardTimes[index])],
      backTime != null && [`to ${map.names[from]}`, unit.time(backTime)],
    ],
  };
}
