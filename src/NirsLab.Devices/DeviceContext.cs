namespace NirsLab.Devices;

/// <param name="TaskAt">What the subject is asked to do at any time up to the clock's present. Null is rest.</param>
internal sealed record DeviceContext(SessionClock Clock, int Seed, Func<double, SubjectTask?> TaskAt)
{
    /// <summary>How long an instrument may stay away before it counts as ended. By default, for ever.</summary>
    public double PatienceSeconds { get; init; } = double.PositiveInfinity;
}
