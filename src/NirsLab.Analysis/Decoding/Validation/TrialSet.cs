using MathNet.Numerics.Statistics;
using NirsLab.Analysis.Decoding.Windows;
using NirsLab.Signal.Quality;

namespace NirsLab.Analysis.Decoding.Validation;

/// <summary>The windows of some recordings, as a live decoder would have seen them.</summary>
/// <param name="ByShift">
/// The trials, by the number of seconds that their task windows are shifted. The trials at 0 are the unshifted ones.
/// </param>
/// <param name="SecondsPerCue">The median time from one cue to the next.</param>
internal sealed record TrialSet(
    DecoderInputs Inputs,
    IReadOnlyDictionary<double, List<Trial>> ByShift,
    double SecondsPerCue
)
{
    // Markers without a length still stand for a short task.
    private const double MinTaskSeconds = 5;
    private const int FingerprintSamples = 20;
    private const int MaxListedLabels = 20;

    public List<Trial> Trials => ByShift[0];

    public static TrialSet Of(
        DecoderDesign design,
        IReadOnlyList<TrainingRecording> recordings,
        IReadOnlyList<double> shifts,
        Action<double> progress,
        CancellationToken cancellation
    )
    {
        RequireLabels(design, recordings);
        RequireDistinct(recordings);
        var cues = recordings.Select(recording => CuesOf(design, recording)).ToList();
        var medianSeconds = cues.SelectMany(ofRecording => ofRecording).Select(cue => cue.DurationSeconds).Median();
        var inputs = DecoderInputs.Of(design, recordings, Math.Max(MinTaskSeconds, medianSeconds));
        var measuredPairs = DecoderInputs.OpticalIn(recordings[0].Streams)?.Pairs() ?? [];
        var scalpPairs = measuredPairs.Where(inputs.Montage.IsShort).Except(inputs.Pairs).ToList();

        var byShift = shifts.Append(0).Distinct().ToDictionary(shift => shift, _ => new List<Trial>());
        var firstCue = 0;
        foreach (var (index, recording) in recordings.Index())
        {
            progress((double)index / recordings.Count);
            var wanted = WindowsOf(design, cues[index], firstCue, byShift.Keys);
            var windows = wanted.Select(entry => entry.Window).Distinct();
            var (features, summaries) = Extract(design, inputs, scalpPairs, recording, windows, cancellation);
            foreach (var (cue, shift, window) in wanted)
            {
                var label = window.IsRest ? design.RestClass() : design.ClassOf(window.Label!);
                byShift[shift].Add(new Trial(index, cue, label, features.SpanOf(window), summaries[window]));
            }

            firstCue += cues[index].Count;
        }

        return new TrialSet(inputs, byShift, cues.SelectMany(SecondsBetween).Median());
    }

    private static List<Marker> CuesOf(DecoderDesign design, TrainingRecording recording) =>
        [
            .. recording
                .Recording.Markers.Where(marker => design.ClassOf(marker.Label) >= 0)
                .DistinctBy(marker => marker.OnsetSeconds),
        ];

    private static IEnumerable<double> SecondsBetween(List<Marker> cues) =>
        cues.Zip(cues.Skip(1), (cue, next) => next.OnsetSeconds - cue.OnsetSeconds);

    /// <summary>Lists each cue's windows at each shift. Only a task window moves with the shift.</summary>
    /// <param name="firstCue">The number of the first cue, counted over all recordings.</param>
    private static List<(int Cue, double Shift, CueWindow Window)> WindowsOf(
        DecoderDesign design,
        List<Marker> cues,
        int firstCue,
        IEnumerable<double> shifts
    )
    {
        var hasRest = design.RestClass() >= 0;
        var windows = new List<(int Cue, double Shift, CueWindow Window)>();
        foreach (var (index, cue) in cues.Index())
        {
            var task = new CueWindow(cue.OnsetSeconds, cue.Label);
            foreach (var shift in shifts)
            {
                if (hasRest)
                {
                    windows.Add((firstCue + index, shift, task with { IsRest = true }));
                }

                windows.Add((firstCue + index, shift, task with { ShiftSeconds = shift }));
            }
        }

        return windows;
    }

    /// <summary>
    /// Returns the masks of a recording's live session, or else the masks that a live session would have set.
    /// </summary>
    private static IReadOnlyList<MaskChange> MasksOf(TrainingRecording recording)
    {
        if (recording.Masks is not null)
        {
            return recording.Masks;
        }

        var judged = recording.Recording.Streams.Where(stream => stream.Info.Kind != StreamKind.Aux);
        return [.. judged.SelectMany(Masks.Judge).OrderBy(change => change.Seconds)];
    }

    /// <summary>Runs one recording through the design's pipelines, and sums up these windows of it.</summary>
    private static (FeaturePipeline Features, Dictionary<CueWindow, double[]?[]> Summaries) Extract(
        DecoderDesign design,
        DecoderInputs inputs,
        List<OptodePair> scalpPairs,
        TrainingRecording recording,
        IEnumerable<CueWindow> windows,
        CancellationToken cancellation
    )
    {
        try
        {
            var features = new FeaturePipeline(
                design,
                inputs,
                recording.Streams,
                recording.Recording.Montage,
                recording.AgeYears,
                scalpPairs
            );
            var summaries = windows.ToDictionary(window => window, _ => FeaturePipeline.EmptySummaries());
            foreach (var (modality, extractor) in features.Extractors)
            {
                extractor.Extracted = (window, summary) => summaries[window][(int)modality] = summary;
            }

            foreach (var window in summaries.Keys)
            {
                features.Request(window);
            }

            foreach (var (stream, block) in FeaturePipeline.Blocks(recording.Recording, MasksOf(recording)))
            {
                cancellation.ThrowIfCancellationRequested();
                features.Take(stream, block);
            }

            features.Drain();
            foreach (var extractor in features.Extractors.Values)
            {
                extractor.Finish();
            }

            return (features, summaries);
        }
        catch (InputException error)
        {
            // The inner exception is kept, so that StageException.FindFault can still find a bug in a stage.
            throw new InputException($"{recording.Name}: {error.Message}", error);
        }
    }

    private static double[] FirstValuesOf(RecordedStream stream) =>
        [.. stream.Blocks().SelectMany(block => block.Values).Take(FingerprintSamples * stream.Info.Channels.Count)];

    private static void RequireLabels(DecoderDesign design, IReadOnlyList<TrainingRecording> recordings)
    {
        var known = recordings
            .SelectMany(recording => recording.Recording.Markers)
            .Select(marker => marker.Label)
            .Distinct()
            .Order(StringComparer.Ordinal)
            .ToList();
        var unknown = design.Classes.SelectMany(entry => entry.Labels).Except(known).FirstOrDefault();
        if (unknown is not null)
        {
            var listed = string.Join(", ", known.Take(MaxListedLabels));
            var hint = known.Count == 0 ? "There are no markers at all" : $"The markers are: {listed}";
            throw new InputException($"There is no marker '{unknown}'. {hint}.");
        }
    }

    /// <summary>
    /// Refuses recordings that hold the same signal. A copy or a replay in another fold would put the test trials into
    /// training.
    /// </summary>
    private static void RequireDistinct(IReadOnlyList<TrainingRecording> recordings)
    {
        var starts = recordings.Select(recording => FirstValuesOf(recording.Recording.Main)).ToList();
        foreach (var (index, start) in starts.Index())
        {
            var first = starts.FindIndex(other => other.AsSpan().SequenceEqual(start));

            // Recordings whose channels are constant may begin alike without being copies.
            var varies = start.Distinct().Count() > recordings[index].Recording.Main.Info.Channels.Count;
            if (first < index && varies)
            {
                throw new InputException(
                    $"{recordings[first].Name} and {recordings[index].Name} hold the same signal, so one "
                        + "would be tested on what the other taught. Leave one out."
                );
            }
        }
    }
}
