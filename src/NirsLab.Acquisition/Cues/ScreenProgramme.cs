namespace NirsLab.Acquisition.Cues;

/// <summary>What the subject screen is to show, and when on the session clock.</summary>
public sealed class ScreenProgramme
{
    internal ScreenProgramme(Conductor conductor, SessionClock clock, IReadOnlyList<ScheduledPeriod> periods, bool endsInPause) =>
        (Conductor, Clock, Periods, EndsInPause) = (conductor, clock, periods, endsInPause);

    public SessionClock Clock { get; }

    public IReadOnlyList<ScheduledPeriod> Periods { get; }

    public bool EndsInPause { get; }

    internal Conductor Conductor { get; }
}
