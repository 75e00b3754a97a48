using DdrocSwarm.Patrols;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Formats;

/// <summary>The journeys on which the worst case of a transport ball sends incidents, the largest first.</summary>
internal static class TransferData
{
    public static void Write(JsonOutput json, Plan plan)
    {
        if (plan.Ball.Set is not TransportSet set)
            return;
        IEnumerable<Transfer> moved = set.WorstTransfers(plan.Delays)
            .Where(transfer => transfer.From != transfer.To && transfer.Weight > 0)
            .OrderByDescending(transfer => transfer.Weight);
        json.Objects("transfers", moved, (each, transfer) =>
        {
            each.Integer("from", transfer.From);
            each.Integer("to", transfer.To);
            each.Number("share", transfer.Weight);
            each.Number("time", set.Distances[transfer.From][transfer.To]);
        });
    }
}
