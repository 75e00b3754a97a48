namespace DdrocSwarm.Cli;

/// <summary>The commands, and which options each takes.</summary>
internal static class CommandCatalog
{
    private static readonly ArgumentDefinition Input = new("INPUT", "A scenario or a map file.", Required: true);

    private static readonly ArgumentDefinition Plan = new("PLAN", "A plan.json.", Required: true);

    public static CommandDefinition[] All { get; } =
    [
        new("run",
            "Plan a patrol, simulate it, and give the verdict.",
            new("INPUT", "A scenario or a map file. Default: the built-in scenario.", Required: false),
            Options: () => AllBut("target-delay", "moves"),
            Examples:
            [
                "ddroc run",
                "ddroc run floor.csv --attack 5m --catch 0.3",
                "ddroc run floor.csv --robots 2 --history incidents.csv",
                "ddroc run floor.graph --clock steps --worst 10",
            ],
            SimulationCommands.Run),
        new("map",
            "Show how a map is read, or make one from a floor plan, and write map.json and map.html.",
            Input,
            MapCommand.Options,
            Examples: ["ddroc map floor.yaml --robot-radius 0.35 --range 4", "ddroc map town.graphml"],
            MapCommand.Run),
        new("plan",
            "Design a patrol and write plan.json.",
            Input,
            Options: () => [.. PlanningBut("chain", "target-delay"), .. ForWorkers()],
            Examples:
            [
                "ddroc plan floor.csv --attack 5m --catch max",
                "ddroc plan floor.csv --worst 10",
                "ddroc plan floor.csv --attack 5m --catch 0.3 --listen 127.0.0.1:4053 --workers 2",
                "ddroc plan town.graphml --largest-component --randomness 0.2",
            ],
            PlanCommands.Plan),
        new("simulate",
            "Test a plan's claims by Monte Carlo.",
            Plan,
            Options: () => SimulatingBut(),
            Examples:
            [
                "ddroc simulate out/floor/plan.json --adversary worst,adaptive",
                "ddroc simulate plan.json --listen 127.0.0.1:4053 --workers 2",
                "ddroc simulate plan.json --jitter 0.3 --detection 0.8",
            ],
            SimulationCommands.Simulate),
        new("compare",
            "Measure a plan beside reactive rules, under the same conditions.",
            Plan,
            Options: () => [.. Only("attack"), .. SimulatingBut("adversary", "rate", "placement")],
            Examples:
            [
                "ddroc compare out/floor/plan.json",
                "ddroc compare plan.json --battery 2h:40m --dock gate --message-loss 0.3",
            ],
            CompareCommands.Compare),
        new("evaluate",
            "Work out the exact figures of a transition matrix from elsewhere.",
            Input,
            Options: () => PlanningBut("patrol", "memory", "randomness", "method", "target-delay"),
            Examples: ["ddroc evaluate floor.csv --chain matrix.csv"],
            PlanCommands.Evaluate)
        {
            WhyNoWorkers = "It designs nothing, so there is no work to share.",
        },
        new("sweep",
            "Compare designs along a list of chances, ball sizes, fleet sizes or randomness.",
            Input,
            Options: () => [.. PlanningBut("chain", "breakdowns"), .. ForWorkers()],
            Examples:
            [
                "ddroc sweep floor.csv --attack 5m --catch 0,0.1,0.2,max",
                "ddroc sweep floor.csv --attack 5m --catch 0.5 --robots 1,2,4",
                "ddroc sweep floor.csv --worst 1,9,18,all",
                "ddroc sweep floor.csv --robots 1,2,4,8 --target-delay 2m",
                "ddroc sweep floor.csv --randomness 0,0.1,0.3",
            ],
            SweepCommands.Sweep),
        new("reproduce",
            "Repeat the paper's Watts-Strogatz experiments beside its published values.",
            Argument: null,
            Options: () => Only("method", "gap", "seed", "threads", "out", "log-file", "json"),
            Examples: ["ddroc reproduce"],
            SweepCommands.Reproduce)
        {
            WhyNoWorkers = "Its designs are done sooner than workers can join.",
        },
        new("route",
            "Print a sampled list of waypoints for each robot: as CSV, or for Nav2 or Open-RMF.",
            Plan,
            RouteCommand.Options,
            Examples: ["ddroc route out/floor/plan.json --moves 500", "ddroc route plan.json --format nav2 --robot 0"],
            RouteCommand.Run),
        new("dispatch",
            "Drive VDA 5050 vehicles along a plan. It does no traffic control and is no safety system.",
            Plan,
            DispatchCommand.Options,
            Examples:
            [
                "ddroc dispatch out/floor/plan.json --broker mqtt://127.0.0.1 --vehicle acme/7,acme/8",
                "ddroc dispatch plan.json --vehicle acme/7 --dry-run",
            ],
            DispatchCommand.Run),
        new("worker",
            "Lend this machine to a coordinator, to plan and to simulate.",
            Argument: null,
            WorkerCommand.Options,
            Examples: ["ddroc worker --join 127.0.0.1:4053"],
            WorkerCommand.Run),
        new("init",
            "Write a commented scenario to start from.",
            new("FILE", "Where to write it. Default: scenario.json.", Required: false),
            Options: () => [],
            Examples: ["ddroc init floor.json"],
            InitCommand.Run),
    ];

    public static IEnumerable<ScenarioOption> Only(params string[] names) => names.Select(ScenarioOptions.Named);

    private static IEnumerable<ScenarioOption> AllBut(params string[] names) =>
        ScenarioOptions.All.Where(option => option.Group != OptionGroup.Driving && !names.Contains(option.Name));

    private static IEnumerable<ScenarioOption> PlanningBut(params string[] names) =>
        AllBut([.. names, "moves"]).Where(IsForPlanning);

    private static IEnumerable<ScenarioOption> ForWorkers() =>
        AllBut("placement").Where(option => option.Group == OptionGroup.Cluster);

    // A plan can be run under other conditions than it was made for.
    private static IEnumerable<ScenarioOption> SimulatingBut(params string[] names) =>
    [
        .. Only("dwell", "detection", "jitter"),
        .. AllBut([.. names, "moves"]).Where(option => option.Group != OptionGroup.Planning),
    ];

    private static bool IsForPlanning(ScenarioOption option) =>
        option.Group is OptionGroup.Planning or OptionGroup.Output || option.Name is "seed" or "threads";
}
