using MathNet.Numerics.Statistics;
using NirsLab.Analysis.Decoding.Windows;
using NirsLab.Signal.Quality;

namespace NirsLab.Analysis.Decoding.Validation;

/// <summary>The windows of some recordings, as a live decoder would have seen them.</summary>
/// <param name="ByShift">The trials with their task windows moved by some seconds. Those at 0 are the real ones.</param>
/// <param name="SecondsPerCue">The median time from one cue to the next.</param>
internal sealed record TrialSet(
    DecoderInputs Inputs,
    IReadOnlyDictionary<double, List<Trial>> ByShift,
    double SecondsPerCue
)
{
    // Markers without a length still stand for a short task.
    private const double ShortestTaskSeconds = 5;
    private const int FingerprintSamples = 20;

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
        List<List<Marker>> cues =
        [
            .. recordings.Select(recording =>
                recording
                    .Recording.Markers.Where(marker => design.ClassOf(marker.Label) >= 0)
                    .DistinctBy(marker => marker.OnsetSeconds)
                    .ToList()
            ),
        ];
        var inputs = DecoderInputs.Of(
            design,
            recordings,
            Math.Max(ShortestTaskSeconds, cues.SelectMany(own => own).Select(cue => cue.DurationSeconds).Median())
        );
        List<OptodePair> scalp =
        [
            .. (DecoderInputs.OpticalIn(recordings[0].Streams)?.Pairs() ?? [])
                .Where(inputs.Montage.IsShort)
                .Except(inputs.Pairs),
        ];
        bool[] kinds = design.RestClass() < 0 ? [false] : [true, false];
        var byShift = shifts.Append(0).Distinct().ToDictionary(shift => shift, _ => new List<Trial>());
        foreach (var (index, recording) in recordings.Index())
        {
            progress((double)index / recordings.Count);
            var moments = (
                from cue in cues[index].Index()
                from shift in byShift.Keys
                from isRest in kinds
                select (
                    Cue: cues.Take(index).Sum(own => own.Count) + cue.Index,
                    shift,
                    Moment: new Moment(cue.Item.OnsetSeconds, cue.Item.Label, isRest, isRest ? 0 : shift)
                )
            ).ToList();
            var (observer, seen) = Observe(
                design,
                inputs,
                scalp,
                recording,
                moments.Select(entry => entry.Moment).Distinct(),
                cancellation
            );
            foreach (var (cue, shift, moment) in moments)
            {
                var spans = observer.Lenses.Values.Select(lens => lens.SpanOf(moment)).ToList();
                byShift[shift]
                    .Add(
                        new Trial(
                            index,
                            cue,
                            moment.IsRest ? design.RestClass() : design.ClassOf(moment.Label!),
                            (spans.Min(span => span.From), spans.Max(span => span.To)),
                            seen[moment]
                        )
                    );
            }
        }

        return new TrialSet(
            inputs,
            byShift,
            cues.SelectMany(own => own.Zip(own.Skip(1), (first, next) => next.OnsetSeconds - first.OnsetSeconds))
                .Median()
        );
    }

    private static (Observer, Dictionary<Moment, double[]?[]>) Observe(
        DecoderDesign design,
        DecoderInputs inputs,
        List<OptodePair> scalp,
        TrainingRecording recording,
        IEnumerable<Moment> moments,
        CancellationToken cancellation
    )
    {
        try
        {
            var observer = new Observer(
                design,
                inputs,
                recording.Streams,
                recording.Recording.Montage,
                recording.AgeYears,
                scalp
            );
            var seen = moments.ToDictionary(moment => moment, _ => new double[]?[Enum.GetValues<Source>().Length]);
            foreach (var (source, lens) in observer.Lenses)
            {
                lens.Seen = (moment, summary) => seen[moment][(int)source] = summary;
            }

            seen.Keys.ToList().ForEach(observer.Expect);
            var masks = recording.Masks
                ??
                [
                    .. recording
                        .Recording.Streams.Where(stream => stream.Info.Kind != StreamKind.Aux)
                        .SelectMany(Masks.Judge)
                        .OrderBy(change => change.Seconds),
                ];
            foreach (var (stream, block) in Observer.Blocks(recording.Recording, masks))
            {
                cancellation.ThrowIfCancellationRequested();
                observer.Take(stream, block);
            }

            observer.Drain();
            observer.Lenses.Values.ToList().ForEach(lens => lens.Finish());
            return (observer, seen);
        }
        catch (InputException error)
        {
            throw new InputException($"{recording.Name}: {error.Message}", error);
        }
    }

    private static void RequireLabels(DecoderDesign design, IReadOnlyList<TrainingRecording> recordings)
    {
        var known = recordings
            .SelectMany(recording => recording.Recording.Markers)
            .Select(marker => marker.Label)
            .Distinct()
            .Order(StringComparer.Ordinal)
            .ToList();
        if (design.Classes.SelectMany(entry => entry.Labels).Except(known).FirstOrDefault() is { } unknown)
        {
            throw new InputException(
                $"There is no marker '{unknown}'. {(known.Count == 0 ? "There are no markers at all" : $"The markers are: {string.Join(", ", known.Take(20))}")}."
            );
        }
    }

    /// <summary>A copy or a replay in another fold would put the test trials into training.</summary>
    private static void RequireDistinct(IReadOnlyList<TrainingRecording> recordings)
    {
        var starts = recordings
            .Select(recording =>
                recording
                    .Recording.Main.Blocks()
                    .SelectMany(block => block.Values)
                    .Take(FingerprintSamples * recording.Recording.Main.Info.Channels.Count)
                    .ToArray()
            )
            .ToList();
        foreach (var (index, start) in starts.Index())
        {
            if (
                starts.FindIndex(other => other.AsSpan().SequenceEqual(start)) is var first
                && first < index
                && start.Distinct().Count() > recordings[index].Recording.Main.Info.Channels.Count
            )
            {
                throw new InputException(
                    $"{recordings[first].Name} and {recordings[index].Name} hold the same signal, so one would be tested on what the other taught. Leave one out."
                );
            }
        }
    }
}
