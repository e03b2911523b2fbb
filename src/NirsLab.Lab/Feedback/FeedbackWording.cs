using NirsLab.Protocols.Design;
using NirsLab.Storage.Sessions;

namespace NirsLab.Lab.Feedback;

/// <summary>Describes feedback for pages and reports.</summary>
public static class FeedbackWording
{
    /// <summary>Says what the display was, what drove it, and which arm the session was in.</summary>
    public static string Describe(FeedbackSetup setup)
    {
        var design = setup.Design;
        var driver = setup.FollowsDecoder
            ? DescribeDecoder(setup)
            : $"{design.Region.Describe()} with a full scale of {design.FullScaleMicromolar} µM";
        var sentence = $"{Title(design.Display)}, driven by {driver}.";
        return design.Sham == ShamKind.None ? sentence : $"{sentence} {DescribeArm(setup)}";
    }

    public static string Title(FeedbackDisplay display) =>
        display switch
        {
            FeedbackDisplay.Thermometer => "Thermometer",
            FeedbackDisplay.Bars => "Left and right bars",
            FeedbackDisplay.Sites => "HbO and HbR per site",
            FeedbackDisplay.Circles => "Four circles",
            _ => throw new ArgumentOutOfRangeException(nameof(display)),
        };

    private static string DescribeDecoder(FeedbackSetup setup)
    {
        // Older sessions did not store which class they showed.
        if (setup.SiteNames is [] or ["Level"])
        {
            return "the decoder";
        }

        return $"the decoder's probability of {string.Join(" and of ", setup.SiteNames)}";
    }

    private static string DescribeArm(FeedbackSetup setup)
    {
        if (!setup.IsSham)
        {
            return "Real arm.";
        }

        return setup.Design.Sham == ShamKind.Replay
            ? $"Sham arm: it showed the feedback of session {setup.YokedSessionId}."
            : $"Sham arm: it showed {setup.Design.ControlRegion.Describe()}.";
    }
}
