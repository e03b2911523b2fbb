using NirsLab.Protocols.Design;

namespace NirsLab.Acquisition.Cues;

/// <summary>Holds all that a subject screen needs to play a session by itself, and nothing about the subject.</summary>
/// <param name="Periods">The periods to play. There are none between sessions.</param>
public sealed record Programme(IReadOnlyList<ProgrammePeriod> Periods)
{
    /// <summary>
    /// A change takes effect this far ahead, in real seconds, so that the server and the screen both learn of it in
    /// time.
    /// </summary>
    internal const double LeadRealSeconds = 0.25;

    /// <summary>This programme leaves the screen idle.</summary>
    internal static Programme Empty { get; } = new(Periods: []);

    /// <summary>This number rises with each programme that a rig sends.</summary>
    public int Revision { get; internal init; }

    /// <summary>This is the session clock's zero, in <see cref="ServerClock"/> milliseconds.</summary>
    public double OriginMs { get; internal init; }

    public double Speed { get; internal init; } = 1;

    /// <summary>A self-paced page stays for this long after its answer.</summary>
    public double LeadSeconds => LeadRealSeconds * Speed;

    public bool IsPaused { get; internal init; }

    /// <summary>This is false when the simulated subject answers.</summary>
    public bool TakesAnswers { get; internal init; } = true;

    /// <summary>These are the hashes of the images and sounds that the screen must have ready.</summary>
    public IReadOnlyList<string> Media { get; internal init; } = [];

    /// <summary>Returns a programme that a browser can play on a clock of its own.</summary>
    public static Programme Rehearsing(Protocol protocol, int seed) =>
        Of(Schedule.Of(protocol.Expand(seed))) with
        {
            Media = [.. protocol.Media().Select(media => media.Hash)],
        };

    internal static Programme Of(Schedule schedule) =>
        new([.. schedule.Periods.Select(ProgrammePeriod.Of)]) { IsPaused = schedule.IsPaused };
}
