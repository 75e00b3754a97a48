// The sites as a table that can be searched. Only some rows exist at a time, so a city stays quick.
function sitesSection({ map, measured }, unit, showSite) {
  if (!measured) return null;
  const layer = map.layers[0], wrongFirst = (a, b) => (measured.agrees[b] === 0) - (measured.agrees[a] === 0);
  const order = byFalling(layer.delays).sort(wrongFirst), firstRows = 10;
  const content = el("div"), count = el("span", { class: "muted" });
  const search = el("input", { type: "search", placeholder: "Find a site", "aria-label": "Find a site", input: () => show(firstRows) });
  let limit;
  const more = el("button", { type: "button", click: () => show(limit + 100) }, "Show more");

  function show(most) {
    const wanted = search.value.trim().toLowerCase(), found = order.filter(site => map.names[site].toLowerCase().includes(wanted));
    limit = most;
    content.replaceChildren(table(found.slice(0, limit), [
      { head: "site", text: true,
        cell: site => el("button", { type: "button", class: "name", title: "Show on the map", click: () => showSite(site) }, map.names[site]) },
      { head: unit.label("theory"), cell: site => exact(layer.delays[site]) },
      { head: unit.label("measured"), cell: site => exact(measured.mean[site]) },
      { head: "verdict", cell: site => verdict(measured.agrees[site]) },
      { head: unit.label("95% interval"), cell: site => interval({ low: measured.low[site], high: measured.high[site] }) },
      { head: "incidents", cell: site => exact(measured.incidents[site], whole) },
      layer.zones.length > 0 && { head: "zone", cell: site => whole(layer.zones[site]) },
      { head: "visits", cell: site => exact(measured.visits[site], percent) },
      { head: unit.label("idleness"), cell: site => [exact(measured.idleMean[site]), el("span", { class: "muted" }, " ± ", exact(measured.idleDeviation[site]))] },
    ]));
    count.textContent = `${whole(Math.min(limit, found.length))} of ${counted(found.length, "site")}`;
    more.hidden = found.length <= limit;
  }

  show(firstRows);
  const lead = (measured.agrees.includes(0) ? "Sites that disagree come first, then the longest delays. " : "The longest delays come first. ")
    + "Idleness is given with its standard deviation.";
  return section("sites", "Sites", lead, el("figure", {}, el("div", { class: "tools" }, search, count, more), content));
}
