using NirsLab.Analysis.Decoding.Classifiers;
using NirsLab.Signal;
using NirsLab.Signal.Cleaning;

namespace NirsLab.Analysis.Decoding;

/// <summary>Everything about a decoder that is chosen, not learned.</summary>
/// <param name="Optical">The fNIRS features, or null to use no fNIRS.</param>
/// <param name="Eeg">The EEG features, or null to use no EEG.</param>
public sealed record DecoderDesign(
    IReadOnlyList<DecoderClass> Classes,
    PipelineDesign Pipeline,
    OpticalFeatures? Optical = null,
    EegFeatures? Eeg = null
)
{
    public ClassifierKind Classifier { get; init; }

    /// <summary>Returns the default design, which uses the signals that all of the recordings have.</summary>
    public static DecoderDesign DefaultFor(
        IReadOnlyList<DecoderClass> classes,
        IReadOnlyList<(IReadOnlyList<StreamInfo> Streams, Montage Montage)> recordings
    )
    {
        var stages = PipelineDesign.Live.Optical.ToList();
        if (recordings.All(recording => HasShortAndLongPairs(recording.Streams, recording.Montage)))
        {
            stages.Add(new ShortChannelRegression());
        }

        var pipeline = new PipelineDesign("Default for decoding", IsLive: true, [.. stages], Eeg: []);
        var hasLight = recordings.All(recording => recording.Streams.Any(stream => stream.IsOptical));
        var hasEeg = recordings.All(recording => recording.Streams.Any(stream => stream.Kind == StreamKind.Eeg));
        return new DecoderDesign(
            classes,
            pipeline,
            hasLight ? new OpticalFeatures() : null,
            hasEeg ? new EegFeatures() : null
        );
    }

    /// <summary>Returns sentences for a methods section.</summary>
    public string Describe()
    {
        var parts = new List<string>();
        if (Optical is not null)
        {
            parts.Add(DescribeOptical(Optical));
        }

        if (Eeg is not null)
        {
            parts.Add(DescribeEeg(Eeg));
        }

        parts.Add($"Classifier: {ClassifierCatalog.Of(Classifier).MethodsPhrase}");
        return $"{string.Join(". ", parts)}.";
    }

    /// <summary>Returns the class of a cue's task window, or -1 if the label is in no class.</summary>
    public int ClassOf(string label) => Classes.ToList().FindIndex(entry => entry.Labels.Contains(label));

    /// <summary>Returns the class of the rest, or -1 if there is none.</summary>
    internal int RestClass() => Classes.ToList().FindIndex(entry => entry.IsRest);

    internal void Check()
    {
        Require(Enum.IsDefined(Classifier), $"There is no classifier '{Classifier}'.");
        Require(
            Classes.Count >= 2,
            "A decoder tells classes apart, so it needs at least two. To detect one task, add the class rest."
        );
        Require(
            Classes.DistinctBy(entry => entry.Name).Count() == Classes.Count
                && Classes.Count(entry => entry.IsRest) < 2,
            "A class is named twice."
        );
        var classCountByLabel = Classes.SelectMany(entry => entry.Labels.Distinct()).CountBy(label => label);
        var sharedLabel = classCountByLabel.FirstOrDefault(count => count.Value > 1).Key;
        Require(sharedLabel is null, $"The marker '{sharedLabel}' is in two classes.");
        Require(
            Optical is not null || Eeg is not null,
            "There is no signal to decode: every recording needs light, or every one EEG."
        );
        if (Optical is not null)
        {
            CheckWindows("", Optical.Window, Optical.RestWindow);
            Require(
                Optical.Statistics.Count > 0 && Optical.Chromophores.Count > 0,
                "Choose at least one fNIRS feature, and HbO or HbR."
            );
            Require(
                Optical.BestPairs is null or > 0,
                $"The number of best pairs must be at least 1, not {Optical.BestPairs}."
            );
        }

        if (Eeg is not null)
        {
            CheckWindows("EEG ", Eeg.Window, Eeg.RestWindow);
            Require(Eeg.Bands.Count > 0, "Choose at least one EEG band.");
        }

        var livePipeline = Pipeline with { IsLive = true };
        if (livePipeline.Problems() is [var problem, ..])
        {
            throw new InputException(
                "A decoder is validated with the pipeline that it will run live, "
                    + $"and '{Pipeline.Name}' cannot. {problem}"
            );
        }
    }

    private static void Require(bool condition, string message)
    {
        if (!condition)
        {
            throw new InputException(message);
        }
    }

    private static bool HasShortAndLongPairs(IReadOnlyList<StreamInfo> streams, Montage montage)
    {
        var light = streams.FirstOrDefault(stream => stream.IsOptical);
        return light is not null && montage.HasShortAndLong(light.Pairs());
    }

    /// <summary>Returns "HbO", "HbR" or "HbT".</summary>
    private static string NameOf(Chromophore chromophore) =>
        "Hb" + chromophore.ToString()["Hb".Length..].ToUpperInvariant();

    private string DescribeOptical(OpticalFeatures features)
    {
        var processing = Pipeline.For(StreamKind.Intensity).Describe();
        var scaling = features.Scaled ? "division by the running RMS; " : "";
        var statistics = string.Join(", ", features.Statistics).ToLowerInvariant();
        var chromophores = string.Join(" and ", features.Chromophores.Select(NameOf));
        var pairs = features.BestPairs is null ? "all" : $"the best {features.BestPairs}";
        var windows = DescribeWindows(features.Window, features.RestWindow);
        return $"fNIRS: {processing}; {scaling}{statistics} of {chromophores} in {pairs} long pairs, {windows}";
    }

    private string DescribeEeg(EegFeatures features)
    {
        var processing = Pipeline.Eeg.Count > 0 ? $"{Pipeline.For(StreamKind.Eeg).Describe()}; " : "";
        var measure = features.SpatialPatterns ? "log-variance after common spatial patterns" : "log band power";
        var bands = string.Join(" and ", features.Bands.Select(band => $"{band.LowHz}–{band.HighHz} Hz"));
        return $"EEG: {processing}{measure} at {bands}, {DescribeWindows(features.Window, features.RestWindow)}";
    }

    private string DescribeWindows(TimeWindow task, TimeWindow rest) =>
        RestClass() >= 0 ? $"{task} from the cue, against rest at {rest}" : $"{task} from the cue";

    private void CheckWindows(string kind, TimeWindow task, TimeWindow rest)
    {
        task.Check($"{kind}window");
        if (RestClass() >= 0)
        {
            rest.Check($"{kind}rest window");
            Require(
                rest.ToSeconds <= task.FromSeconds || rest.FromSeconds >= task.ToSeconds,
                $"The {kind}rest window ({rest}) overlaps the {kind}window ({task})."
            );
        }
    }
}
