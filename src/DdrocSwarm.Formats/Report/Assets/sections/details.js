// The tests behind the verdict, the size of the run, and the notes of the planner and the simulator.
const checkNames = {
  claims: "the plan's own claims",
  means: "adversaries' means",
  sites: "sites' means",
  distribution: "delay distributions",
  visits: "shares of visits",
  strikes: "the intruder's strikes",
  recomputed: "figures worked out again",
};

function detailsSection({ plan, result, seed }, unit) {
  const checks = table(result.checks, [
    { head: "test of", alignLeft: true, cell: check => checkNames[check.name] ?? check.name },
    { head: "made", cell: check => numberCell(check.tested, formatInteger) },
    { head: "failed", cell: check => numberCell(check.failed, formatInteger) },
    { head: "verdict", cell: check => verdictCell(check.tested > 0 ? check.failed === 0 : null) },
  ]);
  const run = definitionList([
    ["seed", seed],
    ["replications", numberCell(result.replications, formatInteger)],
    ["moves", numberCell(result.moves, formatInteger)],
    ["horizon of a replication", numberCell(result.horizon, unit.time)],
    ["incidents of each adversary", numberCell(result.rate, unit.rate)],
    plan.kemeny != null && ["Kemeny constant", `${formatNumber(plan.kemeny)} moves`],
    plan.entropyRate != null && ["entropy rate", `${formatNumber(plan.entropyRate)} bits a move`],
  ]);
  const failed = result.checks.filter(check => check.failed > 0 && check.worst);
  const failures = failed.map(check => el("p", { class: "bad" }, check.worst));
  return section("details", "Details", null,
    columns(panel("Tests behind the verdict", [checks, failures]), panel("The run", run)),
    notesPanel([...plan.notes, ...result.notes]));
}

function notesPanel(notes) {
  const items = [...new Set(notes)].map(note => el("li", {}, note));
  return items.length > 0 && panel("Notes", el("ul", { class: "notes" }, items));
}
