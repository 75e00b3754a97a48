// The tests behind the verdict, the size of the run, and the notes of the planner and the simulator.
const checkNames = {
  claims: "the plan's own claims", means: "adversaries' means", sites: "sites' means", distribution: "delay distributions", visits: "shares of visits",
};

function detailsSection({ plan, result, seed }, unit) {
  const checks = table(result.checks, [
    { head: "test of", text: true, cell: check => checkNames[check.name] ?? check.name },
    { head: "made", cell: check => exact(check.tested, whole) },
    { head: "failed", cell: check => exact(check.failed, whole) },
    { head: "verdict", cell: check => verdict(check.tested > 0 ? check.failed === 0 : null) },
  ]);
  const run = facts([
    ["seed", seed],
    ["replications", exact(result.replications, whole)],
    ["moves", exact(result.moves, whole)],
    ["horizon of a replication", exact(result.horizon, unit.time)],
    ["incidents of each adversary", exact(result.rate, unit.rate)],
    plan.kemeny != null && ["Kemeny constant", `${figure(plan.kemeny)} moves`],
    plan.entropyRate != null && ["entropy rate", `${figure(plan.entropyRate)} bits a move`],
  ]);
  const failures = result.checks.filter(check => check.failed > 0 && check.worst).map(check => el("p", { class: "bad" }, check.worst));
  return section("details", "Details", null,
    columns(panel("Tests behind the verdict", [checks, failures]), panel("The run", run)), notesPanel([...plan.notes, ...result.notes]));
}

const notesPanel = notes => notes.length > 0 && panel("Notes", el("ul", { class: "notes" }, [...new Set(notes)].map(note => el("li", {}, note))));
