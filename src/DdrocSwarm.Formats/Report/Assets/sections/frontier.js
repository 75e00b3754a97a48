// A sweep along the chance: what each chance of meeting the intruder costs in delay, beside other ways to patrol.
function frontierSection({ sweep, map }, names, unit) {
  const lead = `The intruder ${describeWatcher(map.layers[0].watcher, unit)}. `
    + "Each design has the shortest delay found for the chance that it was asked for.";
  const caption = "Down and to the right is better. Each design is labelled with the chance asked for. "
    + "The heading plan is designed for delay alone, with the default randomness.";
  return section("curves", "Delay against the chance of meeting him", lead,
    el("figure", {}, frontierChart(sweep, names, unit), figcaption(caption)),
    referencesPanel(sweep.references, unit));
}

// The first style is the designs'. The sixth is left out, as it looks too like the second.
const referenceStyle = index => seriesStyle(index < 4 ? index + 1 : index + 2);

function frontierChart({ points, references }, names, unit) {
  const position = ({ chance, worstCase }) => ({ x: 100 * chance, y: worstCase });
  const designs = designPoints(points, names, unit, point => ({
    ...position(point),
    label: point.max ? "max" : formatPercent(point.value),
  })).sort((a, b) => a.x - b.x);
  const others = references.filter(other => other.chance != null).map((other, k) => ({
    ...position(other),
    ...referenceStyle(k),
    name: other.name,
    tooltip: () => designTooltip(other, other.name, unit),
  }));
  const all = [...designs, ...others];
  const [least, most] = extent(all.map(point => point.y));
  return chart({
    x: { label: "intruder met, proved (%)", values: all.map(point => point.x), zero: true },
    // A random walk may be ten times slower than any design, whose differences must stay visible.
    y: { label: unit.label("worst-case delay"), values: [least, most], log: least > 0 && most > 4 * least },
    height: 380,
    legend: [...seriesLegend(["designs"]), ...others.map(other => [other.colour, other.shape, other.name])],
    plot(marks) {
      plotSeries(marks, [designs]);
      for (const other of others) marks.dots([other], other.colour, other.shape, 4.5);
      for (const design of designs) marks.label(design, design.label);
    },
  });
}

function referencesPanel(references, unit) {
  if (references.length === 0) return null;
  const longest = maximum(references.map(other => other.worstCase));
  return panel("Not designed against him", table([...references].sort((a, b) => a.worstCase - b.worstCase), [
    { head: "patrol", alignLeft: true, cell: other => other.name },
    { head: unit.label("worst-case delay"), alignLeft: true, cell: other => barCell(other.worstCase, longest) },
    { head: "intruder met", alignLeft: true, cell: other => barCell(other.chance, 1, formatProvedChance) },
    { head: unit.label("nominal delay"), cell: other => numberCell(other.nominalDelay) },
  ]));
}
