// Arithmetic on lists that may be too long to spread into arguments, and may hold nulls.
function extent(values) {
  let [least, most] = [Infinity, -Infinity];
  for (const value of values) {
    if (Number.isFinite(value)) [least, most] = [Math.min(least, value), Math.max(most, value)];
  }
  return least <= most ? [least, most] : [0, 0];
}

function quantile(values, level) {
  const sorted = Float64Array.from(values.filter(Number.isFinite)).sort();
  return sorted[Math.round(level * (sorted.length - 1))];
}

// At most so many items, evenly spaced, with the first and the last.
const thinned = (items, most) =>
  items.length <= most ? items : Array.from({ length: most }, (_, k) => items[Math.round((k * (items.length - 1)) / (most - 1))]);

const byFalling = values => [...values.keys()].sort((a, b) => (values[b] ?? -1) - (values[a] ?? -1));

const clamp = (value, least, most) => Math.min(most, Math.max(least, value));
