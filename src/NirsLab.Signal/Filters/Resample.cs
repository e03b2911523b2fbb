namespace NirsLab.Signal.Filters;

/// <summary>Changes a stream's sample rate through a windowed sinc.</summary>
/// <param name="Live">
/// Whether to run causally, with a shorter filter. The recording's last few samples are then not given.
/// </param>
[Step("resample", "Resample", "Changes the sample rate by any ratio, without aliasing.")]
internal sealed record Resample(
    [Setting("rate", "New rate (Hz)", Above = 0)] double RateHz = 5,
    [Setting("live", "Live, with a shorter filter")] bool Live = false
) : Stage
{
    // These bound the filter's memory and the output's size.
    private const double MaxDownsamplingFactor = 2000;
    private const double MaxUpsamplingFactor = 100;

    public override bool IsCausal => Live;

    public override IReadOnlyList<StreamKind> Takes => AnyKind;

    public override string Describe()
    {
        var method = Live ? "causal resampling" : "resampling";
        return $"{method} to {RateHz} Hz through a Kaiser-windowed sinc";
    }

    protected override StageRun Begin(StreamInfo input, StageContext context)
    {
        var lowest = input.RateHz / MaxDownsamplingFactor;
        var highest = input.RateHz * MaxUpsamplingFactor;
        if (!(RateHz >= lowest && RateHz <= highest))
        {
            throw Refusal(
                $"rate ({RateHz} Hz) must be from {lowest:G6} to {highest:G6} Hz "
                    + $"for data sampled at {input.RateHz:G6} Hz."
            );
        }

        var ratio = RateHz / input.RateHz;
        var kernel = Live ? SincKernel.Brief(ratio) : SincKernel.Sharp(ratio);
        return new ResampleRun(input, RateHz, kernel, isWholeRecording: !Live, context.Cancellation);
    }
}
