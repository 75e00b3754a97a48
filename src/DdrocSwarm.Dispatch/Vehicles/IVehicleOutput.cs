namespace DdrocSwarm.Dispatch;

/// <summary>All that a <see cref="VehicleController"/> does to the world.</summary>
internal interface IVehicleOutput
{
    void Publish(OutgoingMessage message);

    void Record(Visit visit);

    void Note(string text);
}
