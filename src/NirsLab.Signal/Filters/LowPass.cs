namespace NirsLab.Signal.Filters;

/// <summary>Applies a Butterworth low-pass to every channel.</summary>
[Step("lowpass", "Low-pass", "Butterworth filter that keeps what is slower than a cut-off.", Role = StageRole.Filter)]
public sealed record LowPass(
    [Setting("cutoff", "Cut-off (Hz)", Above = 0)] double CutOffHz = 0.5,
    [Setting("order", "Order", Min = 1, Max = 20)] int Order = 4,
    [Setting("phase", "Phase")] FilterPhase Phase = FilterPhase.Causal,
    [Setting("padding", "Padding, for zero phase")] FilterPadding Padding = FilterPadding.Odd
) : RecursiveFilter(Phase, Padding)
{
    private protected override string DescribeDesign() => $"Butterworth low-pass of order {Order} at {CutOffHz} Hz";

    private protected override (Biquad[] Sections, double PassedHz) Design(StreamInfo input)
    {
        RequireDesignable("cutoff", CutOffHz, input);
        return (Butterworth.LowPass(Order, CutOffHz, input.RateHz), 0);
    }
}
