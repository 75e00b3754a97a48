using DdrocSwarm.Patrols;
using DdrocSwarm.Robust;
using MathNet.Numerics.LinearAlgebra;
using static DdrocSwarm.Dispatch.VehicleCondition;

namespace DdrocSwarm.Dispatch.Tests;

/// <summary>The protocol and its faults, in virtual time.</summary>
public sealed class ControllerTests
{
    private static readonly DispatchOptions Seeded = new() { Seed = 1 };

    [Fact]
    public void A_vehicle_follows_the_chain_without_stopping_though_its_order_is_renewed_once()
    {
        VirtualRun run = OneVehicle(Seeded with { Moves = 1_200 });
        run.Until(() => run.Condition == Stopped);

        Assert.Equal(1_200, run.Vehicle.Driven.Count);
        Assert.Equal(run.Vehicle.Driven, Plans.MovesOf(run.VisitedSites));
        Plans.AssertFit(run.Vehicle.Driven, Plans.Chain);
        Assert.Equal((2, 3), (run.Vehicle.Stops, run.Vehicle.MostAhead));
        Assert.Empty(run.Vehicle.Violations);
        Assert.Empty(run.Notes);
    }

    [Theory]
    [InlineData(7L, true)]
    [InlineData(null, false)]
    public void Only_a_seed_repeats_a_route(long? seed, bool repeats)
    {
        Assert.Equal(repeats, RouteOfRun().SequenceEqual(RouteOfRun()));

        string[] RouteOfRun()
        {
            VirtualRun run = OneVehicle(new DispatchOptions { Seed = seed, Moves = 100 });
            run.Until(() => run.Condition == Stopped);
            return run.VisitedSites;
        }
    }

    [Fact]
    public void Lost_repeated_and_late_messages_cost_no_visit_and_add_none()
    {
        VirtualRun run = OneVehicle(Seeded with { Moves = 400 });
        run.Noise = 0.3;
        run.Until(() => run.Condition == Stopped);

        Assert.Equal(400, run.Vehicle.Driven.Count);
        Assert.Equal(run.Vehicle.Driven, Plans.MovesOf(run.VisitedSites));
        Assert.Equal(run.Visits.OrderBy(visit => visit.Time), run.Visits);
        Plans.AssertFit(run.Vehicle.Driven, Plans.Chain);
        Assert.Empty(run.Vehicle.Violations);
    }

    [Fact]
    public void A_stay_is_sat_out_for_its_time()
    {
        Matrix<double> lazy = (Plans.Chain + Matrix<double>.Build.DenseIdentity(6)) / 2;
        VirtualRun run = new(Plans.Shared(1, lazy), Seeded with { Moves = 500 }, ("a", 0, 0));
        run.Until(() => run.Condition == Stopped);

        Plans.AssertFit(Plans.MovesOf(run.VisitedSites), lazy);
        Assert.All(run.Visits.Zip(run.Visits.Skip(1)), pair =>
        {
            double planned = pair.First.Site == pair.Second.Site ? 4 : 10;
            Assert.InRange(pair.Second.Time - pair.First.Time, planned, planned + 1);
        });
    }

    [Fact]
    public void The_action_runs_once_at_each_visit_of_a_guarded_site()
    {
        PlanOptions options = new() { Ball = Ball.FromWeights([1, 0, 1, 1, 0, 1], 1), Compare = false };
        Plan plan = Planner.Evaluate(Plans.Yard, Patrol.FromMatrix(Plans.Yard, Plans.Chain), options);
        VirtualRun run = new(plan, Seeded with { Action = "look", Moves = 40 }, ("a", 0, 0));
        run.Until(() => run.Condition == Stopped);
        Assert.Equal(run.VisitedSites.Skip(1).Where(site => site is not ("b" or "e")), run.Vehicle.ActionsAt);
    }

    [Fact]
    public void Vehicles_reach_their_zones_along_links_and_stay_in_them()
    {
        Plan plan = Plans.Team(2, TeamKind.Zones);
        VirtualRun run = new(plan, Seeded, ("a", 0, 0), ("a", 0, 0));
        run.For(400);
        run.AssertHealed();
        Assert.All(run.Visits.Where(visit => visit.Time > 60), visit =>
            Assert.Contains(visit.Site, plan.Patrols[visit.Robot].States));
    }

    [Fact]
    public void A_quick_vehicle_of_a_spaced_team_waits_for_a_slow_one()
    {
        VirtualRun run = new(Plans.Spaced(2), Seeded, ("e", 10, -10), ("e", 10, -10));
        run.Vehicles[1].Speed = 0.5;
        run.For(200);
        int[] loop = [0, 1, 2, 5, 4, 3];
        for (int check = 0; check < 200; check++)
        {
            run.For(7);
            int[] places = [.. run.Vehicles.Select(each => loop.IndexOf(Plans.Yard.Sites.IndexOf(each.Node)))];
            Assert.InRange((places[1] - places[0] + 6) % 6, 1, 3);
        }
        Assert.InRange(run.Vehicles[1].Driven.Count, 78, 80);
    }

    [Fact]
    public void A_spaced_team_that_keeps_time_achieves_its_plan_without_a_stop()
    {
        Plan plan = Plans.Spaced(2);
        VirtualRun run = new(plan, Seeded, ("a", 0, 0), ("f", 20, -10));
        run.For(3_000);
        DelayMeter meter = new(6);
        run.Visits.ForEach(visit => meter.Add(visit.Site, visit.Time));
        Assert.Equal(15, meter.Under(plan.Adversary).Value.Mean, tolerance: 0.1);
        Assert.All(run.Vehicles, vehicle => Assert.InRange(vehicle.Stops, 0, 1));
    }

    [Fact]
    public void A_paused_vehicle_keeps_its_sites_for_a_while_and_its_link_is_not_timed()
    {
        VirtualRun run = UnderWay();
        run.Vehicle.Paused = true;
        run.For(10);
        Assert.Equal((Paused, true), (run.Condition, run.Report.IsAvailable));
        run.For(45);
        Assert.False(run.Report.IsAvailable);
        run.Vehicle.Paused = false;
        run.AssertHealed();

        Link[] timed = [.. run.Visits.Select(visit => visit.Drive).OfType<Link>()];
        Assert.Equal(run.Vehicle.Driven.Count - 1, timed.Length);
        Assert.All(timed, link => Assert.Equal(10, link.Time, tolerance: 0.25));
    }

    [Theory]
    [InlineData(20, -10, "f")]
    [InlineData(20.2, -4, MessageWriter.TemporaryNodeId)]
    public void After_being_driven_by_hand_it_starts_where_it_stands(double x, double y, string firstNode)
    {
        VirtualRun run = UnderWay();
        run.Vehicle.SetManual(true, (5, 5));
        run.For(1);
        int orders = run.Orders.Count;
        run.For(100);
        Assert.Equal((Manual, false, orders), (run.Condition, run.Report.IsAvailable, run.Orders.Count));

        int moves = run.Vehicle.Driven.Count;
        run.Vehicle.SetManual(false, (x, y));
        run.AssertHealed();
        Assert.Equal(firstNode, run.Vehicle.Driven[moves].From);
    }

    [Theory]
    [InlineData(5, -5, "map", "from every link")]
    [InlineData(0, 0, "cellar", "--map-id")]
    public void A_vehicle_off_the_map_gets_no_order(double x, double y, string mapId, string words)
    {
        VirtualRun run = new(Plans.Shared(1), Seeded, ("a", x, y));
        run.Vehicle.MapId = mapId;
        run.For(100);
        Assert.Equal(Unlocated, run.Condition);
        Assert.Empty(run.Orders);
        Assert.Contains(words, Assert.Single(run.Notes));

        run.Vehicle.MapId = "map";
        run.Vehicle.SetManual(false, (10, 0));
        run.AssertHealed();
    }

    [Fact]
    public void Rejected_orders_are_replaced_ever_more_slowly()
    {
        VirtualRun run = UnderWay();
        int orders = run.Orders.Count;
        run.Vehicle.OrdersToReject = 6;
        run.For(50);
        Assert.Equal(Rejecting, run.Condition);
        Assert.InRange(run.Orders.Count - orders, 2, 6);
        run.AssertHealed();
        Assert.Contains("orderError", run.Notes[0]);
        Assert.Equal(run.Vehicle.Driven, Plans.MovesOf(run.VisitedSites));
    }

    [Fact]
    public void A_vehicle_with_a_tight_tolerance_is_first_driven_onto_its_site()
    {
        VirtualRun run = new(Plans.Shared(1), Seeded, ("a", 0.3, 0));
        run.Vehicle.Tolerance = 0.05;
        run.AssertHealed();
        Assert.Equal((MessageWriter.TemporaryNodeId, "a"), run.Vehicle.Driven[0]);
    }

    [Fact]
    public void A_vehicle_that_reboots_on_a_link_drives_on_to_its_end()
    {
        VirtualRun run = UnderWay();
        int moves = run.Vehicle.Driven.Count;
        run.Vehicle.Reboot();
        run.AssertHealed();
        Assert.Equal(MessageWriter.TemporaryNodeId, run.Vehicle.Driven[moves].From);
    }

    [Fact]
    public void A_restarted_dispatcher_lets_the_old_order_run_out()
    {
        VirtualRun run = UnderWay();
        run.RestartDispatcher();
        run.For(1);
        Assert.Equal(Busy, run.Condition);
        run.AssertHealed();
        Assert.DoesNotContain(run.Notes, note => note.Contains("rejected"));
    }

    [Fact]
    public void Silence_and_standing_still_both_count_as_lost()
    {
        VirtualRun run = UnderWay();
        run.Noise = 1;
        run.For(50);
        Assert.Equal((Offline, false), (run.Condition, run.Report.IsAvailable));
        run.Noise = 0;
        run.AssertHealed();

        run.Vehicle.Speed = 0;
        run.For(50);
        Assert.Equal((Blocked, false), (run.Condition, run.Report.IsAvailable));
        run.Vehicle.Speed = 1;
        run.AssertHealed();
    }

    [Fact]
    public void A_low_battery_is_charged_at_the_dock()
    {
        VirtualRun run = UnderWay(Seeded with { Docks = ["f"] });
        run.Vehicle.Charge = 15;
        run.Until(() => run.Condition == Charging);
        Assert.Equal(("f", false), (run.Vehicle.Node, run.Report.IsAvailable));
        run.RestartDispatcher();
        run.AssertHealed();
        Assert.InRange(run.Vehicle.Charge, 90, 100);
    }

    [Fact]
    public void Stopping_releases_nothing_more()
    {
        VirtualRun run = UnderWay();
        int orders = run.Orders.Count;
        string destination = run.Report.Status.Destination;
        run.Controllers[0].StopReleasing();
        run.Until(() => run.Report.HasSettled);
        Assert.Equal((orders, 0), (run.Orders.Count, run.Vehicle.Ahead));
        Assert.Equal((Stopped, destination, destination), (run.Condition, run.Report.Status.Site, run.Vehicle.Node));
    }

    private static VirtualRun OneVehicle(DispatchOptions options) => new(Plans.Shared(1), options, ("a", 0, 0));

    /// <summary>A run whose vehicle is in the middle of a link.</summary>
    private static VirtualRun UnderWay(DispatchOptions options = null)
    {
        VirtualRun run = OneVehicle(options ?? Seeded);
        run.For(55);
        return run;
    }
}
