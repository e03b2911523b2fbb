using NirsLab.Protocols.Timelines;

namespace NirsLab.Protocols.Design;

/// <summary>Says how feedback is drawn on the subject screen.</summary>
public enum FeedbackDisplay
{
    Thermometer,
    Bars,
    Sites,
    Circles,
}

/// <summary>Says which signal drives the feedback.</summary>
public enum FeedbackSource
{
    /// <summary>The session's decoder drives it if there is one, and otherwise the region does.</summary>
    DecoderOrRegion,

    Decoder,
    Region,
}

/// <summary>Says what the sham arm is shown in place of its own signal.</summary>
public enum ShamKind
{
    None,
    Replay,
    ControlRegion,
}

/// <summary>Names a part of the head, or another way to choose pairs.</summary>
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

/// <summary>Says what the subject is shown of their own signal.</summary>
public sealed record FeedbackDesign(FeedbackDisplay Display)
{
    internal const int MaxSites = 8;

    public FeedbackSource Source { get; init; }

    public Region Region { get; init; } = new(HeadArea.All);

    /// <summary>This rise of HbO fills the display.</summary>
    public double FullScaleMicromolar { get; init; } = 0.3;

    /// <summary>Keeps the display on during rest. The circles are on at rest whatever this says.</summary>
    public bool ShownAtRest { get; init; }

    /// <summary>This is the time between two of the circles' decisions.</summary>
    public double DecisionSeconds { get; init; } = 3;

    /// <summary>The subjects who are allocated to the sham arm see this instead.</summary>
    public ShamKind Sham { get; init; }

    public Region ControlRegion { get; init; } = new(HeadArea.Scalp);

    public bool FollowsDecoder(bool hasDecoder)
    {
        if (Display == FeedbackDisplay.Sites)
        {
            return false;
        }

        return Source == FeedbackSource.Decoder || (Source == FeedbackSource.DecoderOrRegion && hasDecoder);
    }

    public bool IsOnAtRest() => ShownAtRest || Display == FeedbackDisplay.Circles;

    /// <summary>Returns whether the display is shown during a period.</summary>
    internal bool IsOnIn(Period period)
    {
        var stimuliNeedScreen = period.Stimuli.Any(stimulus => stimulus.Cue is not null);
        if (stimuliNeedScreen)
        {
            return false;
        }

        if (period.Kind is PeriodKind.Rest or PeriodKind.Baseline)
        {
            return IsOnAtRest();
        }

        return period.Kind == PeriodKind.Task;
    }

    internal void Validate(FieldValidator fields)
    {
        fields.Require("Display", Enum.IsDefined(Display), "it is not one of the known displays.");
        fields.Require("Driven by", Enum.IsDefined(Source), "it is not one of the known sources.");
        fields.Require("Sham", Enum.IsDefined(Sham), "it is not one of the known kinds.");
        Region.Validate(fields, "Region");
        ControlRegion.Validate(fields, "Control region");
        fields.Range("Full scale (µM)", FullScaleMicromolar, min: 0.01, max: 100);
        fields.Range("Decision every (s)", DecisionSeconds, min: 0.5, max: 60);

        var showsListedPairs = Display == FeedbackDisplay.Sites && Region.Area == HeadArea.Listed;
        fields.Require(
            "Region's pairs",
            !showsListedPairs || Region.ListedPairs().Count <= MaxSites,
            $"the screen has room for {MaxSites} sites."
        );
        if (Sham == ShamKind.ControlRegion)
        {
            fields.Require(
                "Sham",
                !FollowsDecoder(hasDecoder: true),
                "a control region stands in for a region, not for a decoder. "
                    + "Let the region drive the display, or replay another session."
            );
            fields.Require("Control region", ControlRegion.Describe() != Region.Describe(), "it is the region itself.");
        }
    }
}
