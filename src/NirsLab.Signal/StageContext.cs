using System.Diagnostics.CodeAnalysis;

namespace NirsLab.Signal;

/// <summary>What a stage may know besides its own stream.</summary>
public sealed record StageContext(Montage Montage)
{
    /// <summary>The subject's age; null when it is not known.</summary>
    public double? AgeYears { get; init; }

    /// <summary>The accelerometer's samples, or null when there is no accelerometer.</summary>
    public MotionTrack? Motion { get; init; }

    /// <summary>The markers of a finished recording. A live session knows none ahead.</summary>
    public IReadOnlyList<Marker> Markers { get; init; } = [];

    /// <summary>
    /// The token that asks a slow stage to stop, by throwing an <see cref="OperationCanceledException"/>.
    /// </summary>
    public CancellationToken Cancellation { get; init; }

    public static implicit operator StageContext(Montage montage) => new(montage);

    [Experimental(Unpromised.Member)]
    public static StageContext Of(Recording recording, double? ageYears) =>
        new(recording.Montage)
        {
            AgeYears = ageYears,
            Motion = MotionTrack.Of(recording),
            Markers = recording.Markers,
        };
}
