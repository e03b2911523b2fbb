namespace NirsLab.Signal.Filters;

/// <summary>Applies a Butterworth high-pass to every channel.</summary>
[Step("highpass", "High-pass", "Butterworth filter that removes drift slower than a cut-off.", Role = StageRole.Filter)]
internal sealed record HighPass(
    [Setting("cutoff", "Cut-off (Hz)", Above = 0)] double CutOffHz = 0.01,
    [Setting("order", "Order", Min = 1, Max = 20)] int Order = 3,
    [Setting("phase", "Phase")] FilterPhase Phase = FilterPhase.Causal,
    [Setting("padding", "Padding, for zero phase")] FilterPadding Padding = FilterPadding.Odd
) : RecursiveFilter(Phase, Padding)
{
    public override bool KeepsLevel => false;

    private protected override string DescribeDesign() => $"Butterworth high-pass of order {Order} at {CutOffHz} Hz";

    private protected override (Biquad[] Sections, double PassedHz) Design(StreamInfo input)
    {
        RequireDesignable("cutoff", CutOffHz, input);
        return (Butterworth.HighPass(Order, CutOffHz, input.RateHz), Math.Sqrt(CutOffHz * input.RateHz / 2));
    }
}
