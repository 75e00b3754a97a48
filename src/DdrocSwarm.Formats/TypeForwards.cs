using System.Runtime.CompilerServices;
using DdrocSwarm.Formats;

// Programs built against the first release look for it in this assembly.
[assembly: TypeForwardedTo(typeof(PlanFile))]
