namespace NirsLab.Devices;

/// <summary>Gives a device the session's clock and seed, and tells a simulated one what the subject is doing.</summary>
/// <param name="TaskAt">What the subject is asked to do at any time up to the clock's present. Null is rest.</param>
public sealed record DeviceContext(SessionClock Clock, int Seed, Func<double, SubjectTask?> TaskAt)
{
    /// <summary>An instrument that stays away for longer than this counts as ended.</summary>
    public double PatienceSeconds { get; init; } = double.PositiveInfinity;
}
