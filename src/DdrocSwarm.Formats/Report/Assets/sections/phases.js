// What happens between breakdowns and returns.
function phaseChoices(plan, unit) {
  const nameOf = phase => `from ${unit.time(phase.start)}: ${formatCount(phase.robots.length, "robot")}`;
  return { label: "Phase", names: ["whole team", ...plan.phases.map(nameOf)] };
}

function phasesSection({ phases }, unit) {
  if (phases.length === 0) return null;
  const lead = "After each breakdown or return, the robots at work travel to new patrols. "
    + "Only the steady stretch of a phase has a theory to test. "
    + "The whole phase includes the transition, and may exceed the worst case.";
  const caption = phases[0].start < 0 && "The first phase starts before 0 so that it is long enough to test.";
  return section("phases", "Breakdowns", lead,
    panel("Each whole phase, with 95% intervals", phasesChart(phases, unit)),
    el("figure", {}, phasesTable(phases, unit), figcaption(caption)));
}

// One row for each adversary in each phase.
function phasesTable(phases, unit) {
  const rows = phases.flatMap((phase, index) => phase.whole.map((whole, k) => ({
    phase,
    index,
    whole,
    steady: phase.steady.find(each => each.name === whole.name),
    isFirst: k === 0,
  })));
  const inFirstRow = cell => row => (row.isFirst ? cell(row) : "");
  const timesCell = ({ phase }) => intervalCell({ low: phase.start, high: phase.end });
  return table(rows, [
    { head: "phase", alignLeft: true, cell: inFirstRow(row => formatInteger(row.index + 1)) },
    { head: "robots", cell: inFirstRow(row => formatInteger(row.phase.robots)) },
    { head: unit.label("time"), alignLeft: true, cell: inFirstRow(timesCell) },
    { head: "adversary", alignLeft: true, cell: row => row.whole.name },
    { head: unit.label("theory"), cell: row => theoryCell(row.steady ?? {}) },
    { head: unit.label("steady stretch"), cell: row => numberCell(row.steady?.mean) },
    { head: unit.label("95% interval"), cell: row => intervalCell(row.steady ?? {}) },
    { head: "verdict", cell: row => verdictCell(row.steady?.mean == null ? null : row.steady.agrees) },
    { head: unit.label("whole phase"), cell: row => numberCell(row.whole.mean) },
  ], row => (row.isFirst ? null : "continued"));
}

// Where the k-th of some points stands from the middle of their group on a category axis.
const offsetInGroup = (k, count, groupWidth) => (groupWidth * (k + 0.5)) / count - groupWidth / 2;

function phasesChart(phases, unit) {
  const names = phases[0].whole.map(adversary => adversary.name);
  const pointsOf = (name, k) => phases.flatMap((phase, index) => {
    const whole = phase.whole.find(each => each.name === name);
    if (!whole) return [];
    const rows = [["whole phase", formatEstimate(whole, unit.time)], ["worst case", unit.time(phase.worstCase)]];
    const tooltip = () => ({ title: `${name}, phase ${index + 1}`, rows });
    return { x: index + offsetInGroup(k, names.length, 0.6), y: whole.mean, low: whole.low, high: whole.high, tooltip };
  });
  const series = names.map(pointsOf);
  const values = [...phases.map(phase => phase.worstCase), ...series.flat().map(point => point.high ?? point.y)];
  return chart({
    x: { label: "phases in order of time", categories: phases.map(phase => formatCount(phase.robots, "robot")) },
    y: { label: unit.label("mean delay"), zero: true, values },
    height: 240,
    legend: [["ink", "dashed", "worst case of the phase's plan"], ...seriesLegend(names)],
    plot(marks) {
      phases.forEach(({ worstCase }, index) => {
        marks.line([{ x: index - 0.45, y: worstCase }, { x: index + 0.45, y: worstCase }], "ink thin dashed");
      });
      series.forEach((points, k) => {
        const { colour, shape } = seriesStyle(k);
        marks.errorBars(points, colour);
        marks.dots(points, colour, shape);
      });
    },
  });
}
