// The sites as a table that can be searched. Only some rows exist at a time, so a city stays quick.
function sitesSection(data, unit, showSite) {
  const { map, measured } = data;
  if (!measured) return null;
  const firstRows = 10;
  const furtherRows = 100;
  const disagrees = site => measured.agrees[site] === 0;
  const slowestFirst = argsortDescending(guardedOnly(map.layers[0].delays, map));
  const order = slowestFirst.sort((a, b) => disagrees(b) - disagrees(a));
  const tableColumns = siteColumns(data, unit, showSite);
  let rowLimit = firstRows;

  const content = el("div");
  const count = el("span", { class: "muted" });
  const search = el("input", {
    type: "search",
    placeholder: "Find a site",
    "aria-label": "Find a site",
    input: () => show(firstRows),
  });
  const more = el("button", { type: "button", click: () => show(rowLimit + furtherRows) }, "Show more");

  function show(most) {
    rowLimit = most;
    const wanted = search.value.trim().toLowerCase();
    const found = order.filter(site => map.names[site].toLowerCase().includes(wanted));
    const shown = found.slice(0, rowLimit);
    content.replaceChildren(table(shown, tableColumns));
    count.textContent = `${formatInteger(shown.length)} of ${formatCount(found.length, "site")}`;
    more.hidden = shown.length === found.length;
  }

  show(firstRows);
  const ordering = order.some(disagrees)
    ? "Sites that disagree come first, then the longest delays."
    : "The longest delays come first.";
  const tools = el("div", { class: "tools" }, search, count, more);
  const lead = `${ordering} Idleness is given with its standard deviation.`;
  return section("sites", "Sites", lead, el("figure", {}, tools, content));
}

function siteColumns({ map, measured }, unit, showSite) {
  const layer = map.layers[0];
  const waypoints = new Set(map.waypoints);
  const delayCell = site => (layer.delays[site] == null ? "not visited" : numberCell(layer.delays[site]));
  const nameCell = site => {
    const attributes = { type: "button", class: "name", title: "Show on the map", click: () => showSite(site) };
    const tag = waypoints.has(site) && el("span", { class: "tag" }, "waypoint");
    return [el("button", attributes, map.names[site]), tag];
  };
  const idlenessCell = site => [
    numberCell(measured.idleMean[site]),
    el("span", { class: "muted" }, " ± ", numberCell(measured.idleDeviation[site])),
  ];
  return [
    { head: "site", alignLeft: true, cell: nameCell },
    { head: unit.label("theory"), cell: delayCell },
    { head: unit.label("measured"), cell: site => numberCell(measured.mean[site]) },
    { head: "verdict", cell: site => verdictCell(measured.agrees[site]) },
    { head: unit.label("95% interval"), cell: site => intervalCell(siteEstimate(measured, site)) },
    { head: "incidents", cell: site => numberCell(measured.incidents[site], formatInteger) },
    layer.zones.length > 0 && { head: "zone", cell: site => formatInteger(layer.zones[site]) },
    { head: "visits", cell: site => numberCell(measured.visits[site], formatPercent) },
    { head: unit.label("idleness"), cell: idlenessCell },
  ];
}
