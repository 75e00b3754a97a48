// Tables. A column is { head, cell(row, index), text }, where text aligns it to the left; one that is false is left out.
function table(rows, allColumns, rowClass = () => null) {
  const shown = allColumns.filter(Boolean);
  const align = column => (column.text ? "text" : null);
  return el("div", { class: "scroll" }, el("table", {},
    el("thead", {}, el("tr", {}, shown.map(column => el("th", { scope: "col", class: align(column) }, column.head)))),
    el("tbody", {}, rows.map((row, index) => el("tr", { class: rowClass(row) },
      shown.map(column => el("td", { class: align(column) }, column.cell(row, index))))))));
}

// A rounded figure that keeps its exact value for scripts.
const exact = (value, format = padded) => (value == null ? "–" : el("data", { value }, format(value)));

const interval = estimate => (estimate.low == null ? "–" : [exact(estimate.low), " to ", exact(estimate.high)]);

const verdict = agrees =>
  agrees == null ? el("span", { class: "muted" }, "not tested") : el("span", { class: agrees ? "good" : "bad" }, agrees ? "✓ agrees" : "✗ disagrees");

function bar(value, most, format = padded) {
  const fill = el("span"), number = el("span", {}, exact(value, format));
  // Every row leaves room for the longest figure and an "≈", so that the bars start in line.
  number.style.minWidth = `${Math.max(5, format(most).length) + 3}ch`;
  fill.style.width = `${most > 0 ? 100 * Math.min(1, (value ?? 0) / most) : 0}%`;
  return el("span", { class: "bar" }, number, el("span", { class: "track" }, fill));
}

const facts = pairs => el("dl", { class: "facts" }, pairs.filter(Boolean).map(([name, value]) => el("div", {}, el("dt", {}, name), el("dd", {}, value))));
