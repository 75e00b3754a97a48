// An adversary that learns, epoch by epoch.
function epochsSection({ result, plan }, unit) {
  const learners = result.adversaries.filter(adversary => adversary.epochs.length > 0);
  if (learners.length === 0) return null;
  const lead = "It knows nothing of the plan, and moves its incidents to the sites where it has seen long delays. "
    + "Its true mean cannot pass the worst case.";
  const panels = learners.map(({ name, epochs }) => panel(`“${name}”`, epochsChart(epochs, plan, unit)));
  return section("epochs", "An adversary that learns", lead, columns(panels));
}

function epochsChart(epochs, { worstCase, nominalDelay }, unit) {
  const points = epochs.map((epoch, k) => ({
    x: k + 1,
    y: epoch.mean,
    low: epoch.low,
    high: epoch.high,
    tooltip: () => ({ title: `epoch ${k + 1}`, rows: [["measured", formatEstimate(epoch, unit.time)]] }),
  }));
  const values = [worstCase, nominalDelay, ...points.flatMap(point => [point.y, point.low, point.high])];
  return chart({
    x: rankAxis("epoch", epochs.length),
    y: { label: unit.label("mean delay"), values },
    legend: [measuredLegendEntry, ["alarm", "dashed", "worst case"], ["muted", "dotted", "nominal"]],
    plot(marks) {
      marks.horizontalLine(worstCase, "alarm dashed");
      marks.horizontalLine(nominalDelay, "muted dotted");
      marks.line(points, "series0 thin");
      marks.errorBars(points, "series0");
      marks.dots(points, "series0");
    },
  });
}
