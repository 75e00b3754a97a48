// Figures as people read them, the same in every locale. ReportFormat.cs rounds the summary in the same way.
const formatsWith = option => [0, 1, 2, 3, 4, 5, 6].map(decimals => new Intl.NumberFormat("en-US", { maximumFractionDigits: decimals, [option]: decimals }));
const numberFormats = formatsWith("maximumFractionDigits"), paddedFormats = formatsWith("minimumFractionDigits");

function figure(value, formats = numberFormats) {
  if (value == null) return "–";
  const size = Math.abs(value);
  if (size === 0) return "0";
  if (size < 1e-3 || size >= 1e9) return value.toExponential(3).replace(/\.?0*e/, "e");
  return formats[Math.max(0, 3 - Math.floor(Math.log10(size)))].format(value);
}

// In a column, trailing zeros keep the digits in line.
const padded = value => figure(value, Number.isInteger(value) ? numberFormats : paddedFormats);

const whole = value => numberFormats[0].format(value);

const counted = (count, thing) => `${whole(count)} ${thing}${count === 1 ? "" : "s"}`;

function percent(share) {
  if (share == null) return "–";
  const value = 100 * share;
  return `${figure(value >= 99.5 && value < 100 ? value : Math.abs(value) >= 10 ? Math.round(value) : Number(value.toPrecision(2)))}%`;
}

const measuredText = (estimate, format) => `${format(estimate.mean)} (${figure(estimate.low)} to ${figure(estimate.high)})`;

function timeUnit(clock) {
  const name = clock === "seconds" ? "s" : "steps";
  return {
    name,
    time: value => (value == null ? "–" : `${figure(value)}\u00a0${value === 1 && name === "steps" ? "step" : name}`),
    label: quantity => `${quantity} (${name})`,
    // Passes a second are too few to picture.
    rate: value => (name === "s" ? `${figure(3600 * value)} an hour` : `${figure(1000 * value)} in 1,000 steps`),
  };
}
