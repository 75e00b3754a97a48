// What happens between breakdowns and returns.
function phaseChoices(plan, unit) {
  return { label: "Phase", names: ["whole team", ...plan.phases.map(phase => `from ${unit.time(phase.start)}: ${counted(phase.robots.length, "robot")}`)] };
}

function phasesSection({ phases }, unit) {
  if (phases.length === 0) return null;
  const rows = phases.flatMap((phase, index) => phase.whole.map((all, k) => (
    { phase, index, all, first: k === 0, steady: phase.steady.find(each => each.name === all.name) })));
  const once = cell => row => (row.first ? cell(row) : "");
  const figures = table(rows, [
    { head: "phase", text: true, cell: once(row => whole(row.index + 1)) },
    { head: "robots", cell: once(row => whole(row.phase.robots)) },
    { head: unit.label("time"), text: true, cell: once(({ phase }) => [exact(phase.start), " to ", exact(phase.end)]) },
    { head: "adversary", text: true, cell: row => row.all.name },
    { head: unit.label("theory"), cell: row => (row.steady ? theoryCell(row.steady) : "–") },
    { head: unit.label("steady stretch"), cell: row => exact(row.steady?.mean) },
    { head: unit.label("95% interval"), cell: row => interval(row.steady ?? {}) },
    { head: "verdict", cell: row => verdict(row.steady?.mean == null ? null : row.steady.agrees) },
    { head: unit.label("whole phase"), cell: row => exact(row.all.mean) },
  ], row => (row.first ? null : "continued"));
  const lead = "After each breakdown or return, the robots at work travel to new patrols. Only the steady stretch of a phase has a theory to test. "
    + "The whole phase includes the transition, and may exceed the worst case.";
  const early = phases[0].start < 0 && "The first phase starts before 0 so that it is long enough to test.";
  return section("phases", "Breakdowns", lead, phasesPanel(phases, unit), el("figure", {}, figures, early && el("figcaption", {}, early)));
}

function phasesPanel(phases, unit) {
  const names = phases[0].whole.map(adversary => adversary.name);
  const series = names.map((name, k) => phases.flatMap((phase, index) => phase.whole.filter(each => each.name === name).map(all => ({
    x: index + (0.6 * (k + 0.5)) / names.length - 0.3, y: all.mean, low: all.low, high: all.high,
    tip: () => ({ title: `${name}, phase ${index + 1}`, rows: [["whole phase", measuredText(all, unit.time)], ["worst case", unit.time(phase.worstCase)]] }),
  }))));
  return panel("Each whole phase, with 95% intervals", chart({
    x: { label: "phases in order of time", categories: phases.map(phase => counted(phase.robots, "robot")) },
    y: { label: unit.label("mean delay"), zero: true, values: [...phases.map(phase => phase.worstCase), ...series.flat().map(point => point.high ?? point.y)] },
    height: 240,
    key: [["ink", "dashed", "worst case of the phase's plan"], ...names.map((name, k) => [seriesStyle(k).colour, seriesStyle(k).shape, name])],
    plot(marks) {
      phases.forEach((phase, index) => marks.line([-0.45, 0.45].map(side => ({ x: index + side, y: phase.worstCase })), "ink thin dashed"));
      series.forEach((points, k) => {
        marks.whiskers(points, seriesStyle(k).colour);
        marks.dots(points, seriesStyle(k).colour, seriesStyle(k).shape);
      });
    },
  }));
}
