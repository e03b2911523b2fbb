namespace NirsLab.Analysis.Feedback;

/// <summary>
/// One update of the subject's display. Both lists are null while the display is neutral because there is no signal.
/// </summary>
/// <param name="Shown">What was sent to the screen.</param>
/// <param name="True">What the subject's own signal gave. It differs in the sham arm only.</param>
public sealed record FeedbackSample(double Seconds, IReadOnlyList<double>? Shown, IReadOnlyList<double>? True)
{
    /// <summary>The circles' true decision, or null between their decisions.</summary>
    public bool? IsPositive { get; init; }
}
