// How the delays are distributed, against the theory's distribution.
function distributionSection(result, unit) {
  const adversaries = result.adversaries.filter(adversary => adversary.tail.length > 0);
  if (adversaries.length === 0) return null;
  const content = el("div");
  const show = index => content.replaceChildren(columns(tailPanel(adversaries[index], unit), quantilePanel(adversaries[index], unit)));
  const choose = index => {
    show(index);
    drawAll();
  };
  show(0);
  return section("distribution", "How long incidents wait", "A mean hides the unlucky incidents. The tail shows how many wait much longer.",
    adversaries.length > 1 && el("div", { class: "tools" }, chooser("Adversary", adversaries.map(adversary => adversary.name), choose)), content);
}

function tailPanel({ name, tail }, unit) {
  const points = tail.map(point => ({
    x: point.delay, y: point.mean, low: point.low, high: point.high,
    tip: () => ({
      title: `at least ${unit.time(point.delay)}`,
      rows: [["theory", percent(point.theory)], ["measured", `${percent(point.mean)} (${percent(point.low)} to ${percent(point.high)})`]],
    }),
  }));
  const theory = tail.map(point => ({ x: point.delay, y: point.theory })), known = theory.some(point => point.y != null);
  const rarest = extent(points.map(point => point.y || null))[0] || 0.01;
  return panel(`The tail for “${name}”`, chart({
    x: { label: unit.label("delay"), values: tail.map(point => point.delay), zero: true },
    y: { label: "incidents that wait at least this long (%)", values: [1, Math.min(0.1, rarest / 1.5)], log: true, format: percent },
    key: [known && ["ink", "thin", "theory"], ["series0", "circle", "measured, with 95% interval"]],
    plot(marks) {
      marks.whiskers(points, "series0");
      marks.dots(points, "series0", "circle", 3);
      marks.line(theory, "ink thin");
    },
  }), !known && "No distribution was worked out in theory for this adversary.");
}

function quantilePanel({ name, quantiles }, unit) {
  return quantiles.length > 0 && panel(`Percentiles for “${name}”`, table(quantiles, [
    { head: "found in time", text: true, cell: row => percent(row.level) },
    { head: unit.label("theory"), cell: row => exact(row.theory) },
    { head: unit.label("measured"), cell: row => exact(row.mean) },
    { head: unit.label("95% interval"), cell: interval },
  ]), "The delay that this share of incidents do not exceed.");
}
