// Figures as people read them, the same in every locale. ReportFormat.cs rounds the summary in the same way.
// These two hold a format for each number of decimals: without trailing zeros, and with them.
const numberFormats = formatsByDecimals(false);
const paddedFormats = formatsByDecimals(true);

function formatsByDecimals(padded) {
  return [0, 1, 2, 3, 4, 5, 6].map(decimals =>
    new Intl.NumberFormat("en-US", { minimumFractionDigits: padded ? decimals : 0, maximumFractionDigits: decimals }));
}

// Four significant digits, and every digit before the point.
function formatNumber(value, formats = numberFormats) {
  if (value == null) return "–";
  const size = Math.abs(value);
  if (size === 0) return "0";
  if (size < 1e-3 || size >= 1e9) return value.toExponential(3).replace(/\.?0*e/, "e");
  const decimals = Math.max(0, 3 - Math.floor(Math.log10(size)));
  return formats[decimals].format(value);
}

// In a column, trailing zeros keep the digits in line.
const formatPadded = value => formatNumber(value, Number.isInteger(value) ? numberFormats : paddedFormats);

const formatInteger = value => numberFormats[0].format(value);

const formatCount = (count, noun) => `${formatInteger(count)} ${noun}${count === 1 ? "" : "s"}`;

// Two significant digits, and more where those would round a share up to the whole.
function formatPercent(share) {
  if (share == null) return "–";
  const value = 100 * share;
  if (value >= 99.5 && value < 100) return `${formatNumber(value)}%`;
  const rounded = Math.abs(value) >= 10 ? Math.round(value) : Number(value.toPrecision(2));
  return `${formatNumber(rounded)}%`;
}

function formatEstimate({ mean, low, high }, format) {
  return `${format(mean)} (${formatNumber(low)} to ${formatNumber(high)})`;
}

function truncate(text, most) {
  const letters = [...text];
  return letters.length > most ? `${letters.slice(0, most - 1).join("")}…` : text;
}

// The formats that depend on the plan's clock.
function timeUnit(clock) {
  const inSeconds = clock === "seconds";
  const name = inSeconds ? "s" : "steps";
  return {
    name,
    time: value => (value == null ? "–" : `${formatNumber(value)}\u00a0${value === 1 && !inSeconds ? "step" : name}`),
    label: quantity => `${quantity} (${name})`,
    // Passes a second are too few to picture.
    rate(value) {
      return inSeconds ? `${formatNumber(3600 * value)} an hour` : `${formatNumber(1000 * value)} in 1,000 steps`;
    },
  };
}
