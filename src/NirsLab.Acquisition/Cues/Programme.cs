using NirsLab.Protocols.Design;
using NirsLab.Protocols.Timelines;

namespace NirsLab.Acquisition.Cues;

/// <summary>Everything that a subject screen needs to play a session by itself. It says nothing about the subject.</summary>
/// <param name="Periods">None between sessions.</param>
internal sealed record Programme(IReadOnlyList<ProgrammePeriod> Periods)
{
    /// <summary>A change takes effect this far ahead, in real seconds, so that the other end hears of it in time.</summary>
    internal const double LeadRealSeconds = 0.25;

    /// <summary>Rises with each programme that a rig sends.</summary>
    public int Revision { get; internal init; }

    /// <summary>The session clock's zero, in <see cref="ServerClock"/> milliseconds.</summary>
    public double OriginMs { get; internal init; }

    public double Speed { get; internal init; } = 1;

    /// <summary>How long a self-paced page stays after its answer.</summary>
    public double LeadSeconds => LeadRealSeconds * Speed;

    public bool IsPaused { get; internal init; }

    /// <summary>False when the simulated subject answers.</summary>
    public bool TakesAnswers { get; internal init; } = true;

    /// <summary>The hashes of the uploads to have ready.</summary>
    public IReadOnlyList<string> Media { get; internal init; } = [];

    /// <summary>For a browser to play on a clock of its own.</summary>
    public static Programme Rehearsing(Protocol protocol, int seed) =>
        Of(Schedule.Of(protocol.Expand(seed))) with
        {
            Media = [.. protocol.Media().Select(media => media.Hash)],
        };

    internal static Programme Of(Schedule schedule) =>
        new([.. schedule.Periods.Select(ProgrammePeriod.Of)]) { IsPaused = schedule.IsPaused };
}

/// <param name="OnsetSeconds">Null behind a pause or a self-paced page.</param>
/// <param name="DurationSeconds">Null for a self-paced page.</param>
internal sealed record ProgrammePeriod(
    Guid Id,
    double? OnsetSeconds,
    double? DurationSeconds,
    PeriodKind Kind,
    int Block,
    Cue Cue,
    IReadOnlyList<Stimulus> Stimuli,
    Tone? EdgeTone
)
{
    internal static ProgrammePeriod Of(ScheduledPeriod placed) =>
        new(
            placed.Id,
            double.IsFinite(placed.OnsetSeconds) ? placed.OnsetSeconds : null,
            placed.Period.IsSelfPaced ? null : placed.Period.DurationSeconds,
            placed.Period.Kind,
            placed.Period.Block,
            placed.Period.Cue,
            placed.Period.Stimuli,
            placed.Period.EdgeTone
        );
}

/// <summary>The monotonic clock that screens synchronise with.</summary>
internal static class ServerClock
{
    public static double NowMs(this TimeProvider time) => time.Milliseconds(time.GetTimestamp());

    internal static double Milliseconds(this TimeProvider time, long timestamp) =>
        timestamp * 1000.0 / time.TimestampFrequency;
}
