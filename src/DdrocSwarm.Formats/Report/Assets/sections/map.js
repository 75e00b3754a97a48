// The map with its controls and the replay.
function mapSection(data, unit, layerChoices) {
  const { map } = data;
  const shadings = shadingChoices(data, unit);
  const legend = el("ul", { class: "key" });
  // On a city, rings round the sites that the adversary strikes would hide their colours.
  const adversaryMark = map.names.length > 500 ? "glow" : "rings";
  const stage = mapStage(map, paintMoment);
  const scene = Object.assign(stage.scene, { adversaryMark });
  let layerIndex = 0;
  let shadingIndex = 0;
  let moment = null;

  function paintMoment(ctx) {
    if (moment?.layer === layerIndex) paintReplay(ctx, scene, moment);
  }

  function select(layer, shading) {
    layerIndex = layer;
    shadingIndex = shading;
    scene.layer = map.layers[layer] ?? map.layers[0];
    scene.layer.zoneColours ??= colourZones(map, scene.layer.zones);
    scene.shading = siteShading(shadings[shading], scene.layer, layer);
    legend.replaceChildren(...mapLegend(scene, data.replay != null));
    layerDropdown.control.selectedIndex = layer;
    stage.requestRepaint();
  }

  // The view goes with a lone robot when it changes level, and can be turned to any level in between.
  function followLoneRobot(before, now) {
    const levelOf = each => (each?.robots.length === 1 ? map.level[nearestSite(each.robots[0])] : null);
    const level = levelOf(now);
    if (level != null && level !== levelOf(before)) stage.showLevel(level);
  }

  function showMoment(next) {
    followLoneRobot(moment, next);
    moment = next;
    if (moment.layer !== layerIndex) select(moment.layer, shadingIndex);
    else stage.repaintLive();
  }

  function showSite(site) {
    scene.selectedSite = site;
    stage.showLevel(map.level[site]);
    scene.view.centreOn(site);
    stage.element.scrollIntoView({ block: "center" });
  }

  function toggleAdversary() {
    scene.adversaryMark = adversaryCheckbox.checked && adversaryMark;
    select(layerIndex, shadingIndex);
  }

  const layerNames = layerChoices.names.slice(0, map.layers.length);
  const layerDropdown = dropdown(layerChoices.label, layerNames, index => select(index, shadingIndex));
  const shadingDropdown = dropdown("Colour", shadings.map(each => each.name), index => select(layerIndex, index));
  const adversaryCheckbox = el("input", { type: "checkbox", checked: "", change: toggleAdversary });
  const tools = el("div", { class: "tools" },
    stage.levelDropdown,
    map.layers.length > 1 && layerDropdown,
    shadings.length > 1 && shadingDropdown,
    map.layers[0].adversary.length > 0 && el("label", { class: "chooser" }, adversaryCheckbox, "Worst adversary"),
    zoomButtons(scene.view));

  select(0, 0);
  const player = data.replay && replayPlayer(replayTimeline(data), unit, showMoment);
  const tooltips = {
    site: site => siteTooltip(site, scene, layerIndex === 0 ? data.measured : null, unit),
    line: line => linkTooltip(line, scene, unit),
  };
  attachTooltips(stage.element, (x, y) => mapTooltipAt(x, y, scene, tooltips));
  const figure = el("figure", { class: "map" }, tools, stage.element, player, legend);
  return { element: section("map", "The patrol", mapLead(data), figure), showSite };
}

function mapLead({ map, replay, plan }) {
  const leftOut = map.layers ? "least used" : "last";
  return [
    map.laidOut && "The map has no coordinates, so its layout is computed from the links. ",
    map.linksLeftOut > 0 && `The ${formatInteger(map.linksLeftOut)} ${leftOut} links are not drawn. `,
    replay && replayLead(replay, plan),
    el("span", { class: "on-screen" }, "Point for figures, scroll or pinch to zoom, drag to pan."),
  ];
}

function replayLead(replay, plan) {
  const shown = replay.robots.length;
  const partial = shown < plan.robots ? `, with ${shown} of the ${formatCount(plan.robots, "robot")}` : "";
  return `The replay is a stretch of the first replication${partial}. `;
}
