// Tables. A column is { head, cell(row, index), alignLeft }; one that is false is left out.
function table(rows, allColumns, rowClass = () => null) {
  const shown = allColumns.filter(Boolean);
  const alignment = column => (column.alignLeft ? "text" : null);
  const headings = shown.map(column => el("th", { scope: "col", class: alignment(column) }, column.head));
  const body = rows.map((row, index) => {
    const cells = shown.map(column => el("td", { class: alignment(column) }, column.cell(row, index)));
    return el("tr", { class: rowClass(row) }, cells);
  });
  const head = el("thead", {}, el("tr", {}, headings));
  return el("div", { class: "scroll" }, el("table", {}, head, el("tbody", {}, body)));
}

// A rounded figure that keeps its exact value for scripts.
const numberCell = (value, format = formatPadded) => (value == null ? "–" : el("data", { value }, format(value)));

const intervalCell = ({ low, high }) => (low == null ? "–" : [numberCell(low), " to ", numberCell(high)]);

function verdictCell(agrees) {
  if (agrees == null) return el("span", { class: "muted" }, "not tested");
  return agrees ? el("span", { class: "good" }, "✓ agrees") : el("span", { class: "bad" }, "✗ disagrees");
}

function barCell(value, most, format = formatPadded) {
  const number = el("span", {}, numberCell(value, format));
  // Every row leaves room for the longest figure and an "≈", so that the bars start in line.
  number.style.minWidth = `${Math.max(5, format(most).length) + 3}ch`;
  const fill = el("span");
  fill.style.width = `${most > 0 ? 100 * Math.min(1, (value ?? 0) / most) : 0}%`;
  return el("span", { class: "bar" }, number, el("span", { class: "track" }, fill));
}

// A list of [name, value] pairs; one that is false is left out.
function definitionList(pairs) {
  const rows = pairs.filter(Boolean).map(([name, value]) => el("div", {}, el("dt", {}, name), el("dd", {}, value)));
  return el("dl", { class: "facts" }, rows);
}
