using System.Globalization;
using System.Text.RegularExpressions;
using NirsLab.Protocols.Timelines;

namespace NirsLab.Protocols.Design;

public enum FeedbackDisplay
{
    Thermometer,
    Bars,
    Sites,
    Circles,
}

public enum FeedbackSource
{
    /// <summary>The session's decoder if it has one, and otherwise the region.</summary>
    DecoderOrRegion,

    Decoder,
    Region,
}

public enum ShamKind
{
    None,
    Replay,
    ControlRegion,
}

public enum HeadArea
{
    All,
    Left,
    Right,
    Front,
    Back,
    Scalp,
    Listed,
}

/// <param name="Pairs">For <see cref="HeadArea.Listed"/>, such as <c>S1_D1, S2_D1</c>.</param>
public sealed partial record Region(HeadArea Area, string Pairs = "")
{
    /// <summary>Empty unless every word names a pair.</summary>
    internal IReadOnlyList<OptodePair> ListedPairs()
    {
        var matches = Pairs
            .Split([' ', ',', ';'], StringSplitOptions.RemoveEmptyEntries)
            .Select(word => PairName().Match(word))
            .ToList();
        return matches.TrueForAll(match => match.Success)
            ? [.. matches.Select(match => new OptodePair(Number(match.Groups[1]), Number(match.Groups[2]))).Distinct()]
            : [];

        static int Number(Group digits) => int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture);
    }

    internal string Describe() =>
        Area switch
        {
            HeadArea.All => "all long pairs",
            HeadArea.Scalp => "the short pairs",
            HeadArea.Listed => string.Join(", ", ListedPairs()),
            _ => $"the {Area.ToString().ToLowerInvariant()} of the head",
        };

    internal void Validate(Fields fields, string field)
    {
        fields.Require(field, Enum.IsDefined(Area), "it is not one of the known regions.");
        fields.Require(
            $"{field}'s pairs",
            Area != HeadArea.Listed || (Pairs.Length <= ProtocolRules.LongestText && ListedPairs().Count > 0),
            "list them like S1_D1, S2_D1."
        );
    }

    [GeneratedRegex("^S([0-9]{1,4})[_-]D([0-9]{1,4})$", RegexOptions.IgnoreCase)]
    private static partial Regex PairName();
}

/// <summary>What the subject is shown of their own signal.</summary>
public sealed record FeedbackDesign(FeedbackDisplay Display)
{
    internal const int MostSites = 8;

    public FeedbackSource Source { get; init; }

    public Region Region { get; init; } = new(HeadArea.All);

    /// <summary>The rise of HbO that fills the display.</summary>
    public double FullScaleMicromolar { get; init; } = 0.3;

    /// <summary>The circles are on at rest whatever this says.</summary>
    public bool ShownAtRest { get; init; }

    /// <summary>The time between two of the circles' decisions.</summary>
    public double DecisionSeconds { get; init; } = 3;

    /// <summary>What the subjects who are allocated to the sham arm see instead.</summary>
    public ShamKind Sham { get; init; }

    public Region ControlRegion { get; init; } = new(HeadArea.Scalp);

    internal bool FollowsDecoder(bool hasDecoder) =>
        Display != FeedbackDisplay.Sites
        && (Source == FeedbackSource.Decoder || (Source == FeedbackSource.DecoderOrRegion && hasDecoder));

    internal bool IsOnIn(Period period) =>
        period.Stimuli.All(stimulus => stimulus.Cue is null)
        && (
            period.Kind == PeriodKind.Task
            || (
                period.Kind is PeriodKind.Rest or PeriodKind.Baseline
                && (ShownAtRest || Display == FeedbackDisplay.Circles)
            )
        );

    internal void Validate(Fields fields)
    {
        fields.Require("Display", Enum.IsDefined(Display), "it is not one of the known displays.");
        fields.Require("Driven by", Enum.IsDefined(Source), "it is not one of the known sources.");
        fields.Require("Sham", Enum.IsDefined(Sham), "it is not one of the known kinds.");
        Region.Validate(fields, "Region");
        ControlRegion.Validate(fields, "Control region");
        fields.Range("Full scale (µM)", FullScaleMicromolar, 0.01, 100);
        fields.Range("Decision every (s)", DecisionSeconds, 0.5, 60);
        fields.Require(
            "Region's pairs",
            Display != FeedbackDisplay.Sites
                || Region.Area != HeadArea.Listed
                || Region.ListedPairs().Count <= MostSites,
            $"the screen has room for {MostSites} sites."
        );
        if (Sham == ShamKind.ControlRegion)
        {
            fields.Require(
                "Sham",
                !FollowsDecoder(hasDecoder: true),
                "a control region stands in for a region, not for a decoder. Let the region drive the display, or replay another session."
            );
            fields.Require("Control region", ControlRegion.Describe() != Region.Describe(), "it is the region itself.");
        }
    }
}
