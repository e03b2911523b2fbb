using NirsLab.Acquisition;
using NirsLab.Analysis.Responses;
using NirsLab.Analysis.Sessions;
using NirsLab.Lab.Review;
using NirsLab.Signal;

namespace NirsLab.Web.Reports;

/// <summary>Writes a report's methods paragraph, which describes only the analyses that the report holds.</summary>
/// <param name="review">The stored session, or null for a file that is not one of the lab's sessions.</param>
internal sealed class ReportMethods(PreparedSession session, SessionReview? review)
{
    private const int MaxWavelengthsNamed = 8;

    public GlmSettings GlmSettings { get; } = new();

    /// <summary>The GLM that the report holds, or null if none could be fitted.</summary>
    public Glm? Glm { get; set; }

    public bool HasAverages { get; set; }

    public bool HasRhythms { get; set; }

    private Montage Montage => session.Recording.Montage;

    private IReadOnlyList<OptodePair> Pairs => session.Recording.Main.Info.Pairs();

    public string Write() => string.Join(' ', [.. DataSentences(), .. AnalysisSentences(), DescribeSoftware()]);

    private static string DescribeStream(RecordedStream stream)
    {
        var info = stream.Info;
        return $"{info.Channels.Count} channels of {Wording.Of(info.Kind)} at {info.RateHz:0.##} Hz";
    }

    private IEnumerable<string> DataSentences()
    {
        var origin = review is null ? "a file" : string.Join(" and ", review.Header.Devices);
        yield return $"Data came from {origin}: {string.Join("; ", session.Recording.Streams.Select(DescribeStream))}.";
        if (Pairs.Count > 0)
        {
            yield return DescribeProbe();
        }

        if (review?.Header.Protocol is { } protocol)
        {
            var version = review.Session.ProtocolVersion is { } number ? $", version {number}" : "";
            yield return $"The protocol was '{protocol.Name}'{version}, with seed {review.Header.Seed}.";
        }

        yield return "Channels that were bad in over half of their windows, by scalp coupling, saturation and noise, "
            + $"or that a person had marked so, were rejected ({session.Excluded.Count}).";
        if (review?.Layer.Marks.Spans is { Count: > 0 } spans)
        {
            var spanCount = Wording.Count(spans.Count, "span");
            yield return $"Marked as bad and left out, with the trials that they touch: {spanCount}.";
        }
    }

    private IEnumerable<string> AnalysisSentences()
    {
        if (session is { Hemoglobin: not null, Pipeline: { } pipeline })
        {
            yield return $"The light was processed by: {pipeline.Describe()}.";
            if (!pipeline.Has(StageRole.Motion))
            {
                yield return "No motion correction was applied.";
            }
        }

        if (HasAverages)
        {
            yield return "Trials were averaged after taking off the mean of the 5 s before each cue.";
        }

        if (Glm is not null)
        {
            var glm = GlmSettings.Describe(Pairs.Any(Montage.IsShort));
            yield return $"For the statistics it was processed by: {session.GlmPipeline.Describe()}; then {glm}.";
        }

        if (HasRhythms)
        {
            yield return "EEG power at 8–12 Hz was related to that 4.5 to 3.5 s before each cue.";
        }

        if (review?.Header.Decoder is { } setup)
        {
            yield return "A decoder trained on earlier data ran live, "
                + "and its accuracy was tested by 1,000 permutations.";
            yield return setup.Decoder.Design.Describe();
        }
    }

    private string DescribeProbe()
    {
        var pairs = Pairs;
        var sourceCount = pairs.DistinctBy(pair => pair.Source).Count();
        var detectorCount = pairs.DistinctBy(pair => pair.Detector).Count();
        var text =
            $"{sourceCount} sources and {detectorCount} detectors formed {pairs.Count} pairs, "
            + $"{pairs.Count(Montage.IsShort)} of them short";

        var longDistancesMm = pairs
            .Where(pair => !Montage.IsShort(pair))
            .Select(Montage.DistanceMm)
            .OfType<double>()
            .ToList();
        if (longDistancesMm.Count > 0)
        {
            text += $" and the others {longDistancesMm.Min():0} to {longDistancesMm.Max():0} mm long";
        }

        var keys = session.Recording.Main.Info.Channels.Select(channel => channel.Key).OfType<WavelengthKey>();
        var wavelengths = keys.Select(key => $"{key.WavelengthNm:0.#}").Distinct().Take(MaxWavelengthsNamed).ToList();
        if (wavelengths.Count > 0)
        {
            text += $", at {string.Join(" and ", wavelengths)} nm";
        }

        return $"{text}.";
    }

    private string DescribeSoftware()
    {
        var version = AcquisitionService.SoftwareVersion;
        var storedBy = review?.Header.SoftwareVersion ?? version;
        return storedBy == version
            ? $"The software was NirsLab {version}."
            : $"It was stored by NirsLab {storedBy}, and analysed with NirsLab {version}.";
    }
}
