// Where the worst case takes incidents from, and where it puts them.
const mostShiftsShown = 12;

function shiftsSection({ plan, map }, unit) {
  if (!plan.ball || !(plan.radius > 0)) return null;
  const content = plan.transfers ? transfersFigure(plan.transfers, map, unit) : netShiftsFigure(map, unit);
  const lead = "The worst case takes incidents from sites that are found quickly and puts them where they wait longer.";
  return content && section("shifts", "Where the worst case moves incidents", lead, content);
}

function transfersFigure(transfers, map, unit) {
  if (transfers.length === 0) return null;
  const delays = map.layers[0].delays;
  const moves = table(transfers.slice(0, mostShiftsShown), [
    { head: "from", alignLeft: true, cell: row => map.names[row.from] },
    { head: "to", alignLeft: true, cell: row => map.names[row.to] },
    { head: "share of incidents", cell: row => numberCell(row.share, formatPercent) },
    { head: unit.label("travel time"), cell: row => numberCell(row.time) },
    { head: unit.label("added delay"), cell: row => numberCell(delays[row.to] - delays[row.from]) },
  ]);
  return el("figure", {}, moves, shiftsCaption(Math.min(transfers.length, mostShiftsShown), transfers.length));
}

// A variation or chi-square ball has no distances, so it does not say which site's incidents go to which.
function netShiftsFigure(map, unit) {
  const { adversary, delays } = map.layers[0];
  const change = site => adversary[site] - map.nominal[site];
  const bySize = [...map.names.keys()].sort((a, b) => Math.abs(change(b)) - Math.abs(change(a)));
  const moved = bySize.filter(site => Math.abs(change(site)) > 1e-4 * map.nominal[site]);
  if (moved.length === 0) return null;
  const largest = sign => moved.filter(site => sign * change(site) > 0).slice(0, mostShiftsShown / 2);
  const shown = [...largest(-1), ...largest(1)];
  const sites = table(shown, [
    { head: "moved", alignLeft: true, cell: site => (change(site) < 0 ? "from" : "to") },
    { head: "site", alignLeft: true, cell: site => map.names[site] },
    { head: "expected share", cell: site => numberCell(map.nominal[site], formatPercent) },
    { head: "share in the worst case", cell: site => numberCell(adversary[site], formatPercent) },
    { head: unit.label("delay"), cell: site => numberCell(delays[site]) },
  ]);
  return el("figure", {}, sites, shiftsCaption(shown.length, moved.length));
}

function shiftsCaption(shown, all) {
  return shown < all && figcaption(`These are the ${shown} largest of ${all}. sites.csv has every site's share.`);
}
