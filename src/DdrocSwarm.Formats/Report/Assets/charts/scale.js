// An axis is { label, values, log, ticks, zero, integers, tight, format } or { label, categories, showAll }.
// Its scale covers the values and has round ticks; a tight one ends at the values, not at a tick.
// A scale is { ticks, text(tick), fraction(value) }, where the fraction runs from 0 to 1 along the axis.
function axisScale(axis, tickCount) {
  if (axis.categories) return categoryScale(axis, tickCount);
  const scale = axis.log ? logScale(axis, tickCount) : linearScale(axis, tickCount);
  return { ...scale, text: axis.format ?? formatTick };
}

// Ticks are round already, and close ones need more than four digits to differ.
function formatTick(value) {
  const size = Math.abs(value);
  if (size < 1e-3 || size >= 1e9) return formatNumber(value);
  return size >= 1e6 ? `${numberFormats[6].format(value / 1e6)}M` : numberFormats[6].format(value);
}

function categoryScale({ categories, showAll }, tickCount) {
  return {
    ticks: downsample([...categories.keys()], showAll ? Infinity : 2 * tickCount),
    text: value => categories[value],
    fraction: value => (value + 0.5) / categories.length,
  };
}

// The extent of some values, widened where they are all but equal.
function visibleExtent(values) {
  const [least, most] = extent(values);
  if (most - least > 1e-6 * Math.abs(most)) return [least, most];
  return most === 0 ? [0, 1] : [least - 0.05 * Math.abs(least), most + 0.05 * Math.abs(most)];
}

function linearScale(axis, tickCount) {
  const [least, most] = visibleExtent(axis.zero ? [0, ...axis.values] : axis.values);
  const roughStep = Math.max((most - least) / tickCount, axis.integers ? 1 : 0);
  const power = 10 ** Math.floor(Math.log10(roughStep));
  const step = power * [1, 2, 5, 10].find(factor => factor * power >= roughStep * 0.8);
  const first = Math.floor(least / step + 1e-9);
  const last = Math.ceil(most / step - 1e-9);
  const ticks = range(last - first + 1).map(k => Number(((first + k) * step).toPrecision(12)));
  if (!axis.tight) return { ticks, fraction: value => (value / step - first) / (last - first) };
  return {
    ticks: ticks.filter(tick => tick >= least && tick <= most),
    fraction: value => (value - least) / (most - least),
  };
}

function logScale(axis, tickCount) {
  const [least, most] = extent(axis.values.filter(value => value > 0).map(Math.log10));
  const margin = Math.max(0.04 * (most - least), 0.02);
  const from = least - margin;
  const to = most + margin;
  const fraction = value => (value > 0 ? (Math.log10(value) - from) / (to - from) : -1);
  const ticks = axis.ticks ? downsample(axis.ticks, 2 * tickCount) : logTicks(from, to, tickCount);
  return { ticks: ticks.filter(tick => fraction(tick) >= 0 && fraction(tick) <= 1), fraction };
}

// Round numbers between two powers of ten. The fewer the decades, the more ticks each has.
function logTicks(from, to, tickCount) {
  const decades = to - from;
  const stride = Math.max(1, Math.ceil(decades / tickCount));
  let factors = [1];
  if (decades < 0.8) factors = [1, 1.5, 2, 3, 4, 5, 7];
  else if (2 * decades < tickCount) factors = [1, 2, 5];
  const ticks = [];
  for (let power = Math.floor(from / stride) * stride; power <= to; power += stride) {
    ticks.push(...factors.map(factor => Number(`${factor}e${power}`)));
  }
  return ticks;
}
