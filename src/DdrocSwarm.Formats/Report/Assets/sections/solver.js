// The solver's bounds, step by step.
function solverSection(plan, unit) {
  const { trace } = plan;
  if (trace.length < 2) return null;
  const upper = tracePoints(trace, unit, bounds => bounds.upper);
  const lower = tracePoints(trace, unit, bounds => (bounds.lower > 0 ? bounds.lower : null));
  const gaps = tracePoints(trace, unit, relativeGap);
  const hasLowerBound = lower.some(point => point.y != null);
  const x = { label: "iteration", values: [1, trace.length], integers: true, tight: true };
  const values = [...upper, ...lower].map(point => point.y);
  const [least, most] = extent(values);

  const boundsChart = chart({
    x,
    y: { label: unit.label("worst-case delay"), values, log: most > 20 * least && least > 0 },
    legend: seriesLegend(hasLowerBound ? ["best patrol so far", "proved lower bound"] : ["best patrol so far"]),
    plot: marks => plotSeries(marks, [upper, lower]),
  });
  const gapPanel = hasLowerBound && gaps.some(point => point.y > 0) && panel("The gap", chart({
    x,
    y: { label: "gap (share of the worst case)", values: gaps.map(point => point.y), log: true },
    plot: marks => plotSeries(marks, [gaps]),
  }));
  return section("solver", "How the plan was found", solverLead(plan, hasLowerBound),
    columns(panel(hasLowerBound ? "The bounds" : "The search", boundsChart), gapPanel));
}

const relativeGap = ({ upper, lower }) => (lower == null ? null : (upper - lower) / upper);

function tracePoints(trace, unit, valueOf) {
  const tooltipOf = (bounds, k) => ({
    title: `iteration ${k + 1}`,
    rows: [
      ["worst case", unit.time(bounds.upper)],
      bounds.lower != null && ["lower bound", unit.time(bounds.lower)],
      bounds.lower != null && ["gap", formatNumber(relativeGap(bounds))],
    ],
  });
  const points = trace.map((bounds, k) => ({ x: k + 1, y: valueOf(bounds), tooltip: () => tooltipOf(bounds, k) }));
  return downsample(points, 400);
}

function solverLead(plan, hasLowerBound) {
  if (!hasLowerBound) {
    return "A local search improves the patrol step by step. It proves no lower bound, so a better patrol may exist.";
  }
  const scope = plan.team === "zones" ? ", on this cut into zones only," : "";
  return `The best reversible patrol with these visit shares${scope} lies between the two curves.`;
}
