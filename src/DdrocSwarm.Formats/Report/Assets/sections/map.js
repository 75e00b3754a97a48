// The map with its controls and the replay.
// The robots have a canvas of their own, so a city is not repainted for every frame.
function mapSection(data, unit, layerChoices) {
  const { map } = data;
  const shadings = shadingChoices(data, unit);
  const stillCanvas = el("canvas", { class: "still" });
  const liveCanvas = el("canvas", { class: "live" });
  const legend = el("ul", { class: "key" });
  const label = `Map of ${formatCount(map.names.length, "site")}`;
  const stage = el("div", { class: "stage", tabindex: 0, role: "img", "aria-label": label }, stillCanvas, liveCanvas);
  // On a city, rings round the sites that the adversary strikes would hide their colours.
  const adversaryMark = map.names.length > 500 ? "glow" : "rings";
  const scene = { map, view: mapViewport(map, stage, requestRepaint), adversaryMark };
  let layerIndex = 0;
  let shadingIndex = 0;
  let moment = null;
  let repaintRequested = false;

  function repaint() {
    repaintRequested = false;
    paintMap(clearedContext(stillCanvas, scene.view), scene);
    repaintReplay();
  }

  function repaintReplay() {
    const ctx = clearedContext(liveCanvas, scene.view);
    if (moment?.layer === layerIndex) paintReplay(ctx, scene, moment);
  }

  function requestRepaint() {
    if (!repaintRequested) requestAnimationFrame(repaint);
    repaintRequested = true;
  }

  // The scene has no palette until the map is on the page, and nothing can be painted before then.
  function select(layer, shading) {
    layerIndex = layer;
    shadingIndex = shading;
    scene.layer = map.layers[layer] ?? map.layers[0];
    scene.layer.zoneColours ??= colourZones(map, scene.layer.zones);
    scene.shading = siteShading(shadings[shading], scene.layer, layer);
    legend.replaceChildren(...mapLegend(scene, data.replay != null));
    layerDropdown.control.selectedIndex = layer;
    if (scene.palette) requestRepaint();
  }

  function showMoment(next) {
    moment = next;
    if (moment.layer !== layerIndex) select(moment.layer, shadingIndex);
    else if (scene.palette) repaintReplay();
  }

  function showSite(site) {
    scene.selectedSite = site;
    scene.view.centreOn(site);
    stage.scrollIntoView({ block: "center" });
  }

  function toggleAdversary() {
    scene.adversaryMark = adversaryCheckbox.checked && adversaryMark;
    select(layerIndex, shadingIndex);
  }

  function layOut() {
    // On paper, the map must fit on the first page with the summary.
    const tallest = isPrinting() ? 400 : 580;
    const height = clamp(stage.clientWidth * scene.view.aspect + 40, 260, tallest);
    stage.style.height = `${Math.round(height)}px`;
    scene.view.resize(stage.clientWidth, stage.clientHeight);
    scene.palette = readPalette();
    repaint();
  }

  const layerNames = layerChoices.names.slice(0, map.layers.length);
  const layerDropdown = dropdown(layerChoices.label, layerNames, index => select(index, shadingIndex));
  const shadingDropdown = dropdown("Colour", shadings.map(each => each.name), index => select(layerIndex, index));
  const adversaryCheckbox = el("input", { type: "checkbox", checked: "", change: toggleAdversary });
  const tools = el("div", { class: "tools" },
    map.layers.length > 1 && layerDropdown,
    shadings.length > 1 && shadingDropdown,
    map.layers[0].adversary.length > 0 && el("label", { class: "chooser" }, adversaryCheckbox, "Worst adversary"),
    zoomButtons(scene.view));

  select(0, 0);
  const player = data.replay && replayPlayer(replayTimeline(data), unit, showMoment);
  attachTooltips(stage, (x, y) => mapTooltipAt(x, y, scene, layerIndex === 0 ? data.measured : null, unit));
  registerDrawing(stage, layOut);
  const figure = el("figure", { class: "map" }, tools, stage, player, legend);
  return { element: section("map", "The patrol", mapLead(data), figure), showSite };
}

function zoomButtons(view) {
  const step = 1.6;
  const button = (text, title, click) => el("button", { type: "button", "aria-label": title, title, click }, text);
  return el("span", { class: "zoom" },
    button("+", "Zoom in", () => view.zoomBy(step)),
    button("−", "Zoom out", () => view.zoomBy(1 / step)),
    button("Fit", "Fit the whole map", view.fit));
}

function mapLead({ map, replay, plan }) {
  return [
    map.laidOut && "The map has no coordinates, so its layout is computed from the links. ",
    map.linksLeftOut > 0 && `The ${formatInteger(map.linksLeftOut)} least used links are not drawn. `,
    replay && replayLead(replay, plan),
    el("span", { class: "on-screen" }, "Point for figures, scroll or pinch to zoom, drag to pan."),
  ];
}

function replayLead(replay, plan) {
  const shown = replay.robots.length;
  const partial = shown < plan.robots ? `, with ${shown} of the ${formatCount(plan.robots, "robot")}` : "";
  return `The replay is a stretch of the first replication${partial}. `;
}
