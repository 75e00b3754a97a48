// The page's colours as a canvas needs them. They are read from the style sheet, so they follow the theme.
const rampSteps = 32, seriesCount = 7;

function readPalette() {
  const style = getComputedStyle(document.documentElement), colour = name => style.getPropertyValue(`--${name}`).trim();
  const stops = [0, 1, 2, 3, 4].map(k => colour(`ramp${k}`)), series = Array.from({ length: seriesCount }, (_, k) => colour(`series${k}`));
  const ramp = Array.from({ length: rampSteps }, (_, k) => {
    const at = (k / (rampSteps - 1)) * (stops.length - 1), below = Math.min(Math.floor(at), stops.length - 2);
    return mixed(stops[below], stops[below + 1], at - below);
  });
  const named = Object.fromEntries(["ink", "muted", "card", "link", "alarm", "good"].map(name => [name, colour(name)]));
  const zones = series.map(each => mixed(named.card, each, 0.24));
  return { ...named, ramp, series, zones, glow: mixed(named.card, named.alarm, 0.3), font: getComputedStyle(document.body).fontFamily };
}

// There may be more zones than colours, so each takes one that its neighbours lack.
function zoneColours(map, zones) {
  const neighbours = Array.from({ length: zones.length ? extent(zones)[1] + 1 : 0 }, () => []), colours = [];
  map.from.forEach((from, k) => neighbours[Math.max(zones[from], zones[map.to[k]])]?.push(Math.min(zones[from], zones[map.to[k]])));
  neighbours.forEach((earlier, zone) => {
    const taken = new Set(earlier.map(other => colours[other])), inTurn = Array.from({ length: seriesCount }, (_, k) => (zone + k) % seriesCount);
    colours.push(inTurn.find(colour => !taken.has(colour)) ?? inTurn[0]);
  });
  return colours;
}

function mixed(from, to, share) {
  const channel = (hex, k) => parseInt(hex.slice(1 + 2 * k, 3 + 2 * k), 16);
  return `rgb(${[0, 1, 2].map(k => Math.round(channel(from, k) + share * (channel(to, k) - channel(from, k)))).join(" ")})`;
}
