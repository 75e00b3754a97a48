// Writes the names of as many sites as have room, those with the longest delays first.
const mostNamedSites = 250;

function paintNames(pen, { map, layer, view, palette }, sites) {
  if (sites.length > mostNamedSites || (sites.length > 60 && view.spacing() < 45)) return;
  const size = view.width < 500 ? 10 : 12, gap = view.radius() * 1.4 + 3;
  const reach = site => (site === layer.intruder?.site ? view.radius() + 12 : gap);
  const taken = sites.map(site => ({ x: view.x(site) - gap + 2, y: view.y(site) - gap + 2, width: 2 * gap - 4, height: 2 * gap - 4 }));
  const free = box => box.x >= 2 && box.y >= 2 && box.x + box.width <= view.width - 2 && box.y + box.height <= view.height - 2
    && !taken.some(other => box.x < other.x + other.width && other.x < box.x + box.width && box.y < other.y + other.height && other.y < box.y + box.height);
  const links = linkSamples(map, view, new Set(sites));
  const crossings = box => links.filter(([x, y]) => x > box.x - 2 && x < box.x + box.width + 2 && y > box.y - 2 && y < box.y + box.height + 2).length;
  Object.assign(pen, { font: `${size}px ${palette.font}`, textAlign: "left", textBaseline: "top", lineWidth: 3, strokeStyle: palette.card, fillStyle: palette.ink });

  for (const site of [...sites].sort((a, b) => (layer.delays[b] ?? 0) - (layer.delays[a] ?? 0))) {
    const letters = [...map.names[site]], name = letters.length > 24 ? `${letters.slice(0, 23).join("")}…` : map.names[site];
    const width = pen.measureText(name).width;
    const box = [[0, 1], [0, -1], [1, 0], [-1, 0], [1, -1], [1, 1], [-1, -1], [-1, 1]]
      .map(([dx, dy]) => ({
        x: view.x(site) + dx * (reach(site) * (dy ? 0.7 : 1) + width / 2) - width / 2,
        y: view.y(site) + dy * (reach(site) * (dx ? 0.9 : 1) + size / 2) - size / 2,
        width,
        height: size,
        // Waiting incidents are shown right above their site.
        cost: dx === 0 && dy < 0 ? 1.5 : 0,
      }))
      .filter(free).map(each => ({ ...each, cost: each.cost + crossings(each) })).sort((a, b) => a.cost - b.cost)[0];
    if (!box) continue;
    taken.push(box);
    pen.strokeText(name, box.x, box.y);
    pen.fillText(name, box.x, box.y);
  }
}

// Points along the links, which names avoid where they can. On a dense map they cannot.
function linkSamples(map, view, sites) {
  const near = [...map.from.keys()].filter(k => sites.has(map.from[k]) || sites.has(map.to[k]));
  return near.length > mostNamedSites ? [] : near.flatMap(k => Array.from({ length: 11 }, (_, step) => {
    const along = coordinate => coordinate(map.from[k]) + ((step + 1) / 12) * (coordinate(map.to[k]) - coordinate(map.from[k]));
    return [along(view.x), along(view.y)];
  }));
}
