// The paper's tables made again, beside the published values.
function reproductionSections({ tables }, unit) {
  return tables.map(({ sites, cells }) => {
    const counts = [...new Set(cells.map(cell => cell.worst))];
    const rowName = worst => (worst === sites ? "all sites" : `worst ${worst}`), columnName = design => (design === sites ? "SOC" : `worst ${design}`);
    const rows = table(counts.map(worst => cells.filter(cell => cell.worst === worst)), [
      { head: "judged by", text: true, cell: row => rowName(row[0].worst) },
      ...counts.map((design, k) => ({ head: columnName(design), cell: row => reproducedCell(row[k], row) })),
    ]);
    const at = cell => counts.indexOf(cell.worst) + (0.8 * (counts.indexOf(cell.design) + 0.5)) / counts.length - 0.4;
    const tip = cell => () => ({
      title: `${rowName(cell.worst)}, design: ${columnName(cell.design)}`,
      rows: [["here", `${figure(cell.mean)} ± ${unit.time(cell.spread)}`], ["published", unit.time(cell.published)],
        ["each graph", cell.graphs.map(padded).join(", ")]],
    });
    const here = cells.map(cell => ({ x: at(cell), y: cell.mean, low: cell.mean - cell.spread, high: cell.mean + cell.spread, tip: tip(cell) }));
    const published = cells.map(cell => ({ x: at(cell), y: cell.published, tip: tip(cell) }));
    const picture = chart({
      x: { label: "judged by", categories: counts.map(rowName) },
      y: { label: unit.label("mean delay"), values: [...here.flatMap(point => [point.low, point.high]), ...published.map(point => point.y)] },
      key: [["series0", "circle", "here, ± the spread between graphs"], ["series1", "diamond", "published"]],
      plot(marks) {
        marks.whiskers(here, "series0");
        marks.dots(here, "series0");
        marks.dots(published, "series1", "diamond");
      },
    });
    return section(`sites-${sites}`, `Watts-Strogatz graphs of ${sites} sites`,
      `The mean of ${counted(cells[0].graphs.length, "random graph")}, ± the standard deviation between them. `
        + "Each column is a design, and each row a way to judge it.",
      columns(panel(unit.label("Mean delay"), rows, "The best of each row is marked."),
        panel("Beside the paper", picture, "Within a group, the designs are in the order of the columns.")));
  });
}

function reproducedCell(cell, row) {
  const oneDecimal = value => value.toFixed(1);
  return [
    el("span", { class: row.every(other => other.mean >= cell.mean) ? "best" : null }, exact(cell.mean, oneDecimal)),
    el("small", { class: "muted" }, " ± ", exact(cell.spread, oneDecimal)),
    el("small", { class: "published" }, "paper ", exact(cell.published, oneDecimal)),
  ];
}
