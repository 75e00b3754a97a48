// The map with its controls and the replay. The robots have a canvas of their own, so a city is not repainted for every frame.
function mapSection(data, unit, layerChoices) {
  const { map } = data, shadings = shadingChoices(data, unit);
  const still = el("canvas", { class: "still" }), live = el("canvas", { class: "live" }), legend = el("ul", { class: "key" });
  const stage = el("div", { class: "stage", tabindex: 0, role: "img", "aria-label": `Map of ${counted(map.names.length, "site")}` }, still, live);
  // On a city, rings round the sites that the adversary strikes would hide their colours.
  const strikes = map.names.length > 500 ? "glow" : "rings", scene = { map, view: mapViewport(map, stage, repaintSoon), strikes };
  let [layerIndex, shadingIndex, moment, queued] = [0, 0, null, false];

  function repaint() {
    queued = false;
    paintMap(clearedPen(still, scene.view), scene);
    repaintReplay();
  }

  function repaintReplay() {
    const pen = clearedPen(live, scene.view);
    if (moment?.layer === layerIndex) paintReplay(pen, scene, moment);
  }

  function repaintSoon() {
    if (!queued) requestAnimationFrame(repaint);
    queued = true;
  }

  function choose(layer, shading) {
    [layerIndex, shadingIndex] = [layer, shading];
    scene.layer = map.layers[layer] ?? map.layers[0];
    scene.layer.zoneColours ??= zoneColours(map, scene.layer.zones);
    scene.shading = shadingOf(shadings[shading], scene.layer, layer);
    legend.replaceChildren(...mapLegend(scene, data.replay != null));
    layerChooser.control.selectedIndex = layer;
    if (scene.palette) repaintSoon();
  }

  function showMoment(next) {
    moment = next;
    if (moment.layer !== layerIndex) choose(moment.layer, shadingIndex);
    else if (scene.palette) repaintReplay();
  }

  function showSite(site) {
    scene.marked = site;
    scene.view.centreOn(site);
    stage.scrollIntoView({ block: "center" });
  }

  const layerChooser = chooser(layerChoices.label, layerChoices.names.slice(0, map.layers.length), index => choose(index, shadingIndex));
  const strikesBox = el("input", { type: "checkbox", checked: "", change() {
    scene.strikes = strikesBox.checked && strikes;
    choose(layerIndex, shadingIndex);
  } });
  const tools = el("div", { class: "tools" },
    map.layers.length > 1 && layerChooser,
    shadings.length > 1 && chooser("Colour", shadings.map(each => each.name), index => choose(layerIndex, index)),
    map.layers[0].adversary.length > 0 && el("label", { class: "chooser" }, strikesBox, "Worst adversary"),
    zoomButtons(scene.view));

  choose(0, 0);
  const player = data.replay && replayPlayer(replayTimeline(data), unit, showMoment);
  tipsOn(stage, (x, y) => mapTipAt(x, y, scene, layerIndex === 0 ? data.measured : null, unit));
  drawLater(stage, () => {
    // On paper, the map must fit on the first page with the summary.
    const tallest = isOnPaper() ? 400 : 580;
    stage.style.height = `${Math.round(clamp(stage.clientWidth * scene.view.aspect + 40, 260, tallest))}px`;
    scene.view.resize(stage.clientWidth, stage.clientHeight);
    scene.palette = readPalette();
    repaint();
  });
  return { element: section("map", "The patrol", mapLead(data), el("figure", { class: "map" }, tools, stage, player, legend)), showSite };
}

function clearedPen(canvas, { width, height }) {
  const density = isOnPaper() ? 3 : devicePixelRatio, pen = canvas.getContext("2d");
  // Setting the size clears the canvas. On paper, clearRect would also wipe out the canvas underneath.
  [canvas.width, canvas.height] = [Math.round(density * width), Math.round(density * height)];
  pen.scale(density, density);
  return pen;
}

function zoomButtons(view) {
  const button = (text, label, click) => el("button", { type: "button", "aria-label": label, title: label, click }, text);
  return el("span", { class: "zoom" },
    button("+", "Zoom in", () => view.zoomBy(1.6)), button("−", "Zoom out", () => view.zoomBy(1 / 1.6)), button("Fit", "Fit the whole map", view.fit));
}

function mapLead({ map, replay, plan }) {
  const partial = replay && replay.robots.length < plan.robots;
  return [
    map.laidOut && "The map has no coordinates, so its layout is computed from the links. ",
    map.linksLeftOut > 0 && `The ${whole(map.linksLeftOut)} least used links are not drawn. `,
    replay && `The replay is a stretch of the first replication${partial ? `, with ${replay.robots.length} of the ${counted(plan.robots, "robot")}` : ""}. `,
    el("span", { class: "on-screen" }, "Point for figures, scroll or pinch to zoom, drag to pan."),
  ];
}
