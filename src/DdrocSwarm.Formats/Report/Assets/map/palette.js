// The page's colours as a canvas needs them. They are read from the style sheet, so they follow the theme.
const rampSteps = 32;
const rampStops = 5;
const seriesCount = 7;

function readPalette() {
  const style = getComputedStyle(document.documentElement);
  const colour = name => style.getPropertyValue(`--${name}`).trim();
  const names = ["ink", "muted", "card", "link", "alarm", "good"];
  const named = Object.fromEntries(names.map(name => [name, colour(name)]));
  const series = range(seriesCount).map(k => colour(`series${k}`));
  return {
    ...named,
    series,
    ramp: colourRamp(range(rampStops).map(k => colour(`ramp${k}`))),
    zones: series.map(each => mixColours(named.card, each, 0.24)),
    glow: mixColours(named.card, named.alarm, 0.3),
    font: getComputedStyle(document.body).fontFamily,
  };
}

function colourRamp(stops) {
  return range(rampSteps).map(step => {
    const position = (step / (rampSteps - 1)) * (stops.length - 1);
    const below = Math.min(Math.floor(position), stops.length - 2);
    return mixColours(stops[below], stops[below + 1], position - below);
  });
}

// Greedy graph colouring: there may be more zones than colours, so each takes one that its neighbours lack.
function colourZones(map, zones) {
  if (zones.length === 0) return [];
  const earlierNeighbours = range(maximum(zones) + 1).map(() => []);
  map.from.forEach((from, line) => {
    const ends = [zones[from], zones[map.to[line]]];
    earlierNeighbours[Math.max(...ends)]?.push(Math.min(...ends));
  });
  const colours = [];
  earlierNeighbours.forEach((neighbours, zone) => {
    const taken = new Set(neighbours.map(other => colours[other]));
    const candidates = range(seriesCount).map(k => (zone + k) % seriesCount);
    colours.push(candidates.find(colour => !taken.has(colour)) ?? candidates[0]);
  });
  return colours;
}

// Both colours are written #rrggbb.
function mixColours(from, to, share) {
  const channel = (hex, k) => parseInt(hex.slice(1 + 2 * k, 3 + 2 * k), 16);
  const mixed = range(3).map(k => Math.round(channel(from, k) + share * (channel(to, k) - channel(from, k))));
  return `rgb(${mixed.join(" ")})`;
}
