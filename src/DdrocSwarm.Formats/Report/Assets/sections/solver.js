// The solver's bounds, step by step.
function solverSection(plan, unit) {
  const { trace } = plan;
  if (trace.length < 2) return null;
  const gap = bounds => (bounds.lower == null ? null : (bounds.upper - bounds.lower) / bounds.upper);
  const pointsOf = value => thinned(trace.map((bounds, k) => ({
    x: k + 1, y: value(bounds),
    tip: () => ({
      title: `iteration ${k + 1}`,
      rows: [["worst case", unit.time(bounds.upper)], bounds.lower != null && ["lower bound", unit.time(bounds.lower)],
        gap(bounds) != null && ["gap", figure(gap(bounds))]],
    }),
  })), 400);
  const upper = pointsOf(bounds => bounds.upper), lower = pointsOf(bounds => (bounds.lower > 0 ? bounds.lower : null)), gaps = pointsOf(gap);
  const bounded = lower.some(point => point.y != null), x = { label: "iteration", values: [1, trace.length], integers: true, tight: true };
  const values = [...upper, ...lower].map(point => point.y), [least, most] = extent(values);
  const bounds = chart({
    x,
    y: { label: unit.label("worst-case delay"), values, log: most > 20 * least && least > 0 },
    key: [["series0", "circle", "best patrol so far"], bounded && ["series1", "square", "proved lower bound"]],
    plot: marks => plotSeries(marks, [upper, lower]),
  });
  const closing = bounded && gaps.some(point => point.y > 0) && chart({
    x, y: { label: "gap (share of the worst case)", values: gaps.map(point => point.y), log: true }, plot: marks => plotSeries(marks, [gaps]),
  });
  const lead = !bounded ? "A local search improves the patrol step by step. It proves no lower bound, so a better patrol may exist."
    : `The best reversible patrol with these visit shares${plan.team === "zones" ? ", on this cut into zones only," : ""} lies between the two curves.`;
  return section("solver", "How the plan was found", lead, columns(panel(bounded ? "The bounds" : "The search", bounds), closing && panel("The gap", closing)));
}
