namespace NirsLab.Devices;

/// <summary>Gives a device the session's clock and seed, and tells a simulated one what the subject is doing.</summary>
/// <param name="TaskAt">Returns what the subject is asked to do at a time up to the present, or null for rest.</param>
public sealed record DeviceContext(SessionClock Clock, int Seed, Func<double, SubjectTask?> TaskAt)
{
    /// <summary>An instrument that is disconnected for longer than this counts as ended.</summary>
    public double PatienceSeconds { get; init; } = double.PositiveInfinity;
}
