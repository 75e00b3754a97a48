// The plan beside other ways to patrol the same map.
function baselinesSection({ plan, map }, unit) {
  if (plan.baselines.length === 0 && !plan.intruder) return null;
  const own = { ...plan, name: "this plan" }, rows = [own, ...plan.baselines].sort((a, b) => (a.worstCase ?? Infinity) - (b.worstCase ?? Infinity));
  const longest = extent(rows.map(row => row.worstCase))[1], { intruder } = plan;
  const against = row => {
    const ratio = row.worstCase / plan.worstCase;
    if (row === own || row.worstCase == null || !Number.isFinite(ratio)) return "–";
    if (Math.abs(ratio - 1) < 1e-3) return "the same";
    return ratio >= 2 ? `${figure(Number(ratio.toPrecision(2)))} times as long` : `${percent(Math.abs(ratio - 1))} ${ratio > 1 ? "longer" : "shorter"}`;
  };
  const comparison = table(rows, [
    { head: "patrol", text: true, cell: row => row.name },
    { head: unit.label("worst-case delay"), text: true, cell: row => bar(row.worstCase, longest) },
    intruder && { head: "intruder caught", text: true, cell: row => bar(row.intruder?.chance, 1, percent) },
    { head: "worst case against the plan's", cell: against },
    { head: unit.label("nominal delay"), cell: row => exact(row.nominalDelay) },
  ], row => (row === own ? "own" : null));
  const watching = intruder && `The intruder watches the robots and needs ${unit.time(intruder.attack)}. Against this plan he strikes `
    + `“${map.names[intruder.site]}” just as a robot reaches “${map.names[intruder.robotAt]}”, and is caught with a chance of ${percent(intruder.chance)}. `
    + "The delays are for incidents that take no notice of where the robots are.";
  const soc = plan.baselines.some(row => row.name.startsWith("SOC")) && " The SOC design is planned for the expected shares of incidents alone.";
  return section("baselines", "Against other patrols", ["Each has the same map and as many robots, and faces its own worst adversary.", soc],
    el("figure", {}, comparison, watching && el("figcaption", {}, watching)));
}
