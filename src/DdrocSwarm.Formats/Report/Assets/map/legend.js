// The key under the map. It lists only what the layer has.
function mapLegend({ layer, shading, strikes }, hasReplay) {
  const entry = (text, ...shapes) =>
    el("li", {}, svg("svg", { viewBox: "0 0 20 14", "aria-hidden": true }, shapes.map(([classes, d]) => svg("path", { class: classes, d }))), text);
  const directed = layer.forward.some((forward, k) => Math.abs(forward - (layer.back[k] ?? 0)) > (forward + (layer.back[k] ?? 0)) / 3);
  return [
    el("li", {}, shading.legend()),
    entry("wider: used more", ["dots link", "M0 6.5L20 3V11L0 7.5z"]),
    directed && entry("mostly this way", ["line link", "M0 7H20"], ["dots muted", "M15 7L5 2L7 7L5 12z"]),
    layer.zones.length > 0 && entry("a robot's zone", ["dots series0 tint", "M0 0H10V14H0z"], ["dots series1 tint", "M10 0H20V14H10z"]),
    strikes && layer.adversary.length > 0
      && entry("worst adversary strikes", [strikes === "glow" ? "dots alarm tint" : "line thin ink", markShapes.circle(10, 7, 6)]),
    layer.intruder && entry("watching intruder strikes", ["line alarm", "M4 5V1H8M12 1H16V5M16 9V13H12M8 13H4V9"]),
    hasReplay && entry("robot", ["dots series0", "M7 1h6q3 0 3 3v6q0 3-3 3H7q-3 0-3-3V4q0-3 3-3"]),
    hasReplay && entry("waiting incident", ["dots alarm", "M3 1H17L10 13z"]),
  ].filter(Boolean);
}
