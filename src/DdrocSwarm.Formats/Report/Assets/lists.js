// Arithmetic on lists that may be too long to spread into arguments, and may hold nulls.
function extent(values) {
  let least = Infinity;
  let most = -Infinity;
  for (const value of values) {
    if (!Number.isFinite(value)) continue;
    least = Math.min(least, value);
    most = Math.max(most, value);
  }
  return least <= most ? [least, most] : [0, 0];
}

const minimum = values => extent(values)[0];

const maximum = values => extent(values)[1];

const range = length => Array.from({ length }, (_, k) => k);

const clamp = (value, least, most) => Math.min(most, Math.max(least, value));

function quantile(values, level) {
  const sorted = Float64Array.from(values.filter(Number.isFinite)).sort();
  return sorted[Math.round(level * (sorted.length - 1))];
}

// At most so many items, evenly spaced, with the first and the last.
function downsample(items, most) {
  if (items.length <= most) return items;
  return range(most).map(k => items[Math.round((k * (items.length - 1)) / (most - 1))]);
}

// The indices of values from the greatest down, with those of nulls last.
const argsortDescending = values => [...values.keys()].sort((a, b) => (values[b] ?? -1) - (values[a] ?? -1));

// The first of the nearest items, or null if none is nearer than the limit.
function nearestWithin(items, distanceOf, limit) {
  let nearest = null;
  let least = limit;
  for (const item of items) {
    const distance = distanceOf(item);
    if (distance < least) {
      nearest = item;
      least = distance;
    }
  }
  return nearest;
}
