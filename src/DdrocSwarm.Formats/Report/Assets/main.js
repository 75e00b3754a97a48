// Draws the page from its embedded data. All scripts share one scope, and main is called after the last of them.
function main() {
  const data = JSON.parse(document.getElementById("data").textContent);
  const unit = timeUnit(data.map?.clock ?? "steps");
  document.querySelector("main").append(...pageSections(data, unit).filter(Boolean));
  keepDrawn();
  document.body.dataset.ready = "true";
}

function pageSections(data, unit) {
  if (data.reproduction) return reproductionSections(data.reproduction, unit);
  if (data.dispatch) return dispatchSections(data.dispatch);
  if (data.preview) return previewSections(data, unit);
  if (data.compare) return compareSections(data, unit);
  if (data.sweep) return sweepSections(data, unit);
  return runSections(data, unit);
}

function runSections(data, unit) {
  adoptWeakestStrikes(data);
  const map = mapSection(data, unit, phaseChoices(data.plan, unit));
  return [
    map.element,
    loopsSection(data, unit),
    intruderSection(data, unit),
    limitsSection(data, unit),
    shiftsSection(data, unit),
    baselinesSection(data, unit),
    agreementSection(data, unit),
    distributionSection(data.result, unit),
    epochsSection(data, unit),
    phasesSection(data.result, unit),
    idlenessSection(data, unit),
    sitesSection(data, unit, map.showSite),
    solverSection(data.plan, unit),
    detailsSection(data, unit),
  ];
}
