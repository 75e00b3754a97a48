// The intruder who watches: his chance of being met against the time that he needs, and his best strike.
const watchNames = {
  departure: "sees which link a robot takes",
  arrival: "starts as a robot reaches a site",
};

// A proved chance is rounded down, so that the page never claims more than is proved.
function formatProvedChance(chance) {
  if (!(chance > 0)) return formatPercent(chance);
  const nudged = chance * (1 + 1e-9);
  const scale = 10 ** (2 - Math.floor(Math.log10(nudged)));
  return `${formatNumber((100 * Math.floor(nudged * scale)) / scale)}%`;
}

const chanceFormat = watcher => (watcher?.proved ? formatProvedChance : formatPercent);

function formatAttack({ attack, longestAttack }, unit) {
  return attack === longestAttack ? unit.time(attack) : `${unit.time(attack)} to ${unit.time(longestAttack)}, by site`;
}

const describeWatcher = (watcher, unit) => `needs ${formatAttack(watcher, unit)} and ${watchNames[watcher.watch]}`;

function intruderSection(data, unit) {
  const { plan, map } = data;
  const { watcher } = map.layers[0];
  if (!plan.chanceCurve && !watcher) return null;
  const lead = "He knows the plan, watches the robots, and picks his moment and his site. "
    + "He is met if a robot gets there within the time that he needs.";
  return section("intruder", "An intruder who watches", lead,
    columns(chanceCurvePanel(plan, watcher, unit), watcher && bestStrikePanel(watcher, plan, map, unit)),
    strikesPanel(data));
}

function chanceCurvePanel({ chanceCurve: curve, loops }, watcher, unit) {
  const heading = "The chance of meeting him";
  if (!curve) return panel(heading, null, "On a plan this large, the curve would take too long to work out.");
  const tooltipOf = k => ({
    title: `if he needs ${unit.time(curve.times[k])}`,
    rows: Object.entries(watchNames).map(([watch, name]) => [`and ${name}`, formatPercent(curve[watch][k])]),
  });
  const pointsOf = watch =>
    curve.times.map((time, k) => ({ x: time, y: 100 * curve[watch][k], tooltip: () => tooltipOf(k) }));
  const departure = pointsOf("departure");
  const arrival = pointsOf("arrival");
  const proved = watcher?.proved ? [{ x: watcher.attack, y: 100 * watcher.chance }] : [];
  const variesBySite = watcher != null && watcher.attack !== watcher.longestAttack;
  const label = variesBySite ? "the shortest time that he needs" : "the time that he needs";
  const picture = chart({
    x: { label: unit.label(label), values: curve.times, zero: true, tight: true, integers: unit.name === "steps" },
    y: { label: "met, at his best (%)", values: [...arrival, ...proved].map(point => point.y), zero: true },
    legend: [
      ["series0", "solid", `he ${watchNames.departure}`],
      ["series1", "dashed", `he ${watchNames.arrival}`],
      watcher && ["muted", "dotted", "the plan's attack time"],
      proved.length > 0 && ["ink", "diamond", "proved"],
    ],
    plot(marks) {
      if (watcher) marks.verticalLine(watcher.attack, "muted dotted");
      marks.line(departure, "series0");
      marks.line(arrival, "series1 dashed");
      marks.hoverOnly([...departure, ...arrival]);
      marks.dots(proved, "ink", "diamond", 4.5);
    },
  });
  return panel(heading, picture, [
    loops.length > 0 ? "He waits for the longest gap between two visits. " : "The curves are estimates. ",
    variesBySite && "The times of all sites grow in proportion. ",
    curve.slowestSites != null && `On a plan this large they cover only the ${curve.slowestSites} slowest sites, `
      + "and he may do better elsewhere.",
  ]);
}

function bestStrikePanel(watcher, plan, map, unit) {
  const isSpaced = plan.loops.length > 0;
  const chance = numberCell(watcher.chance, chanceFormat(watcher));
  const facts = definitionList([
    ["he needs", formatAttack(watcher, unit)],
    ["watching", `he ${watchNames[watcher.watch]}`],
    watcher.proved ? ["proved chance of meeting him", ["at least ", chance]] : ["chance of meeting him", chance],
    watcher.site != null && ["his best site", `“${map.names[watcher.site]}”`],
    watcher.moment != null && ["his best moment", watcher.moment],
    !isSpaced && ["the patrol's memory", plan.memory],
  ]);
  const caption = !watcher.proved && !isSpaced
    && "This plan was not designed against him. To design for a chance, give --attack and --catch.";
  return panel("The weakest point", facts, caption);
}
