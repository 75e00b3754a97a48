// Plain shapes on a canvas.
function clearedContext(canvas, { width, height }) {
  const density = isPrinting() ? 3 : devicePixelRatio;
  // Setting the size clears the canvas. On paper, clearRect would also wipe out the canvas underneath.
  canvas.width = Math.round(density * width);
  canvas.height = Math.round(density * height);
  const ctx = canvas.getContext("2d");
  ctx.scale(density, density);
  return ctx;
}

function strokePath(ctx, colour, width, tracePath) {
  ctx.strokeStyle = colour;
  ctx.lineWidth = width;
  ctx.beginPath();
  tracePath();
  ctx.stroke();
}

function strokeSegment(ctx, { x1, y1, x2, y2 }, colour, width) {
  strokePath(ctx, colour, width, () => {
    ctx.moveTo(x1, y1);
    ctx.lineTo(x2, y2);
  });
}

function paintCircle(ctx, x, y, radius, { fill, outline, width = 1 }) {
  ctx.beginPath();
  ctx.arc(x, y, radius, 0, 2 * Math.PI);
  if (fill) {
    ctx.fillStyle = fill;
    ctx.fill();
  }
  if (outline) {
    ctx.strokeStyle = outline;
    ctx.lineWidth = width;
    ctx.stroke();
  }
}

// Fills the current path inside a halo, which sets it off from whatever lies beneath.
function fillWithHalo(ctx, fill, halo, width) {
  ctx.strokeStyle = halo;
  ctx.lineWidth = width;
  ctx.stroke();
  ctx.fillStyle = fill;
  ctx.fill();
}
