// An axis is { label, values, log, ticks, zero, integers, tight, format } or { label, categories, every }.
// Its scale covers the values and has round ticks. A tight one ends at the values, not at a tick; every keeps all the names.
function scaleOf(axis, wanted) {
  if (axis.categories) {
    const ticks = thinned([...axis.categories.keys()], axis.every ? Infinity : 2 * wanted);
    return { ticks, share: value => (value + 0.5) / axis.categories.length, text: value => axis.categories[value] };
  }
  return { text: axis.format ?? tickText, ...(axis.log ? logScale(axis, wanted) : linearScale(axis, wanted)) };
}

// Ticks are round already, and close ones need more than four digits to differ.
function tickText(value) {
  const size = Math.abs(value);
  return size < 1e-3 || size >= 1e9 ? figure(value) : size >= 1e6 ? `${numberFormats[6].format(value / 1e6)}M` : numberFormats[6].format(value);
}

function linearScale(axis, wanted) {
  let [least, most] = extent(axis.zero ? [0, ...axis.values] : axis.values);
  if (most - least <= 1e-6 * Math.abs(most)) [least, most] = most === 0 ? [0, 1] : [least - 0.05 * Math.abs(least), most + 0.05 * Math.abs(most)];
  const rough = Math.max((most - least) / wanted, axis.integers ? 1 : 0), power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find(factor => factor * power >= rough * 0.8);
  const first = Math.floor(least / step + 1e-9), last = Math.ceil(most / step - 1e-9);
  const ticks = Array.from({ length: last - first + 1 }, (_, k) => Number(((first + k) * step).toPrecision(12)));
  if (axis.tight) return { ticks: ticks.filter(tick => tick >= least && tick <= most), share: value => (value - least) / (most - least) };
  return { ticks, share: value => (value / step - first) / (last - first) };
}

function logScale(axis, wanted) {
  const [least, most] = extent(axis.values.filter(value => value > 0).map(Math.log10));
  const margin = Math.max(0.04 * (most - least), 0.02), from = least - margin, to = most + margin;
  const stride = Math.max(1, Math.ceil((to - from) / wanted)), factors = to - from < 0.8 ? [1, 1.5, 2, 3, 4, 5, 7] : 2 * (to - from) < wanted ? [1, 2, 5] : [1];
  const round = [];
  for (let power = Math.floor(from / stride) * stride; power <= to; power += stride) round.push(...factors.map(factor => Number(`${factor}e${power}`)));
  const share = value => (value > 0 ? (Math.log10(value) - from) / (to - from) : -1);
  return { ticks: (axis.ticks ? thinned(axis.ticks, 2 * wanted) : round).filter(tick => share(tick) >= 0 && share(tick) <= 1), share };
}
