using System.Text.RegularExpressions;
using NirsLab.Analysis.Decoding.Validation;

namespace NirsLab.Analysis.Decoding.Windows;

/// <summary>The channels that a decoder reads, and what it must be told about them.</summary>
/// <param name="TaskSeconds">How long its training trials lasted.</param>
public sealed partial record DecoderInputs(
    Montage Montage,
    IReadOnlyList<OptodePair> Pairs,
    IReadOnlyList<string> Electrodes,
    double TaskSeconds
)
{
    private const int FewestSensorimotor = 6;
    private const double RateTolerance = 0.02;
    private const double MisplacedMm = 25;

    public double? OpticalRateHz { get; init; }

    public double? EegRateHz { get; init; }

    internal static StreamInfo? OpticalIn(IReadOnlyList<StreamInfo> streams) =>
        streams.FirstOrDefault(stream => stream.IsOptical);

    internal static StreamInfo? EegIn(IReadOnlyList<StreamInfo> streams) =>
        streams.FirstOrDefault(stream => stream.Kind == StreamKind.Eeg);

    /// <summary>The channels that all of the recordings have.</summary>
    internal static DecoderInputs Of(
        DecoderDesign design,
        IReadOnlyList<TrainingRecording> recordings,
        double taskSeconds
    )
    {
        List<StreamInfo> Streams(Func<IReadOnlyList<StreamInfo>, StreamInfo?> find, string kind) =>
            [
                .. recordings.Select(recording =>
                    find(recording.Streams) ?? throw new InputException($"{recording.Name} has no {kind}.")
                ),
            ];

        var montage = recordings[0].Recording.Montage;
        var light = design.Optical is null ? [] : Streams(OpticalIn, "fNIRS");
        var eeg = design.Eeg is null ? [] : Streams(EegIn, "EEG");
        List<OptodePair> pairs =
            light.Count == 0
                ? []
                : [.. light.Select(stream => stream.Pairs().AsEnumerable()).Aggregate(Enumerable.Intersect)];
        List<string> electrodes =
            eeg.Count == 0
                ? []
                :
                [
                    .. eeg.Select(stream => stream.Channels.Select(channel => channel.Name))
                        .Aggregate((first, second) => first.Intersect(second, StringComparer.OrdinalIgnoreCase))
                        .Where(label => !NotBrain().IsMatch(label)),
                ];
        if ((light.Count > 0 && pairs.Count == 0) || (eeg.Count > 0 && electrodes.Count == 0))
        {
            throw new InputException(
                $"The recordings have no {(light.Count > 0 && pairs.Count == 0 ? "source-detector pair" : "electrode")} in common. Choose ones with the same montage."
            );
        }

        var sensorimotor = electrodes.FindAll(Sensorimotor().IsMatch);
        return new DecoderInputs(
            montage,
            montage.LongOrAll(pairs),
            design.Eeg?.SensorimotorOnly == true && sensorimotor.Count >= FewestSensorimotor
                ? sensorimotor
                : electrodes,
            taskSeconds
        )
        {
            OpticalRateHz = light.FirstOrDefault()?.RateHz,
            EegRateHz = eeg.FirstOrDefault()?.RateHz,
        };
    }

    /// <summary>Why these streams do not suit the decoder; null if they do.</summary>
    internal string? Misfit(IReadOnlyList<StreamInfo> streams, Montage montage) =>
        Misfit("fNIRS", OpticalRateHz, OpticalIn(streams), stream =>
            Pairs.Except(stream.Pairs()).Select(pair => $"{pair}")
        )
        ?? Misfit("EEG", EegRateHz, EegIn(streams), stream =>
            Electrodes.Except(stream.Channels.Select(channel => channel.Name), StringComparer.OrdinalIgnoreCase)
        )
        ?? (
            2 * Pairs.Count(pair => IsMisplaced(pair, montage)) > Pairs.Count
                ? $"Most pairs lie over {MisplacedMm} mm from where they were in training, so this is another montage."
                : null
        );

    private static string? Misfit(
        string kind,
        double? rateHz,
        StreamInfo? stream,
        Func<StreamInfo, IEnumerable<string>> lacking
    )
    {
        if (rateHz is not { } trained)
        {
            return null;
        }

        if (stream is null)
        {
            return $"It needs {kind}, and there is none.";
        }

        if (lacking(stream).ToList() is { Count: > 0 } missing)
        {
            return $"It needs {string.Join(", ", missing.Take(4))}{(missing.Count > 4 ? $" and {missing.Count - 4} more" : "")}, which the {kind} does not have.";
        }

        if (Math.Abs((stream.RateHz / trained) - 1) > RateTolerance)
        {
            return $"It was trained on {kind} at {trained:0.##} Hz, and this comes at {stream.RateHz:0.##} Hz.";
        }

        return null;
    }

    [GeneratedRegex(@"^(EEG\s*)?(FC|C|CP|FCC|CCP)([1-6]h?|z)(-\w+)?$", RegexOptions.IgnoreCase)]
    private static partial Regex Sensorimotor();

    [GeneratedRegex("EOG|EMG|ECG|EKG", RegexOptions.IgnoreCase)]
    private static partial Regex NotBrain();

    private bool IsMisplaced(OptodePair pair, Montage montage) =>
        Montage.Source(pair.Source)?.PositionMm is { } trained
        && montage.Source(pair.Source)?.PositionMm is { } now
        && trained.DistanceTo(now) > MisplacedMm;
}
