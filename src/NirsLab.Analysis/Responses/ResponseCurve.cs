namespace NirsLab.Analysis.Responses;

/// <summary>
/// A mean response in µM against time from the cue, with its 95% t interval across trials. One trial has NaN bounds.
/// </summary>
public sealed record ResponseCurve(double[] TimesSeconds, double[] Mean, double[] Lower, double[] Upper)
{
    /// <summary>An interval from fewer trials or subjects than this is too wide to tell anything.</summary>
    public const int MinCountForInterval = 3;
}
