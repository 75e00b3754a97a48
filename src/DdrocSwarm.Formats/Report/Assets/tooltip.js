// The one box that shows figures beside the pointer. A tip is { title, rows: [[name, value], …] }.
let tooltipBox;

function showTip(event, tip) {
  if (!tooltipBox) {
    tooltipBox = document.body.appendChild(el("div", { class: "tooltip", role: "tooltip" }));
    addEventListener("scroll", hideTip, { passive: true });
  }
  tooltipBox.hidden = !tip;
  if (!tip) return;
  const rows = tip.rows.filter(Boolean).map(([name, value]) => [el("dt", {}, name), el("dd", {}, value)]);
  tooltipBox.replaceChildren(el("strong", {}, tip.title), el("dl", {}, rows));
  const { width, height } = tooltipBox.getBoundingClientRect();
  const beside = (at, size, room) => Math.max(4, at + 16 + size < room ? at + 16 : at - 16 - size);
  tooltipBox.style.left = `${beside(event.clientX, width, document.documentElement.clientWidth)}px`;
  tooltipBox.style.top = `${beside(event.clientY, height, innerHeight)}px`;
}

function hideTip() {
  if (tooltipBox) tooltipBox.hidden = true;
}

// Asks tipAt(x, y) for the tip under the pointer. A finger cannot hover, so its tip stays until the next touch or scroll.
function tipsOn(element, tipAt) {
  const show = event => {
    const box = element.getBoundingClientRect();
    showTip(event, event.type === "pointermove" && event.buttons ? null : tipAt(event.clientX - box.left, event.clientY - box.top));
  };
  element.addEventListener("pointermove", show);
  element.addEventListener("pointerup", show);
  element.addEventListener("pointerleave", event => event.pointerType === "mouse" && hideTip());
}
