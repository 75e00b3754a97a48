// Pictures are drawn at their real size, so they are drawn again when the width, the colours or the medium change.
const drawings = new Set();

const isOnPaper = () => document.documentElement.classList.contains("paper");

function drawLater(element, draw) {
  drawings.add({ element, draw });
}

function drawAll() {
  for (const drawing of drawings) {
    if (drawing.element.isConnected) drawing.draw();
    else drawings.delete(drawing);
  }
}

function keepDrawn() {
  const page = document.querySelector("main");
  let width = page.clientWidth;
  const onPaper = printing => {
    document.documentElement.classList.toggle("paper", printing);
    drawAll();
  };
  new ResizeObserver(() => {
    if (width !== (width = page.clientWidth)) requestAnimationFrame(drawAll);
  }).observe(page);
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", drawAll);
  addEventListener("beforeprint", () => onPaper(true));
  addEventListener("afterprint", () => onPaper(false));
  drawAll();
}
