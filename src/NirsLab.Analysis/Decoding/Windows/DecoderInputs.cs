using System.Text.RegularExpressions;
using NirsLab.Analysis.Decoding.Validation;
using NirsLab.Signal;

namespace NirsLab.Analysis.Decoding.Windows;

/// <summary>The channels that a decoder reads, with the montage and sampling rates that it was trained on.</summary>
/// <param name="TaskSeconds">How long its training trials lasted.</param>
public sealed partial record DecoderInputs(
    Montage Montage,
    IReadOnlyList<OptodePair> Pairs,
    IReadOnlyList<string> Electrodes,
    double TaskSeconds
)
{
    private const int MinSensorimotorElectrodes = 6;
    private const double RateTolerance = 0.02;
    private const double MisplacedMm = 25;
    private const int MaxListedChannels = 4;

    public double? OpticalRateHz { get; init; }

    public double? EegRateHz { get; init; }

    internal static StreamInfo? OpticalIn(IReadOnlyList<StreamInfo> streams) =>
        streams.FirstOrDefault(stream => stream.IsOptical);

    internal static StreamInfo? EegIn(IReadOnlyList<StreamInfo> streams) =>
        streams.FirstOrDefault(stream => stream.Kind == StreamKind.Eeg);

    /// <summary>Returns the channels that all of the recordings have.</summary>
    internal static DecoderInputs Of(
        DecoderDesign design,
        IReadOnlyList<TrainingRecording> recordings,
        double taskSeconds
    )
    {
        List<StreamInfo> Streams(Func<IReadOnlyList<StreamInfo>, StreamInfo?> find, string kind)
        {
            var streams = new List<StreamInfo>();
            foreach (var recording in recordings)
            {
                var stream = find(recording.Streams);
                if (stream is null)
                {
                    throw new InputException($"{recording.Name} has no {kind}.");
                }

                streams.Add(stream);
            }

            return streams;
        }

        var montage = recordings[0].Recording.Montage;
        var light = design.Optical is null ? [] : Streams(OpticalIn, "fNIRS");
        var eeg = design.Eeg is null ? [] : Streams(EegIn, "EEG");
        var pairs = CommonPairs(light);
        var electrodes = CommonElectrodes(eeg);
        var sensorimotor = electrodes.FindAll(Sensorimotor().IsMatch);
        if (design.Eeg?.SensorimotorOnly == true && sensorimotor.Count >= MinSensorimotorElectrodes)
        {
            electrodes = sensorimotor;
        }

        return new DecoderInputs(montage, montage.LongOrAll(pairs), electrodes, taskSeconds)
        {
            OpticalRateHz = light.FirstOrDefault()?.RateHz,
            EegRateHz = eeg.FirstOrDefault()?.RateHz,
        };
    }

    /// <summary>Returns why these streams do not suit the decoder, or null if they do.</summary>
    internal string? Mismatch(IReadOnlyList<StreamInfo> streams, Montage montage) =>
        StreamMismatch("fNIRS", OpticalRateHz, OpticalIn(streams), PairsMissingFrom)
        ?? StreamMismatch("EEG", EegRateHz, EegIn(streams), ElectrodesMissingFrom)
        ?? MontageMismatch(montage);

    private static List<OptodePair> CommonPairs(List<StreamInfo> streams)
    {
        if (streams.Count == 0)
        {
            return [];
        }

        var common = streams.Select(stream => stream.Pairs().AsEnumerable()).Aggregate(Enumerable.Intersect).ToList();
        if (common.Count == 0)
        {
            throw NothingInCommon("source-detector pair");
        }

        return common;
    }

    private static List<string> CommonElectrodes(List<StreamInfo> streams)
    {
        if (streams.Count == 0)
        {
            return [];
        }

        var labels = streams.Select(stream => stream.Channels.Select(channel => channel.Name));
        var common = labels.Aggregate((first, second) => first.Intersect(second, StringComparer.OrdinalIgnoreCase));
        var onScalp = common.Where(label => !NotBrain().IsMatch(label)).ToList();
        if (onScalp.Count == 0)
        {
            throw NothingInCommon("electrode");
        }

        return onScalp;
    }

    private static InputException NothingInCommon(string noun) =>
        new($"The recordings have no {noun} in common. Choose ones with the same montage.");

    private static string? StreamMismatch(
        string kind,
        double? rateHz,
        StreamInfo? stream,
        Func<StreamInfo, IEnumerable<string>> findMissing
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

        var missing = findMissing(stream).ToList();
        if (missing.Count > 0)
        {
            var listed = string.Join(", ", missing.Take(MaxListedChannels));
            var others = missing.Count > MaxListedChannels ? $" and {missing.Count - MaxListedChannels} more" : "";
            return $"It needs {listed}{others}, which the {kind} does not have.";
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

    private IEnumerable<string> PairsMissingFrom(StreamInfo stream) =>
        Pairs.Except(stream.Pairs()).Select(pair => $"{pair}");

    private IEnumerable<string> ElectrodesMissingFrom(StreamInfo stream) =>
        Electrodes.Except(stream.Channels.Select(channel => channel.Name), StringComparer.OrdinalIgnoreCase);

    private string? MontageMismatch(Montage montage)
    {
        var misplaced = Pairs.Count(pair => IsMisplaced(pair, montage));
        var isOverHalfMisplaced = 2 * misplaced > Pairs.Count;
        if (isOverHalfMisplaced)
        {
            return $"Most pairs lie over {MisplacedMm} mm from where they were in "
                + "training, so this is another montage.";
        }

        return null;
    }

    private bool IsMisplaced(OptodePair pair, Montage current)
    {
        var trainedMm = Montage.Source(pair.Source)?.PositionMm;
        var currentMm = current.Source(pair.Source)?.PositionMm;
        if (trainedMm is null || currentMm is null)
        {
            return false;
        }

        return trainedMm.Value.DistanceTo(currentMm.Value) > MisplacedMm;
    }
}
