namespace NirsLab.Signal.Filters;

/// <summary>Applies a Butterworth band-pass to every channel.</summary>
/// <param name="Order">
/// The order of the low-pass prototype, as SciPy counts it: the band-pass has twice as many poles.
/// </param>
[Step("bandpass", "Band-pass", "Butterworth filter that keeps a band of frequencies.", Role = StageRole.Filter)]
public sealed record BandPass(
    [Setting("low", "Low cut-off (Hz)", Above = 0)] double LowHz = 0.01,
    [Setting("high", "High cut-off (Hz)", Above = 0)] double HighHz = 0.2,
    [Setting("order", "Order", Min = 1, Max = 20)] int Order = 3,
    [Setting("phase", "Phase")] FilterPhase Phase = FilterPhase.Causal,
    [Setting("padding", "Padding, for zero phase")] FilterPadding Padding = FilterPadding.Odd
) : RecursiveFilter(Phase, Padding)
{
    public override bool KeepsLevel => false;

    protected override void CheckTogether()
    {
        if (LowHz >= HighHz)
        {
            throw Refusal($"low ({LowHz} Hz) must be below high ({HighHz} Hz).");
        }
    }

    private protected override string DescribeDesign() =>
        $"Butterworth band-pass of order {Order}, {LowHz}–{HighHz} Hz";

    private protected override (Biquad[] Sections, double PassedHz) Design(StreamInfo input)
    {
        RequireDesignable("high", HighHz, input);
        RequireDesignable("low", LowHz, input);
        return (Butterworth.BandPass(Order, LowHz, HighHz, input.RateHz), Math.Sqrt(LowHz * HighHz));
    }
}
