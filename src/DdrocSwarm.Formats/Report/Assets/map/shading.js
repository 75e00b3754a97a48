// What the sites can be coloured by. A choice is { name, values(layer, layerIndex), format }.
function shadingChoices({ map, measured }, unit) {
  const choices = [{ name: "delay in theory", values: layer => guardedOnly(layer.delays, map), format: unit.time }];
  // Measurements belong to the first layer only.
  const measurement = (name, values, format) => ({ name, values: (_, index) => (index === 0 ? values : []), format });
  if (measured) {
    choices.push(
      measurement("measured delay", guardedOnly(measured.mean, map), unit.time),
      measurement("mean idleness", guardedOnly(measured.idleMean, map), unit.time),
      measurement("share of visits", measured.visits, formatPercent));
  }
  if (map.layers[0].states.length > 0) {
    choices.push({ name: "memory", values: layer => layer.states, format: count => formatCount(count, "state") });
  }
  return choices;
}

// A figure for each site, with null at the waypoints. No incident can fall on those, so they must not set a scale.
function guardedOnly(values, { waypoints }) {
  const skipped = new Set(waypoints);
  return values.map((value, site) => (skipped.has(site) ? null : value));
}

// The sites other than waypoints that have a figure, from the greatest figure down.
function rankGuardedSites(values, map) {
  const guarded = guardedOnly(values, map);
  return argsortDescending(guarded).filter(site => guarded[site] != null);
}

// Differences that are only the solver's rounding must not be spread over the whole ramp.
const isFlatRange = ([least, most]) => most - least <= 1e-4 * most;

// Gives each site its step on the colour ramp, and words the ramp for the legend.
function siteShading({ name, values: valuesOf, format }, layer, layerIndex) {
  const values = valuesOf(layer, layerIndex);
  // On a large map a few far-flung sites would take most of the ramp, so it ends short of them.
  const inner = [quantile(values, 0.02), quantile(values, 0.98)];
  const isClipped = values.length > 200 && inner[0] != null && !isFlatRange(inner);
  const [least, most] = isClipped ? inner : extent(values);
  const isFlat = isFlatRange([least, most]);
  return {
    step(site) {
      if (values[site] == null) return null;
      if (isFlat) return rampSteps / 2;
      return Math.round((rampSteps - 1) * clamp((values[site] - least) / (most - least), 0, 1));
    },
    legend() {
      if (values.every(value => value == null)) return `no ${name} in this phase`;
      if (isFlat) return `${name}: ${format(most)} at every site`;
      const [atMost, atLeast] = isClipped ? ["≤ ", "≥ "] : ["", ""];
      return [`${name}: ${atMost}${format(least)}`, el("span", { class: "ramp" }), `${atLeast}${format(most)}`];
    },
  };
}
