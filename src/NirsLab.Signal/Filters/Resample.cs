namespace NirsLab.Signal.Filters;

/// <param name="Live">Takes a shorter filter, and does not wait for the recording's end to give its last samples.</param>
[Step("resample", "Resample", "Changes the sample rate by any ratio, without aliasing.")]
internal sealed record Resample(
    [Setting("rate", "New rate (Hz)", Above = 0)] double RateHz = 5,
    [Setting("live", "Live, with a shorter filter")] bool Live = false
) : Stage
{
    // These bound the filter's memory and the output's size.
    private const double MostSlowing = 2000;
    private const double MostQuickening = 100;

    public override bool IsCausal => Live;

    public override IReadOnlyList<StreamKind> Takes => AnyKind;

    public override string Describe() =>
        $"{(Live ? "causal " : "")}resampling to {RateHz} Hz through a Kaiser-windowed sinc";

    protected override StageRun Begin(StreamInfo input, StageContext context)
    {
        var lowest = input.RateHz / MostSlowing;
        var highest = input.RateHz * MostQuickening;
        if (!(RateHz >= lowest && RateHz <= highest))
        {
            throw Refusal(
                $"rate ({RateHz} Hz) must be from {lowest:G6} to {highest:G6} Hz for data sampled at {input.RateHz:G6} Hz."
            );
        }

        return new ResampleRun(
            input,
            RateHz,
            Live ? SincKernel.Brief(RateHz / input.RateHz) : SincKernel.Sharp(RateHz / input.RateHz),
            isWholeRecording: !Live
        );
    }
}
