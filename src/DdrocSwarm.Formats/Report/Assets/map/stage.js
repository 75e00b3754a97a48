// The two canvases of a map, with its viewport, its background and the choice of level.
// What moves has a canvas of its own, painted by paintLive(ctx), so a city is not repainted for every frame.
function mapStage(map, paintLive = () => {}) {
  const stillCanvas = el("canvas", { class: "still" });
  const liveCanvas = el("canvas", { class: "live" });
  const label = `Map of ${formatCount(map.names.length, "site")}`;
  const element = el("div", { class: "stage", tabindex: 0, role: "img", "aria-label": label }, stillCanvas, liveCanvas);
  const scene = { map, view: mapViewport(map, element, requestRepaint), level: 0 };
  const levelDropdown = map.levels.length > 1 && dropdown("Level", map.levels, showLevel);
  let repaintRequested = false;

  function repaint() {
    repaintRequested = false;
    paintMap(clearedContext(stillCanvas, scene.view), scene);
    repaintLive();
  }

  // The scene has no palette until the map is on the page, and nothing can be painted before then.
  function repaintLive() {
    if (scene.palette) paintLive(clearedContext(liveCanvas, scene.view));
  }

  function requestRepaint() {
    if (!scene.palette || repaintRequested) return;
    repaintRequested = true;
    requestAnimationFrame(repaint);
  }

  function showLevel(level) {
    if (!levelDropdown || level === scene.level) return;
    scene.level = level;
    levelDropdown.control.selectedIndex = level;
    requestRepaint();
  }

  function layOut() {
    // On paper, the map must fit on the first page with the summary.
    const tallest = isPrinting() ? 400 : 580;
    const height = clamp(element.clientWidth * scene.view.aspect + 40, 260, tallest);
    element.style.height = `${Math.round(height)}px`;
    scene.view.resize(element.clientWidth, element.clientHeight);
    scene.palette = readPalette();
    repaint();
  }

  // A picture that cannot be decoded is left out.
  function loadBackground() {
    const load = () => {
      scene.image = image;
      requestRepaint();
      element.classList.add("has-background");
    };
    const image = el("img", { load, src: map.background.image });
  }

  if (map.background) loadBackground();
  registerDrawing(element, layOut);
  return { element, scene, levelDropdown, showLevel, requestRepaint, repaintLive };
}

function zoomButtons(view) {
  const step = 1.6;
  const button = (text, title, click) => el("button", { type: "button", "aria-label": title, title, click }, text);
  return el("span", { class: "zoom" },
    button("+", "Zoom in", () => view.zoomBy(step)),
    button("−", "Zoom out", () => view.zoomBy(1 / step)),
    button("Fit", "Fit the whole map", view.fit));
}
