// The paper's tables made again, beside the published values.
function reproductionSections({ tables }, unit) {
  return tables.map(each => reproductionSection(each, unit));
}

function reproductionSection({ sites, cells }, unit) {
  const counts = [...new Set(cells.map(cell => cell.worst))];
  const names = {
    row: worst => (worst === sites ? "all sites" : `worst ${worst}`),
    column: design => (design === sites ? "SOC" : `worst ${design}`),
  };
  const rows = counts.map(worst => cells.filter(cell => cell.worst === worst));
  const figures = table(rows, [
    { head: "judged by", alignLeft: true, cell: row => names.row(row[0].worst) },
    ...counts.map((design, k) => ({ head: names.column(design), cell: row => reproducedCell(row[k], row) })),
  ]);
  const graphs = formatCount(cells[0].graphs.length, "random graph");
  const lead = `The mean of ${graphs}, ± the standard deviation between them. ${designTableLead}`;
  const picture = reproductionChart(cells, counts, names, unit);
  return section(`sites-${sites}`, `Watts-Strogatz graphs of ${sites} sites`, lead, columns(
    panel(unit.label("Mean delay"), figures, "The best of each row is marked."),
    panel("Beside the paper", picture, "Within a group, the designs are in the order of the columns.")));
}

function reproducedCell(cell, row) {
  const oneDecimal = value => numberCell(value, each => each.toFixed(1));
  const isBest = row.every(other => other.mean >= cell.mean);
  return [
    el("span", { class: isBest ? "best" : null }, oneDecimal(cell.mean)),
    el("small", { class: "muted" }, " ± ", oneDecimal(cell.spread)),
    el("small", { class: "published" }, "paper ", oneDecimal(cell.published)),
  ];
}

function reproductionChart(cells, counts, names, unit) {
  const tooltipOf = cell => ({
    title: `${names.row(cell.worst)}, design: ${names.column(cell.design)}`,
    rows: [
      ["here", `${formatNumber(cell.mean)} ± ${unit.time(cell.spread)}`],
      ["published", unit.time(cell.published)],
      ["each graph", cell.graphs.map(formatPadded).join(", ")],
    ],
  });
  const pointOf = (cell, y) => ({
    x: counts.indexOf(cell.worst) + offsetInGroup(counts.indexOf(cell.design), counts.length, 0.8),
    y,
    tooltip: () => tooltipOf(cell),
  });
  const here = cells.map(cell => ({
    ...pointOf(cell, cell.mean),
    low: cell.mean - cell.spread,
    high: cell.mean + cell.spread,
  }));
  const published = cells.map(cell => pointOf(cell, cell.published));
  const values = [...here.flatMap(point => [point.low, point.high]), ...published.map(point => point.y)];
  return chart({
    x: { label: "judged by", categories: counts.map(names.row) },
    y: { label: unit.label("mean delay"), values },
    legend: [["series0", "circle", "here, ± the spread between graphs"], ["series1", "diamond", "published"]],
    plot(marks) {
      marks.errorBars(here, "series0");
      marks.dots(here, "series0");
      marks.dots(published, "series1", "diamond");
    },
  });
}
