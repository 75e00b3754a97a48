// The one box that shows figures beside the pointer. A tooltip is { title, rows: [[name, value], …] }.
let tooltipBox;

function showTooltip(event, tooltip) {
  if (!tooltipBox) {
    tooltipBox = document.body.appendChild(el("div", { class: "tooltip", role: "tooltip" }));
    addEventListener("scroll", hideTooltip, { passive: true });
  }
  tooltipBox.hidden = !tooltip;
  if (!tooltip) return;
  const rows = tooltip.rows.filter(Boolean).map(([name, value]) => [el("dt", {}, name), el("dd", {}, value)]);
  tooltipBox.replaceChildren(el("strong", {}, tooltip.title), el("dl", {}, rows));
  const { width, height } = tooltipBox.getBoundingClientRect();
  tooltipBox.style.left = `${besidePointer(event.clientX, width, document.documentElement.clientWidth)}px`;
  tooltipBox.style.top = `${besidePointer(event.clientY, height, innerHeight)}px`;
}

// Along one axis: after the pointer if there is room, and otherwise before it.
function besidePointer(pointer, size, room) {
  const gap = 16;
  const fitsAfter = pointer + gap + size < room;
  return Math.max(4, fitsAfter ? pointer + gap : pointer - gap - size);
}

function hideTooltip() {
  if (tooltipBox) tooltipBox.hidden = true;
}

function pointerPosition(element, event) {
  const box = element.getBoundingClientRect();
  return [event.clientX - box.left, event.clientY - box.top];
}

// Asks tooltipAt(x, y) for the tooltip under the pointer.
// A finger cannot hover, so its tooltip stays until the next touch or scroll.
function attachTooltips(element, tooltipAt) {
  const show = event => {
    const dragging = event.type === "pointermove" && event.buttons !== 0;
    showTooltip(event, dragging ? null : tooltipAt(...pointerPosition(element, event)));
  };
  element.addEventListener("pointermove", show);
  element.addEventListener("pointerup", show);
  element.addEventListener("pointerleave", event => {
    if (event.pointerType === "mouse") hideTooltip();
  });
}
