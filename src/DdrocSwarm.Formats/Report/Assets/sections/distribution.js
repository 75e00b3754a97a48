// How the delays are distributed, against the theory's distribution.
function distributionSection(result, unit) {
  const adversaries = result.adversaries.filter(adversary => adversary.tail.length > 0);
  if (adversaries.length === 0) return null;
  const panelsOf = adversary => columns(tailPanel(adversary, unit), quantilePanel(adversary, unit));
  const content = el("div", {}, panelsOf(adversaries[0]));
  const adversaryDropdown = dropdown("Adversary", adversaries.map(adversary => adversary.name), index => {
    content.replaceChildren(panelsOf(adversaries[index]));
    drawAll();
  });
  const lead = "A mean hides the unlucky incidents. The tail shows how many wait much longer.";
  return section("distribution", "How long incidents wait", lead,
    adversaries.length > 1 && el("div", { class: "tools" }, adversaryDropdown),
    content);
}

function tailTooltip({ delay, theory, mean, low, high }, unit) {
  return {
    title: `at least ${unit.time(delay)}`,
    rows: [
      ["theory", formatPercent(theory)],
      ["measured", `${formatPercent(mean)} (${formatPercent(low)} to ${formatPercent(high)})`],
    ],
  };
}

function tailPanel({ name, tail }, unit) {
  const points = tail.map(point => ({
    x: point.delay,
    y: point.mean,
    low: point.low,
    high: point.high,
    tooltip: () => tailTooltip(point, unit),
  }));
  const theory = tail.map(point => ({ x: point.delay, y: point.theory }));
  const hasTheory = theory.some(point => point.y != null);
  const rarest = minimum(points.map(point => point.y || null)) || 0.01;
  const picture = chart({
    x: { label: unit.label("delay"), values: tail.map(point => point.delay), zero: true },
    y: {
      label: "incidents that wait at least this long (%)",
      values: [1, Math.min(0.1, rarest / 1.5)],
      log: true,
      format: formatPercent,
    },
    legend: [hasTheory && ["ink", "thin", "theory"], measuredLegendEntry],
    plot(marks) {
      marks.errorBars(points, "series0");
      marks.dots(points, "series0", "circle", 3);
      marks.line(theory, "ink thin");
    },
  });
  const caption = !hasTheory && "No distribution was worked out in theory for this adversary.";
  return panel(`The tail for “${name}”`, picture, caption);
}

function quantilePanel({ name, quantiles }, unit) {
  if (quantiles.length === 0) return null;
  const rows = table(quantiles, [
    { head: "found in time", alignLeft: true, cell: row => formatPercent(row.level) },
    { head: unit.label("theory"), cell: row => numberCell(row.theory) },
    { head: unit.label("measured"), cell: row => numberCell(row.mean) },
    { head: unit.label("95% interval"), cell: intervalCell },
  ]);
  return panel(`Percentiles for “${name}”`, rows, "The delay that this share of incidents do not exceed.");
}
