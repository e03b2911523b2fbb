using System.Globalization;
using System.Text.Json.Serialization;
using NirsLab.Signal;
using NirsLab.Signal.Cleaning;

namespace NirsLab.Analysis.Decoding;

/// <summary>Seconds from a cue's onset.</summary>
public sealed record TimeWindow(double FromSeconds, double ToSeconds)
{
    private const double FurthestSeconds = 120;

    [JsonIgnore]
    public double Seconds => ToSeconds - FromSeconds;

    /// <summary>From <c>3:13</c>.</summary>
    internal static TimeWindow Parse(string text)
    {
        if (
            text.Split(':') is not [var from, var to]
            || !double.TryParse(from, CultureInfo.InvariantCulture, out var start)
            || !double.TryParse(to, CultureInfo.InvariantCulture, out var end)
            || text.Contains(',', StringComparison.Ordinal)
        )
        {
            throw new InputException($"Write a window as FROM:TO in seconds from the cue, such as 3:13, not '{text}'.");
        }

        return new TimeWindow(start, end);
    }

    public override string ToString() => $"{FromSeconds} to {ToSeconds} s";

    internal void Check(string name)
    {
        if (!(FromSeconds < ToSeconds && FromSeconds >= -FurthestSeconds && ToSeconds <= FurthestSeconds))
        {
            throw new InputException(
                $"The {name} must end after it starts, and lie within {FurthestSeconds} s of the cue. It is {this}."
            );
        }
    }
}

/// <param name="Labels">The markers that are pooled in it. None for the rest before the other classes' cues.</param>
public sealed record DecoderClass(string Name, IReadOnlyList<string> Labels)
{
    internal static DecoderClass Rest { get; } = new("rest", []);

    [JsonIgnore]
    public bool IsRest => Labels.Count == 0;

    /// <summary>From <c>left</c>, <c>1+2</c> or <c>rest</c>. A marker that has a plus in its own label is taken whole.</summary>
    internal static DecoderClass Parse(string text, IReadOnlyCollection<string> known) =>
        text.Trim() is var name && name == Rest.Name
            ? Rest
            : new(name, known.Contains(name) ? [name] : name.Split('+', StringSplitOptions.TrimEntries));
}

public enum ClassifierKind
{
    /// <summary>LDA that shrinks at least as far as the ratio of features to trials calls for.</summary>
    CautiousLda,

    ShrinkageLda,
    Logistic,
    Svm,
}

public enum WindowStatistic
{
    Mean,
    Slope,
    Range,
    Peak,
}

public sealed record OpticalFeatures
{
    public TimeWindow Window { get; init; } = new(3, 13);

    public TimeWindow RestWindow { get; init; } = new(-10, 0);

    public IReadOnlyList<WindowStatistic> Statistics { get; init; } = [WindowStatistic.Mean, WindowStatistic.Slope];

    public IReadOnlyList<Chromophore> Chromophores { get; init; } = [Chromophore.Hbo, Chromophore.Hbr];

    /// <summary>Divides each channel by its running RMS, which evens out pairs, days and pathlengths.</summary>
    public bool Scaled { get; init; } = true;

    /// <summary>How many pairs to keep, by how differently they follow the classes' expected responses. Null for all.</summary>
    public int? BestPairs { get; init; }
}

public sealed record Band(double LowHz, double HighHz);

public sealed record EegFeatures
{
    internal static IReadOnlyList<Band> Movement { get; } = [new(8, 30)];

    internal static IReadOnlyList<Band> Workload { get; } = [new(4, 7.5), new(8, 13)];

    public TimeWindow Window { get; init; } = new(0.5, 3.5);

    public TimeWindow RestWindow { get; init; } = new(-3, 0);

    public IReadOnlyList<Band> Bands { get; init; } = Movement;

    /// <summary>Log-variance after common spatial patterns; otherwise each electrode's own band power.</summary>
    public bool SpatialPatterns { get; init; } = true;

    /// <summary>Keeps to the FC, C and CP rows when the cap has enough there, which shuts out the eyes and most muscles.</summary>
    public bool SensorimotorOnly { get; init; } = true;
}

/// <summary>Everything about a decoder that is chosen, not learned.</summary>
/// <param name="Optical">Null to leave the light out; likewise <paramref name="Eeg"/>.</param>
public sealed record DecoderDesign(
    IReadOnlyList<DecoderClass> Classes,
    PipelineDesign Pipeline,
    OpticalFeatures? Optical = null,
    EegFeatures? Eeg = null
)
{
    public ClassifierKind Classifier { get; init; }

    /// <summary>Uses what all of the recordings have.</summary>
    internal static DecoderDesign DefaultFor(
        IReadOnlyList<DecoderClass> classes,
        IReadOnlyList<(IReadOnlyList<StreamInfo> Streams, Montage Montage)> recordings
    )
    {
        var hasScalp = recordings.All(recording =>
            recording.Streams.FirstOrDefault(stream => stream.IsOptical)?.Pairs() is { } pairs
            && pairs.Any(recording.Montage.IsShort)
            && !pairs.All(recording.Montage.IsShort)
        );
        return new DecoderDesign(
            classes,
            new PipelineDesign(
                "Default for decoding",
                IsLive: true,
                [.. PipelineDesign.Live.Optical, .. hasScalp ? [new ShortChannelRegression()] : Array.Empty<Stage>()],
                []
            ),
            recordings.All(recording => recording.Streams.Any(stream => stream.IsOptical))
                ? new OpticalFeatures()
                : null,
            recordings.All(recording => recording.Streams.Any(stream => stream.Kind == StreamKind.Eeg))
                ? new EegFeatures()
                : null
        );
    }

    /// <summary>A sentence for a methods section.</summary>
    internal string Describe()
    {
        string?[] parts =
        [
            Optical is not { } light
                ? null
                : $"fNIRS: {Pipeline.For(StreamKind.Intensity).Describe()}; {(light.Scaled ? "division by the running RMS; " : "")}"
                    + $"{string.Join(", ", light.Statistics).ToLowerInvariant()} of {string.Join(" and ", light.Chromophores.Select(kind => $"Hb{$"{kind}"[2..].ToUpperInvariant()}"))} "
                    + $"in {(light.BestPairs is { } best ? $"the best {best}" : "all")} long pairs, {Span(light.Window, light.RestWindow)}",
            Eeg is not { } eeg
                ? null
                : $"EEG: {(Pipeline.Eeg.Count > 0 ? $"{Pipeline.For(StreamKind.Eeg).Describe()}; " : "")}"
                    + $"{(eeg.SpatialPatterns ? "log-variance after common spatial patterns" : "log band power")} at {string.Join(" and ", eeg.Bands.Select(band => $"{band.LowHz}–{band.HighHz} Hz"))}, "
                    + Span(eeg.Window, eeg.RestWindow),
            $"Classifier: {Words(Classifier)}",
        ];
        return $"{string.Join(". ", parts.OfType<string>())}.";

        string Span(TimeWindow task, TimeWindow rest) =>
            $"{task} from the cue{(Classes.Any(entry => entry.IsRest) ? $", against rest at {rest}" : "")}";
    }

    internal static string Words(ClassifierKind kind) =>
        kind switch
        {
            ClassifierKind.CautiousLda => "LDA with extra shrinkage for few trials",
            ClassifierKind.ShrinkageLda => "LDA with Ledoit-Wolf shrinkage",
            ClassifierKind.Logistic => "L2 logistic regression",
            _ => "linear SVM",
        };

    /// <summary>The class of a cue's task window, or -1.</summary>
    internal int ClassOf(string label) => Classes.ToList().FindIndex(entry => entry.Labels.Contains(label));

    /// <summary>The class of the rest, or -1.</summary>
    internal int RestClass() => Classes.ToList().FindIndex(entry => entry.IsRest);

    internal void Check()
    {
        Require(
            Classes.Count >= 2,
            "A decoder tells classes apart, so it needs at least two. To detect one task, add the class rest."
        );
        Require(
            Classes.DistinctBy(entry => entry.Name).Count() == Classes.Count
                && Classes.Count(entry => entry.IsRest) < 2,
            "A class is named twice."
        );
        var shared = Classes
            .SelectMany(entry => entry.Labels.Distinct())
            .CountBy(label => label)
            .FirstOrDefault(count => count.Value > 1)
            .Key;
        Require(shared is null, $"The marker '{shared}' is in two classes.");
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

        if ((Pipeline with { IsLive = true }).Problems() is [var problem, ..])
        {
            throw new InputException(
                $"A decoder is validated with the pipeline that it will run live, and '{Pipeline.Name}' cannot. {problem}"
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
