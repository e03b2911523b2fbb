using System.Text.Json.Serialization;
using NirsLab.Analysis.Decoding.Learning;
using NirsLab.Analysis.Decoding.Windows;
using NirsLab.Signal.Quality;

namespace NirsLab.Analysis.Decoding;

/// <summary>A trained decoder, which holds everything that it needs to run.</summary>
public sealed record Decoder(DecoderDesign Design, DecoderInputs Inputs)
{
    internal const int CurrentFormatVersion = 1;

    private const double MinStepSeconds = 0.1;
    private const double MaxStepSeconds = 60;

    public int FormatVersion { get; init; } = CurrentFormatVersion;

    [JsonInclude]
    [JsonPropertyName("model")]
    internal TrainedClassifier TrainedClassifier { get; init; } = null!;

    /// <summary>Starts deciding on these streams, or refuses them with the reason if they do not fit.</summary>
    /// <param name="stepSeconds">
    /// How often to decide on a sliding window, besides on each trial; null for never.
    /// </param>
    /// <param name="cuesIn">
    /// Given two times, returns the cues whose onset is after the first and no later than the second.
    /// </param>
    public DecoderRun Start(
        IReadOnlyList<StreamInfo> streams,
        Montage montage,
        double? ageYears,
        double? stepSeconds,
        Func<double, double, IEnumerable<Marker>> cuesIn
    )
    {
        if (FormatVersion > CurrentFormatVersion)
        {
            throw new InputException("It was trained by a newer NirsLab. Update NirsLab to use it.");
        }

        if (stepSeconds is not (null or (>= MinStepSeconds and <= MaxStepSeconds)))
        {
            throw new InputException(
                $"The time between decisions must be from {MinStepSeconds} to {MaxStepSeconds} s, not {stepSeconds}."
            );
        }

        if (Inputs.Mismatch(streams, montage) is { } mismatch)
        {
            throw new InputException(mismatch);
        }

        var features = new FeaturePipeline(Design, Inputs, streams, montage, ageYears);
        return new DecoderRun(this, features, stepSeconds, cuesIn);
    }

    /// <summary>
    /// Returns the decoder's decisions on a finished recording, in the order of <see cref="DecoderDecision.InOrder"/>.
    /// </summary>
    public IReadOnlyList<DecoderDecision> DecideOn(
        Recording recording,
        IReadOnlyList<MaskChange> masks,
        double? ageYears,
        double? stepSeconds,
        CancellationToken cancellation
    )
    {
        var decisions = new List<DecoderDecision>();
        var run = Start(
            [.. recording.Streams.Select(stream => stream.Info)],
            recording.Montage,
            ageYears,
            stepSeconds,
            (after, until) => recording.Markers.Where(cue => cue.OnsetSeconds > after && cue.OnsetSeconds <= until)
        );
        run.Decided = decisions.Add;
        foreach (var (stream, block) in FeaturePipeline.Blocks(recording, masks))
        {
            cancellation.ThrowIfCancellationRequested();
            run.Take(stream, block);
        }

        run.Finish();
        return DecoderDecision.InOrder(decisions);
    }
}
