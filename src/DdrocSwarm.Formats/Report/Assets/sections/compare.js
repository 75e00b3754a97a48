// A plan beside reactive rules, or alone under other conditions than its own: the figures, and a replay of each.
function compareSections(data, unit) {
  return [
    measuredPatrolsSection(data.compare, unit),
    replaysSection(data, unit),
    learnedStrikesSection(data.compare, unit),
    compareDetailsSection(data.compare, unit),
  ];
}

const isOwnPlan = patrol => (patrol.name === "plan" ? "own" : null);

function measuredRangeCell({ low, high }, format = formatPadded) {
  if (low == null) return "–";
  if (high == null) return ["over ", numberCell(low, format)];
  return [numberCell(low, format), " to ", numberCell(high, format)];
}

function measuredPatrolsSection({ patrols }, unit) {
  const longest = maximum(patrols.map(patrol => patrol.worstCase.mean));
  const interval = key => ({ head: "95% interval", cell: patrol => measuredRangeCell(patrol[key]) });
  const figures = table(patrols, [
    { head: "patrol", alignLeft: true, cell: patrol => patrol.name },
    { head: unit.label("worst-case delay"), alignLeft: true, cell: patrol => barCell(patrol.worstCase.mean, longest) },
    interval("worstCase"),
    { head: unit.label("nominal delay"), cell: patrol => numberCell(patrol.nominalDelay.mean) },
    interval("nominalDelay"),
    { head: unit.label("idleness"), cell: patrol => numberCell(patrol.idleness.mean) },
    interval("idleness"),
  ], isOwnPlan);
  const lead = patrols.length > 1 && "Each has the same map, robots, conditions and ball, and its own worst adversary.";
  const caption = figcaption("The worst adversary is chosen on half of the replications, and measured on the others.");
  return section("measured", "As measured", lead || null, el("figure", {}, figures, caption));
}

function learnedStrikesSection({ patrols }, unit) {
  const struck = patrols.filter(patrol => patrol.intruder);
  if (struck.length === 0) return null;
  const cue = ({ from, to }) => (from === to ? `stays at ${from}` : `leaves ${from} for ${to}`);
  const strikes = table(struck, [
    { head: "patrol", alignLeft: true, cell: patrol => patrol.name },
    { head: "he is met", alignLeft: true, cell: ({ intruder }) => barCell(intruder.mean, 1, formatPercent) },
    { head: "95% interval", cell: ({ intruder }) => measuredRangeCell(intruder, formatPercent) },
    { head: "he strikes at", alignLeft: true, cell: ({ intruder }) => intruder.site },
    { head: "as a robot", alignLeft: true, cell: ({ intruder }) => cue(intruder) },
    { head: unit.label("he needs"), cell: ({ intruder }) => numberCell(intruder.attack) },
  ], isOwnPlan);
  const lead = "He watched half of the replications to learn where and when to strike, and was judged on the others. "
    + "One who knows more than a robot's last departure may be met less often.";
  return section("learned", "An intruder who learns", lead, el("figure", {}, strikes));
}

function replaysSection(data, unit) {
  const { map, compare } = data;
  // One scale of colour for all, so that the maps can be compared.
  const allDelays = map.layers.flatMap(layer => layer.delays);
  const shading = siteShading({ name: "measured delay", values: () => allDelays, format: unit.time });
  const figures = compare.patrols.map((_, index) => replayFigure(data, index, shading, unit));
  const lead = [
    map.laidOut && "The map has no coordinates, so its layout is computed from the links. ",
    "Each replay is a stretch of the first replication, with the same sample of incidents.",
  ];
  return section("replays", "Replays", lead, columns(figures));
}

function replayFigure({ map, compare, replays, phases }, index, sharedShading, unit) {
  const unplanned = { adversary: [], zones: [], zoneColours: [], robotPatrols: [], states: [] };
  const layer = { ...map.layers[index], ...unplanned };
  const shading = { ...sharedShading, step: site => sharedShading.step(index * map.names.length + site) };
  let moment = null;
  const stage = mapStage(map, ctx => moment && paintReplay(ctx, stage.scene, moment));
  const scene = Object.assign(stage.scene, { layer, shading });

  const player = replayPlayer(replayTimeline({ replay: replays[index], plan: { phases } }), unit, next => {
    moment = next;
    stage.repaintLive();
  });
  const tooltips = {
    site: site => ({ title: map.names[site], rows: [["measured delay", unit.time(layer.delays[site])]] }),
    line: line => linkTooltip(line, scene, unit),
  };
  attachTooltips(stage.element, (x, y) => mapTooltipAt(x, y, scene, tooltips));
  const name = el("strong", {}, compare.patrols[index].name);
  const tools = el("div", { class: "tools" }, name, stage.levelDropdown, zoomButtons(scene.view));
  const legend = el("ul", { class: "key" }, mapLegend(scene, true));
  return el("figure", { class: "map" }, tools, stage.element, player, legend);
}

function compareDetailsSection({ replications, moves, horizon, notes }, unit) {
  const run = definitionList([
    ["replications of each patrol", numberCell(replications, formatInteger)],
    ["moves", numberCell(moves, formatInteger)],
    ["horizon of a replication", numberCell(horizon, unit.time)],
  ]);
  return section("details", "Details", null, columns(panel("The run", run), notesPanel(notes)));
}
