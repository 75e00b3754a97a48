// The timetable of a spaced team.
function loopsSection({ plan, map }, unit) {
  if (plan.loops.length === 0) return null;
  const offsetsCell = loop => el("span", { class: "wraps" }, loop.offsets.map(each => formatNumber(each)).join("; "));
  const rows = table(plan.loops, [
    { head: "loop", alignLeft: true, cell: (_, index) => formatInteger(index) },
    { head: "robots", cell: loop => formatInteger(loop.offsets.length) },
    { head: "sites", cell: loop => formatInteger(loop.sites) },
    { head: unit.label("lap"), cell: loop => numberCell(loop.lap) },
    { head: "starts at", alignLeft: true, cell: loop => map.names[loop.start] },
    { head: unit.label("offsets"), alignLeft: true, cell: offsetsCell },
  ]);
  const lead = "Each robot keeps its offset: how far along its loop it is, in time, as the lap begins.";
  const caption = "ddroc route prints when each robot is due at each stop.";
  return section("loops", "The timetable", lead, el("figure", {}, rows, figcaption(caption)));
}
