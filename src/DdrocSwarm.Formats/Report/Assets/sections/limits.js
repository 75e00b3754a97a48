// The limits on single sites' delays that the plan keeps, and what they cost.
function limitsSection({ plan, map }, unit) {
  if (!plan.limits?.length) return null;
  const delays = map.layers[0].delays;
  const limits = table(plan.limits, [
    { head: "site", alignLeft: true, cell: row => map.names[row.site] },
    { head: unit.label("allowed"), cell: row => numberCell(row.limit) },
    { head: unit.label("mean delay"), cell: row => numberCell(delays[row.site]) },
    { head: unit.label("adds to the worst case"), cell: row => numberCell(row.cost) },
  ]);
  const lead = [
    "The plan keeps the mean delay at these sites within their limits; a single incident may wait longer.",
    plan.worstCaseWithoutLimits != null
      && ` Without any limits the worst case would be ${unit.time(plan.worstCaseWithoutLimits)}.`,
  ];
  const caption = figcaption("What a limit adds is measured against the plan made with only the other limits.");
  return section("limits", "Limits at single sites", lead, el("figure", {}, limits, caption));
}
