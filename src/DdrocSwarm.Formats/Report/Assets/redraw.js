// Pictures are drawn at their real size, so they are drawn again when the width, the colours or the medium change.
const drawings = new Set();

const isPrinting = () => document.documentElement.classList.contains("paper");

// Has draw() called once the element is on the page, and again after each such change.
function registerDrawing(element, draw) {
  drawings.add({ element, draw });
}

function drawAll() {
  for (const drawing of drawings) {
    if (drawing.element.isConnected) drawing.draw();
    else drawings.delete(drawing);
  }
}

function setPrinting(printing) {
  document.documentElement.classList.toggle("paper", printing);
  drawAll();
}

function keepDrawn() {
  const page = document.querySelector("main");
  let width = page.clientWidth;
  const onResize = () => {
    if (page.clientWidth === width) return;
    width = page.clientWidth;
    requestAnimationFrame(drawAll);
  };
  new ResizeObserver(onResize).observe(page);
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", drawAll);
  addEventListener("beforeprint", () => setPrinting(true));
  addEventListener("afterprint", () => setPrinting(false));
  drawAll();
}
