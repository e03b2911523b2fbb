using NirsLab.Acquisition.Publishing;
using NirsLab.Devices;
using NirsLab.Protocols.Design;
using NirsLab.Protocols.Files;
using NirsLab.Protocols.Timelines;
using NirsLab.Signal;
using NirsLab.Storage.Catalog;

namespace NirsLab.Acquisition;

/// <summary>Says what a live session runs, on whom, and who holds the controls at first.</summary>
public sealed record LiveSessionPlan(IReadOnlyList<DeviceSettings> Devices, Person Operator)
{
    public const double MaxSpeed = 1e6;

    /// <summary>A session from the command line has no rig, study or subject.</summary>
    public int? RigId { get; init; }

    public int? StudyId { get; init; }

    public int? SubjectId { get; init; }

    /// <summary>The session list shows this as the data's origin when the devices' own names say too little.</summary>
    public string? SourceName { get; init; }

    /// <summary>This is the stored session that is being replayed, if any.</summary>
    public string? ReplayOfId { get; init; }

    public Protocol? Protocol { get; init; }

    /// <summary>This identifies the saved version of <see cref="Protocol"/>, if it has one.</summary>
    public (int Id, int Version)? SavedAs { get; init; }

    /// <summary>The default live pipeline runs when this is null.</summary>
    public PipelineDesign? Pipeline { get; init; }

    public DecoderSetup? Decoder { get; init; }

    /// <summary>
    /// This says which feedback the subject gets, and whether it is real or sham.
    /// </summary>
    public FeedbackPlan? Feedback { get; init; }

    public double? AgeYears { get; init; }

    public int Seed { get; init; }

    /// <summary>This is the subject's number in the counterbalancing, from 1.</summary>
    public int Participant { get; init; } = 1;

    /// <summary>When this is true, the simulated subject presses the keys instead of a person at the screen.</summary>
    public bool SimulatesAnswers { get; init; }

    public double Speed { get; init; } = 1;

    /// <summary>
    /// The session ends after this time. It is counted from second 0 or from the first sample, whichever is earlier.
    /// </summary>
    public double? LimitSeconds { get; init; }

    /// <summary>An instrument that is disconnected for longer than this counts as ended.</summary>
    public double PatienceSeconds { get; init; } = double.PositiveInfinity;

    /// <summary>When this is true, the session starts in spite of the devices' warnings.</summary>
    public bool AcceptsWarnings { get; init; }

    /// <summary>Nothing is published over LSL when this is null.</summary>
    public LslPublishing? Publishing { get; init; }

    /// <summary>
    /// This stores the choices that become final once the session starts, such as the subject's arm. It runs in the
    /// transaction that adds the session to the catalog, so a refused start stores none. To refuse, it throws.
    /// </summary>
    public Func<CatalogContext, Task>? Commit { get; init; }

    internal IReadOnlyList<MediaRef> Media => Protocol?.Media() ?? [];

    /// <summary>Draws a seed that is short enough to read out and type.</summary>
    public static int NewSeed() => Random.Shared.Next(1, 1_000_000);

    /// <summary>Expands the protocol for this subject. Returns null if there is no protocol.</summary>
    internal Timeline? Timeline()
    {
        if (Protocol?.Expand(Seed, Participant) is not { } timeline)
        {
            return null;
        }

        return SimulatesAnswers ? SimulatedAnswers.AddTo(timeline, Seed) : timeline;
    }

    /// <summary>Returns the labels of the session's trials: the protocol's conditions, or a replay's markers.</summary>
    internal IEnumerable<string> TrialLabels(DeviceSet devices)
    {
        if (Protocol is not null)
        {
            return Protocol.Conditions.Select(condition => condition.Name);
        }

        return devices.KnownMarkers?.Select(marker => marker.Label) ?? [];
    }

    /// <summary>Throws if the plan cannot run, as far as that is known before the devices are opened.</summary>
    internal void Check()
    {
        Protocol?.Check();
        if (SimulatesAnswers && !Devices.All(device => device.Driver.CanSimulateAnswers))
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

        if (Speed != 1 && Devices.Any(device => device.Driver.IsRealTime))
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
