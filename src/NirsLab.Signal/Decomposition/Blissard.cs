namespace NirsLab.Signal.Decomposition;

/// <summary>
/// Takes out of the light whatever follows the accelerometer, at once or with a lag, by BLISSA2RD (von Lühmann).
/// </summary>
/// <param name="JoltSeconds">
/// The length of a running median on the accelerometer. It keeps changes of posture, and removes brief jolts, which
/// move no blood.
/// </param>
[Step("blissard", "BLISSA2RD", "Removes slow motion artifacts that follow the accelerometer.", Role = StageRole.Motion)]
internal sealed record Blissard(
    [Setting("threshold", "Canonical correlation to remove from", Min = 0, Max = 1)] double Threshold = 0.7,
    [Setting("lag", "Longest lag (s)", Min = 0, Max = 10)] double MaxLagSeconds = 1.8,
    [Setting("high", "Low-pass cut-off (Hz)", Above = 0)] double HighHz = 0.5,
    [Setting("jolt", "Running median on the accelerometer (s; 0 for none)", Min = 0, Max = 10)] double JoltSeconds = 1.5
) : Stage
{
    public override bool IsCausal => false;

    public override IReadOnlyList<StreamKind> Takes => [StreamKind.Intensity];

    public override string Describe() =>
        $"BLISSA2RD below {HighHz} Hz, with lags up to {MaxLagSeconds} s, a {JoltSeconds} s median "
        + $"on the accelerometer and a correlation threshold of {Threshold}";

    protected override StageRun Begin(StreamInfo input, StageContext context)
    {
        RequireBelowNyquist("high", HighHz, input);
        var motion = context.Motion;
        if (motion is null)
        {
            throw Refusal(
                "it needs an accelerometer, and this recording has no auxiliary channels named like accel_x."
            );
        }

        return new BlissardRun(this, input, motion, Refusal, context.Cancellation);
    }
}
