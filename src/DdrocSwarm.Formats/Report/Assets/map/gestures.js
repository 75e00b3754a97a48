// Turns the wheel, drags, pinches and keys into moves of a viewport.
function followGestures(stage, view) {
  const fingers = new Map();
  const inside = event => {
    const box = stage.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  };

  let scrolledAt = -Infinity;
  addEventListener("scroll", event => (scrolledAt = event.timeStamp), { passive: true });
  stage.addEventListener("wheel", event => {
    // Someone who is scrolling past the map must not get caught in it.
    if (!event.ctrlKey && (event.timeStamp - scrolledAt < 250 || (event.deltaY > 0 && !view.zoomed()))) return;
    event.preventDefault();
    view.zoomBy(Math.exp(-clamp(event.deltaY * (event.deltaMode ? 30 : event.ctrlKey ? 4 : 1), -150, 150) / 400), ...inside(event));
  }, { passive: false });

  stage.addEventListener("pointerdown", event => {
    fingers.set(event.pointerId, inside(event));
    stage.setPointerCapture(event.pointerId);
  });
  stage.addEventListener("pointermove", event => {
    if (!fingers.has(event.pointerId)) return;
    const before = fingers.get(event.pointerId), now = inside(event), other = [...fingers.values()].find(finger => finger !== before);
    fingers.set(event.pointerId, now);
    const apart = finger => Math.max(1, Math.hypot(finger[0] - other[0], finger[1] - other[1]));
    if (other) view.zoomBy(apart(now) / apart(before), ...other);
    else view.panBy(now[0] - before[0], now[1] - before[1]);
  });
  for (const end of ["pointerup", "pointercancel"]) stage.addEventListener(end, event => fingers.delete(event.pointerId));
  stage.addEventListener("dblclick", event => view.zoomBy(2, ...inside(event)));

  const keys = {
    "+": () => view.zoomBy(1.5), "=": () => view.zoomBy(1.5), "-": () => view.zoomBy(1 / 1.5), 0: view.fit,
    ArrowLeft: () => view.panBy(60, 0), ArrowRight: () => view.panBy(-60, 0), ArrowUp: () => view.panBy(0, 60), ArrowDown: () => view.panBy(0, -60),
  };
  stage.addEventListener("keydown", event => {
    if (!keys[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    keys[event.key]();
  });
}
