// An adversary that learns, epoch by epoch.
function epochsSection({ result, plan }, unit) {
  const learners = result.adversaries.filter(adversary => adversary.epochs.length > 0);
  if (learners.length === 0) return null;
  const lead = "It knows nothing of the plan, and moves its incidents to the sites where it has seen long delays. Its true mean cannot pass the worst case.";
  return section("epochs", "An adversary that learns", lead, columns(learners.map(({ name, epochs }) => {
    const points = epochs.map((epoch, k) => ({
      x: k + 1, y: epoch.mean, low: epoch.low, high: epoch.high,
      tip: () => ({ title: `epoch ${k + 1}`, rows: [["measured", measuredText(epoch, unit.time)]] }),
    }));
    return panel(`“${name}”`, chart({
      x: { label: "epoch", values: [0.5, epochs.length + 0.5], integers: true, tight: true },
      y: { label: unit.label("mean delay"), values: [plan.worstCase, plan.nominalDelay, ...points.flatMap(point => [point.y, point.low, point.high])] },
      key: [["series0", "circle", "measured, with 95% interval"], ["alarm", "dashed", "worst case"], ["muted", "dotted", "nominal"]],
      plot(marks) {
        marks.level(plan.worstCase, "alarm dashed");
        marks.level(plan.nominalDelay, "muted dotted");
        marks.line(points, "series0 thin");
        marks.whiskers(points, "series0");
        marks.dots(points, "series0");
      },
    }));
  })));
}
