// Works out from the recorded visits and incidents what is where at any time of the replay.
const trailLength = 6;

// How long a found incident stays marked, in the viewer's seconds.
const foundFlashSeconds = 0.7;

function replayTimeline({ replay, plan }) {
  const pace = replayPace(replay);

  function momentAt(time) {
    const phase = plan.phases.findLastIndex(each => each.start <= time);
    return {
      layer: phase + 1,
      robots: robotsAt(replay.robots, plan.phases[phase]?.robots, time),
      ...incidentsAt(replay.incidents, time, foundFlashSeconds * pace),
    };
  }

  return { start: replay.start, end: replay.end, pace, momentAt };
}

// Virtual time a second: slow enough to follow a robot, unless the stretch would then take minutes.
function replayPace({ robots, start, end }) {
  const movesPerSecond = 2.5;
  const longestSeconds = 120;
  const moveTimes = robots.flatMap(({ arrived }) => arrived.slice(1).map((time, k) => time - arrived[k]));
  return Math.max(movesPerSecond * (quantile(moveTimes, 0.5) ?? 0), (end - start) / longestSeconds);
}

// A robot's slot is its place among those at work, which gives its patrol; it is −1 while it is broken down.
function robotsAt(robots, working, time) {
  return robots.flatMap((visits, index) => {
    if (visits.sites.length === 0) return [];
    return { ...robotAt(visits, time), index, slot: working?.indexOf(index) ?? index };
  });
}

// A robot leaves a site one travel time before its next visit, and waits there until then.
function robotAt({ sites, arrived, travel }, time) {
  const last = Math.max(0, arrived.findLastIndex(each => each <= time));
  const next = Math.min(last + 1, sites.length - 1);
  const travels = next > last && travel[next] > 0;
  return {
    from: sites[last],
    to: sites[next],
    progress: travels ? clamp(1 - (arrived[next] - time) / travel[next], 0, 1) : 0,
    trail: sites.slice(Math.max(0, last + 1 - trailLength), last + 1).reverse(),
  };
}

// The incidents are in order of appearance.
function incidentsAt(incidents, time, flashTime) {
  const state = { waiting: new Map(), justFound: [], open: 0, found: 0 };
  for (const { site, appeared, found } of incidents) {
    if (appeared > time) break;
    if (found == null || found > time) {
      state.waiting.set(site, (state.waiting.get(site) ?? 0) + 1);
      state.open++;
    } else {
      state.found++;
      if (time - found < flashTime) state.justFound.push({ site, age: (time - found) / flashTime });
    }
  }
  return state;
}
