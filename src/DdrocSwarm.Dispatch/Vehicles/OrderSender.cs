namespace DdrocSwarm.Dispatch;

/// <summary>
/// Delivers updates over a broker that may lose them. Each is sent again, unchanged, until a state confirms it. If the
/// vehicle rejects it, the order is given up, and the next must wait ever longer.
/// </summary>
internal sealed class OrderSender(DispatchSetup setup, MessageWriter writer, IVehicleOutput output)
{
    /// <summary>A vehicle may reject an order without a new error, so this many unanswered tries count too.</summary>
    private const int MaxAttempts = 8;

    /// <summary>The longest wait after a rejection, in retry intervals.</summary>
    private const int MaxBackOff = 30;

    private IReadOnlyList<string> _earlierRejections = [];
    private int _attempts;
    private double _sentAt;
    private double _backOffEnds = double.NegativeInfinity;

    /// <summary>How many orders in a row the vehicle has not taken.</summary>
    public int Failures { get; private set; }

    /// <summary>Whether the present order gets no more updates.</summary>
    public bool HasGivenUp { get; private set; }

    /// <summary>The last failure in words.</summary>
    public string Reason { get; private set; } = "";

    public bool MayBegin(double now) => now >= _backOffEnds;

    /// <summary>Whether the last message sent may yet be answered.</summary>
    public bool IsAnswerDue(double now) => now < _sentAt + setup.RetrySeconds;

    public void Send(ActiveOrder order, VehicleState state, double now)
    {
        _earlierRejections = state.Rejections;
        _attempts = 0;
        HasGivenUp = false;
        Publish(order, now);
    }

    public void OnState(ActiveOrder order, VehicleState state, double now)
    {
        if (HasGivenUp)
            return;
        if (order.IsConfirmed)
            Failures = 0;
        else if (state.Rejections.Count > 0 && !state.Rejections.SequenceEqual(_earlierRejections))
            GiveUp($"rejected an order with {state.Rejections[^1]}", now);
    }

    public void ResendIfDue(ActiveOrder order, double now)
    {
        if (IsAnswerDue(now))
            return;
        if (_attempts < MaxAttempts)
            Publish(order, now);
        else
            GiveUp("does not confirm its order", now);
    }

    private void Publish(ActiveOrder order, double now)
    {
        _attempts++;
        _sentAt = now;
        output.Publish(writer.Order(order));
    }

    private void GiveUp(string reason, double now)
    {
        _backOffEnds = now + setup.RetrySeconds * Math.Min(Math.Pow(2, Failures), MaxBackOff);
        Failures++;
        HasGivenUp = true;
        Reason = reason;
    }
}
