namespace NirsLab.Devices;

/// <param name="TaskAt">What the subject is asked to do at any time up to the clock's present. Null is rest.</param>
public sealed record DeviceContext(SessionClock Clock, int Seed, Func<double, SubjectTask?> TaskAt);
