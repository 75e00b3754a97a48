// The replay's controls. They hand each moment to show(moment).
function replayPlayer(timeline, unit, show) {
  const { start, end, pace } = timeline;
  const speeds = [0.25, 1, 4];
  const sliderSteps = 1000;
  // A tab in the background gets no frames, and must not leap ahead when it returns.
  const longestFrameMs = 100;
  let time = start;
  let speed = 1;
  let frameRequest = null;
  let lastFrameAt = null;

  const button = el("button", { type: "button", class: "play", click: toggle }, "Play");
  const slider = el("input", {
    type: "range",
    min: 0,
    max: sliderSteps,
    value: 0,
    "aria-label": "Time of the replay",
    input: () => seek(start + ((end - start) * slider.value) / sliderSteps),
  });
  const clock = el("output", { class: "clock", "aria-live": "off" });
  const tally = el("span", { class: "tally" });
  const speedDropdown = dropdown("Speed", ["slow", "normal", "fast"], index => {
    speed = speeds[index];
  });
  speedDropdown.control.selectedIndex = speeds.indexOf(speed);

  function seek(next) {
    time = clamp(next, start, end);
    const moment = timeline.momentAt(time);
    slider.value = (sliderSteps * (time - start)) / (end - start || 1);
    clock.textContent = unit.time(end - start > 50 ? Math.round(time) : time);
    slider.setAttribute("aria-valuetext", clock.textContent);
    tally.textContent = `${formatInteger(moment.open)} waiting, ${formatInteger(moment.found)} found`;
    show(moment);
  }

  function onFrame(now) {
    const seconds = Math.min(now - (lastFrameAt ?? now), longestFrameMs) / 1000;
    lastFrameAt = now;
    seek(time + seconds * pace * speed);
    if (time < end) frameRequest = requestAnimationFrame(onFrame);
    else pause();
  }

  function play() {
    if (time >= end) time = start;
    lastFrameAt = null;
    frameRequest = requestAnimationFrame(onFrame);
    button.textContent = "Pause";
  }

  function pause() {
    cancelAnimationFrame(frameRequest);
    frameRequest = null;
    button.textContent = "Play";
  }

  function toggle() {
    if (frameRequest == null) play();
    else pause();
  }

  seek(start);
  return el("div", { class: "player" }, button, slider, clock, tally, speedDropdown);
}
