// The page of a run with real vehicles.
function dispatchSections(run) {
  const unit = timeUnit(run.clock);
  return [achievedSection(run.sites, unit), timedLinksSection(run.links, unit), vehiclesSection(run)];
}

// A table that shows only its first rows until more are asked for, so that a city stays quick.
function growingTable(rows, tableColumns) {
  const rowsAtOnce = 50;
  let rowLimit = 0;
  const content = el("div");
  const more = el("button", { type: "button", click: showMore }, "Show more");

  function showMore() {
    rowLimit += rowsAtOnce;
    content.replaceChildren(table(rows.slice(0, rowLimit), tableColumns));
    more.hidden = rowLimit >= rows.length;
  }

  showMore();
  return [content, el("div", { class: "tools" }, more)];
}

function achievedSection(sites, unit) {
  const longest = sites.reduce((most, site) => Math.max(most, site.theory ?? 0, site.mean ?? 0), 0);
  const slowness = site => site.mean ?? Number.MAX_VALUE;
  const slowestFirst = [...sites].sort((a, b) => slowness(b) - slowness(a));
  const rows = growingTable(slowestFirst, [
    { head: "site", alignLeft: true, cell: site => site.name },
    { head: unit.label("planned"), alignLeft: true, cell: site => barCell(site.theory, longest) },
    { head: unit.label("achieved"), alignLeft: true, cell: site => barCell(site.mean, longest) },
    { head: "95% interval", cell: intervalCell },
  ]);
  const lead = "How long an incident at a random time would have waited for a visit. The longest delays come first.";
  const caption = "Intervals are by batch means, since one trajectory's gaps are correlated. A site has none if the "
    + "run was too short for it. By chance alone, about one in twenty misses the true delay. The worst "
    + "case above weighs the sites by the plan's own adversary.";
  return section("achieved", "Delays against the plan", lead, el("figure", {}, rows, figcaption(caption)));
}

function timedLinksSection(links, unit) {
  if (links.length === 0) return null;
  const slowestFirst = [...links].sort((a, b) => b.measured / b.planned - a.measured / a.planned);
  const rows = growingTable(slowestFirst, [
    { head: "link", alignLeft: true, cell: link => `${link.from} → ${link.to}` },
    { head: unit.label("planned"), cell: link => numberCell(link.planned) },
    { head: "measured (s)", cell: link => numberCell(link.measured) },
    { head: "drives", cell: link => formatInteger(link.drives) },
  ]);
  const lead = "The mean of the undisturbed drives. The links that are slowest against the plan come first.";
  const caption = "measured-map.json has these times. Its other links have their planned times, at the same mean pace.";
  return section("links", "Link times", lead, el("figure", {}, rows, figcaption(caption)));
}

function vehiclesSection({ vehicles, notes }) {
  const rows = table(vehicles, [
    { head: "robot", alignLeft: true, cell: (_, index) => formatInteger(index) },
    { head: "vehicle", alignLeft: true, cell: vehicle => vehicle.name },
    { head: "at the end", alignLeft: true, cell: vehicle => vehicle.condition },
    { head: "last site", alignLeft: true, cell: vehicle => vehicle.site ?? "–" },
    { head: "moves", cell: vehicle => formatInteger(vehicle.moves) },
  ]);
  return section("vehicles", "The vehicles", null, el("figure", {}, rows), notesPanel(notes));
}
