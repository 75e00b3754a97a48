// The replay's controls. They hand each moment to show(moment).
function replayPlayer(timeline, unit, show) {
  const { start, end, pace } = timeline, speeds = [0.25, 1, 4], notches = 1000;
  let [time, speed, frame, before] = [start, 1, null, null];
  const button = el("button", { type: "button", class: "play", click: () => (frame == null ? play() : pause()) }, "Play");
  const slider = el("input", { type: "range", min: 0, max: notches, value: 0, "aria-label": "Time of the replay", input: dragged });
  const clock = el("output", { class: "clock", "aria-live": "off" }), tally = el("span", { class: "tally" });
  const speedChooser = chooser("Speed", ["slow", "normal", "fast"], index => (speed = speeds[index]));
  speedChooser.control.selectedIndex = 1;

  function goTo(next) {
    time = clamp(next, start, end);
    const moment = timeline.momentAt(time);
    slider.value = (notches * (time - start)) / (end - start || 1);
    clock.textContent = unit.time(end - start > 50 ? Math.round(time) : time);
    slider.setAttribute("aria-valuetext", clock.textContent);
    tally.textContent = `${whole(moment.open)} waiting, ${whole(moment.found)} found`;
    show(moment);
  }

  function dragged() {
    goTo(start + ((end - start) * slider.value) / notches);
  }

  function tick(now) {
    // A tab in the background gets no frames, and must not leap ahead when it returns.
    goTo(time + (Math.min(now - (before ?? now), 100) / 1000) * pace * speed);
    before = now;
    if (time < end) frame = requestAnimationFrame(tick);
    else pause();
  }

  function play() {
    if (time >= end) time = start;
    [before, frame, button.textContent] = [null, requestAnimationFrame(tick), "Pause"];
  }

  function pause() {
    cancelAnimationFrame(frame);
    [frame, button.textContent] = [null, "Play"];
  }

  goTo(start);
  return el("div", { class: "player" }, button, slider, clock, tally, speedChooser);
}
