// What the sites can be coloured by. Measurements belong to the first layer only.
function shadingChoices({ measured }, unit) {
  const choices = [{ name: "delay in theory", values: layer => layer.delays, format: unit.time }];
  const add = (name, values, format) => choices.push({ name, values: (_, index) => (index === 0 ? values : []), format });
  if (measured) {
    add("measured delay", measured.mean, unit.time);
    add("mean idleness", measured.idleMean, unit.time);
    add("share of visits", measured.visits, percent);
  }
  return choices;
}

function shadingOf(choice, layer, index) {
  const values = choice.values(layer, index), all = extent(values);
  // On a large map a few far-flung sites would take most of the ramp, so it ends short of them.
  const inner = [quantile(values, 0.02), quantile(values, 0.98)], clipped = values.length > 200 && inner[1] - inner[0] > 1e-4 * inner[1];
  const [least, most] = clipped ? inner : all;
  // Differences that are only the solver's rounding must not be spread over the whole ramp.
  const even = most - least <= 1e-4 * most;
  return {
    step: site => (values[site] == null ? null : even ? rampSteps / 2 : Math.round((rampSteps - 1) * clamp((values[site] - least) / (most - least), 0, 1))),
    legend: () => (values.every(value => value == null) ? `no ${choice.name} in this phase`
      : even ? `${choice.name}: ${choice.format(most)} at every site`
        : [`${choice.name}: ${clipped ? "≤ " : ""}${choice.format(least)}`, el("span", { class: "ramp" }), `${clipped ? "≥ " : ""}${choice.format(most)}`]),
  };
}
