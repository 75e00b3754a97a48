// The plan beside other ways to patrol the same map.
function baselinesSection({ plan, map }, unit) {
  const { baselines } = plan;
  if (baselines.length === 0) return null;
  const { watcher } = map.layers[0];
  const own = { ...plan, name: "this plan", chance: watcher?.chance };
  const rows = [own, ...baselines].sort((a, b) => (a.worstCase ?? Infinity) - (b.worstCase ?? Infinity));
  const longest = maximum(rows.map(row => row.worstCase));
  const chanceCell = row => barCell(row.chance, 1, chanceFormat(watcher));
  const comparison = table(rows, [
    { head: "patrol", alignLeft: true, cell: row => row.name },
    { head: unit.label("worst-case delay"), alignLeft: true, cell: row => barCell(row.worstCase, longest) },
    watcher && { head: "intruder met", alignLeft: true, cell: chanceCell },
    { head: "worst case against the plan's", cell: row => (row === own ? "–" : delayAgainstPlan(row, plan)) },
    { head: unit.label("nominal delay"), cell: row => numberCell(row.nominalDelay) },
  ], row => (row === own ? "own" : null));
  const lead = [
    "Each has the same map and as many robots, and faces its own worst adversary.",
    baselines.some(row => row.name.startsWith("SOC")) && ` ${socExplanation}`,
  ];
  const caption = watcher && figcaption(`All face one intruder, who ${describeWatcher(watcher, unit)}. `
    + "The delays are for incidents that take no notice of where the robots are.");
  return section("baselines", "Against other patrols", lead, el("figure", {}, comparison, caption));
}

function delayAgainstPlan(baseline, plan) {
  const ratio = baseline.worstCase / plan.worstCase;
  if (baseline.worstCase == null || !Number.isFinite(ratio)) return "–";
  if (Math.abs(ratio - 1) < 1e-3) return "the same";
  if (ratio >= 2) return `${formatNumber(Number(ratio.toPrecision(2)))} times as long`;
  return `${formatPercent(Math.abs(ratio - 1))} ${ratio > 1 ? "longer" : "shorter"}`;
}
