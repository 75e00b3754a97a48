// The strikes of the simulated intruder, against the chance that each point promises.

// A plan that was read from a file does not say where it is weakest, but the simulation has found out.
function adoptWeakestStrikes({ strikes, map }) {
  for (const { phase, site, moment } of strikes.filter(strike => strike.weakest)) {
    const watcher = map.layers[phase]?.watcher;
    if (watcher && watcher.site == null) Object.assign(watcher, { site, moment });
  }
}

function strikesPanel({ strikes, map }) {
  if (strikes.length === 0) return null;
  const share = value => numberCell(value, each => `${(100 * each).toFixed(1)}%`);
  const siteCell = strike => [map.names[strike.site], strike.weakest && el("span", { class: "tag" }, "weakest")];
  const hasPhases = strikes.some(strike => strike.phase > 0);
  const rows = table(strikes, [
    { head: "site", alignLeft: true, cell: siteCell },
    { head: "promised, at least", cell: strike => numberCell(strike.promised, formatProvedChance) },
    { head: "met", cell: strike => share(strike.mean) },
    { head: "verdict", cell: strike => verdictCell(strike.agrees) },
    { head: "95% interval", cell: strike => [share(strike.low), " to ", share(strike.high)] },
    { head: "strikes", cell: strike => numberCell(strike.strikes, formatInteger) },
    hasPhases && { head: "phase", cell: strike => formatInteger(strike.phase + 1) },
    { head: "he starts", alignLeft: true, cell: strike => strike.moment },
  ], strike => (strike.weakest ? "own" : null));
  const caption = [
    "He watched the simulated robots, and struck at the weakest point and at a sample of others.",
    strikes.some(strike => strike.staged > 0) && " Where a moment came too rarely, the robots were put there.",
  ];
  return el("div", { id: "strikes" }, panel("His simulated strikes", rows, caption));
}
