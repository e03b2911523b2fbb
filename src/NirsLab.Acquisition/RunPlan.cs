using NirsLab.Acquisition.Publishing;
using NirsLab.Analysis.Feedback;
using NirsLab.Devices;
using NirsLab.Devices.Instruments;
using NirsLab.Devices.Simulator;
using NirsLab.Protocols.Design;
using NirsLab.Protocols.Files;
using NirsLab.Protocols.Timelines;
using NirsLab.Signal;

namespace NirsLab.Acquisition;

public sealed record Person(string Id, string Name);

/// <param name="Yoked">What a replayed sham shows.</param>
/// <param name="IsConcealed">Only the subject screen may be sent the values.</param>
internal sealed record FeedbackPlan(FeedbackUse Use, YokedFeedback? Yoked = null, bool IsConcealed = false);

/// <summary>What to run, on whom, and who holds the controls at first.</summary>
internal sealed record RunPlan(IReadOnlyList<DeviceSettings> Devices, Person Operator)
{
    public const double MaxSpeed = 1e6;

    /// <summary>Null from the command line, as are the study and subject.</summary>
    public int? RigId { get; init; }

    public int? StudyId { get; init; }

    public int? SubjectId { get; init; }

    /// <summary>How the session list names the source, when the devices' own names say too little.</summary>
    public string? SourceName { get; init; }

    /// <summary>The stored session that is being replayed, if any.</summary>
    public string? ReplayOfId { get; init; }

    public Protocol? Protocol { get; init; }

    /// <summary>The saved protocol that <see cref="Protocol"/> is, if it is one.</summary>
    public (int Id, int Version)? SavedAs { get; init; }

    /// <summary>Null for the default.</summary>
    public PipelineDesign? Pipeline { get; init; }

    public DecoderUse? Decoder { get; init; }

    /// <summary>The protocol's, with the subject's arm; or a display for a replay.</summary>
    public FeedbackPlan? Feedback { get; init; }

    public double? AgeYears { get; init; }

    public int Seed { get; init; }

    /// <summary>The subject's number in the counterbalancing, from 1.</summary>
    public int Participant { get; init; } = 1;

    /// <summary>Whether the simulated subject presses the keys, rather than a person at the screen.</summary>
    public bool SimulatesAnswers { get; init; }

    public double Speed { get; init; } = 1;

    /// <summary>Counted from the first sample, if that comes before second 0.</summary>
    public double? LimitSeconds { get; init; }

    /// <summary>How long an instrument may stay away before it counts as ended.</summary>
    public double PatienceSeconds { get; init; } = double.PositiveInfinity;

    /// <summary>Whether to start in spite of the devices' warnings.</summary>
    public bool AcceptsWarnings { get; init; }

    /// <summary>Null to publish nothing.</summary>
    public LslPublishing? Publishing { get; init; }

    internal IReadOnlyList<MediaRef> Media => Protocol?.Media() ?? [];

    /// <summary>Short enough to read out and type.</summary>
    public static int NewSeed() => Random.Shared.Next(1, 1_000_000);

    internal Timeline? Timeline()
    {
        if (Protocol?.Expand(Seed, Participant) is not { } timeline)
        {
            return null;
        }

        return SimulatesAnswers ? SimulatedAnswers.AddTo(timeline, Seed) : timeline;
    }

    internal void Check()
    {
        Protocol?.Check();
        if (SimulatesAnswers && !Devices.All(device => device is SimulatorSettings))
        {
            throw new InputException(
                "Answers can be simulated only together with the signals. Let the subject answer at the screen."
            );
        }

        if (Devices.Count == 0)
        {
            throw new InputException("There is no device to record from. Add one to the rig.");
        }

        if (Speed is not (> 0 and <= MaxSpeed))
        {
            throw new InputException($"The speed must be above 0 and at most {MaxSpeed:0}, not {Speed}.");
        }

        if (Speed != 1 && Devices.Any(device => device is InstrumentSettings))
        {
            throw new InputException(
                "An instrument runs in real time. Only a simulated or replayed source can be sped up."
            );
        }

        if (LimitSeconds is { } limit && !(limit > 0 && double.IsFinite(limit)))
        {
            throw new InputException($"The time to record must be above 0 seconds, not {limit}.");
        }
    }
}
