// The legend under the map. It lists only what the layer has.
function mapLegend({ map, layer, shading, adversaryMark }, hasReplay) {
  const hasArrows = layer.forward.some((_, line) => Math.abs(netFlow(layer, line)) > leastNetFlowForArrow);
  const hasZones = layer.zones.length > 0;
  const sharesZones = new Set(layer.robotPatrols).size < layer.robotPatrols.length;
  const hasAdversary = adversaryMark && layer.adversary.length > 0;
  const adversaryClasses = adversaryMark === "glow" ? "dots alarm tint" : "line thin ink";
  const zoneSample = [["dots series0 tint", "M0 0H10V14H0z"], ["dots series1 tint", "M10 0H20V14H10z"]];
  const brackets = "M4 5V1H8M12 1H16V5M16 9V13H12M8 13H4V9";
  return [
    el("li", {}, shading.legend()),
    legendItem("wider: used more", ["dots link", "M0 6.5L20 3V11L0 7.5z"]),
    hasArrows && arrowLegendItem("mostly this way"),
    hasZones && legendItem(sharesZones ? "a loop's zone" : "a robot's zone", ...zoneSample),
    hasAdversary && legendItem("worst adversary strikes", [adversaryClasses, markerPaths.circle(10, 7, 6)]),
    layer.watcher?.site != null && legendItem("watching intruder strikes", ["line alarm", brackets]),
    hasReplay && legendItem("robot", ["dots series0", "M7 1h6q3 0 3 3v6q0 3-3 3H7q-3 0-3-3V4q0-3 3-3"]),
    hasReplay && legendItem("waiting incident", ["dots alarm", "M3 1H17L10 13z"]),
    ...floorLegend(map),
  ].filter(Boolean);
}

const arrowLegendItem = text => legendItem(text, ["line link", "M0 7H20"], ["dots muted", "M15 7L5 2L7 7L5 12z"]);

function floorLegend(map) {
  const swatch = ({ meaning, colour }) => {
    const patch = svg("rect", { x: 2, y: 1, width: 16, height: 12, fill: colour });
    return el("li", {}, svg("svg", { viewBox: "0 0 20 14", "aria-hidden": true }, patch), meaning);
  };
  return [
    map.waypoints.length > 0 && legendItem("waypoint: no incidents", ["dots muted", markerPaths.circle(10, 7, 2.5)]),
    map.levels.length > 1 && legendItem("way to another level", ["line series3", "M4 1H16V13H4z"]),
    ...(map.background?.legend ?? []).map(swatch),
  ];
}

// Each shape is [classes, path] in a box of 20 by 14.
function legendItem(text, ...shapes) {
  const paths = shapes.map(([classes, d]) => svg("path", { class: classes, d }));
  return el("li", {}, svg("svg", { viewBox: "0 0 20 14", "aria-hidden": true }, paths), text);
}
