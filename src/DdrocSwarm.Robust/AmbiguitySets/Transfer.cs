namespace DdrocSwarm.Robust;

/// <summary>Weight that an adversary moves from one outcome to another.</summary>
internal readonly record struct Transfer(int From, int To, double Weight);
