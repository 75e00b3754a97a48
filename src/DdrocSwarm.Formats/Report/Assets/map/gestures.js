// Turns the wheel, drags, pinches and keys into moves of a viewport.
function followGestures(stage, view) {
  followWheel(stage, view);
  followPointers(stage, view);
  followKeys(stage, view);
}

function followWheel(stage, view) {
  const scrollPauseMs = 250;
  let scrolledAt = -Infinity;
  const onScroll = event => {
    scrolledAt = event.timeStamp;
  };
  const onWheel = event => {
    // Someone who is scrolling past the map must not get caught in it.
    const scrolling = event.timeStamp - scrolledAt < scrollPauseMs || (event.deltaY > 0 && !view.isZoomed());
    if (scrolling && !event.ctrlKey) return;
    event.preventDefault();
    view.zoomBy(Math.exp(-clamp(wheelPixels(event), -150, 150) / 400), ...pointerPosition(stage, event));
  };
  addEventListener("scroll", onScroll, { passive: true });
  stage.addEventListener("wheel", onWheel, { passive: false });
}

// Some wheels count lines, and a pinch on a touchpad comes as small steps with the control key.
function wheelPixels({ deltaY, deltaMode, ctrlKey }) {
  if (deltaMode !== WheelEvent.DOM_DELTA_PIXEL) return 30 * deltaY;
  return ctrlKey ? 4 * deltaY : deltaY;
}

function followPointers(stage, view) {
  const pointers = new Map();
  stage.addEventListener("pointerdown", event => {
    pointers.set(event.pointerId, pointerPosition(stage, event));
    stage.setPointerCapture(event.pointerId);
  });
  stage.addEventListener("pointermove", event => {
    const before = pointers.get(event.pointerId);
    if (!before) return;
    const now = pointerPosition(stage, event);
    const other = [...pointers.values()].find(pointer => pointer !== before);
    pointers.set(event.pointerId, now);
    const pinchWidth = ([x, y]) => Math.max(1, Math.hypot(x - other[0], y - other[1]));
    if (other) view.zoomBy(pinchWidth(now) / pinchWidth(before), ...other);
    else view.panBy(now[0] - before[0], now[1] - before[1]);
  });
  for (const type of ["pointerup", "pointercancel"]) {
    stage.addEventListener(type, event => pointers.delete(event.pointerId));
  }
  stage.addEventListener("dblclick", event => view.zoomBy(2, ...pointerPosition(stage, event)));
}

function followKeys(stage, view) {
  const zoomStep = 1.5;
  const panStep = 60;
  const actions = {
    "+": () => view.zoomBy(zoomStep),
    "=": () => view.zoomBy(zoomStep),
    "-": () => view.zoomBy(1 / zoomStep),
    0: view.fit,
    ArrowLeft: () => view.panBy(panStep, 0),
    ArrowRight: () => view.panBy(-panStep, 0),
    ArrowUp: () => view.panBy(0, panStep),
    ArrowDown: () => view.panBy(0, -panStep),
  };
  stage.addEventListener("keydown", event => {
    if (!actions[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    actions[event.key]();
  });
}
