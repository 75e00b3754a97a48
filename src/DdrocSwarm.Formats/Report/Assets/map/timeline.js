// Works out from the recorded visits and incidents what is where at any time of the replay.
const trailLength = 6;

function replayTimeline({ replay, plan }) {
  const gaps = replay.robots.flatMap(robot => robot.arrived.slice(1).map((time, k) => time - robot.arrived[k]));
  // Virtual time a second: slow enough to follow a robot, unless the stretch would then take minutes.
  const pace = Math.max(2.5 * (quantile(gaps, 0.5) ?? 0), (replay.end - replay.start) / 120);

  function momentAt(time) {
    const phase = plan.phases.findLastIndex(each => each.start <= time), working = plan.phases[phase]?.robots;
    // A robot's duty is its place among those at work, which is also its zone; it is −1 while it is broken down.
    const robots = replay.robots.map((visits, index) => visits.sites.length > 0 && { ...robotAt(visits, time), index, duty: working?.indexOf(index) ?? index });
    const moment = { layer: phase + 1, robots: robots.filter(Boolean), waiting: new Map(), justFound: [], open: 0, found: 0 };
    for (const { site, appeared, found } of replay.incidents) {
      if (appeared > time) break;
      if (found == null || found > time) {
        moment.waiting.set(site, (moment.waiting.get(site) ?? 0) + 1);
        moment.open++;
      } else {
        moment.found++;
        if (time - found < 0.7 * pace) moment.justFound.push({ site, age: (time - found) / (0.7 * pace) });
      }
    }
    return moment;
  }

  return { start: replay.start, end: replay.end, pace, momentAt };
}

// A robot leaves a site one travel time before its next visit, and waits there until then.
function robotAt({ sites, arrived, travel }, time) {
  const last = Math.max(0, arrived.findLastIndex(each => each <= time)), next = Math.min(last + 1, sites.length - 1);
  const share = next > last && travel[next] > 0 ? clamp(1 - (arrived[next] - time) / travel[next], 0, 1) : 0;
  return { from: sites[last], to: sites[next], share, trail: sites.slice(Math.max(0, last + 1 - trailLength), last + 1).reverse() };
}
