namespace NirsLab.Signal.Filters;

/// <summary>Applies a second-order notch filter to every channel.</summary>
/// <param name="Quality">The frequency over the width between the half-power points.</param>
[Step("notch", "Notch", "Removes one narrow band, such as mains hum.", Role = StageRole.Filter)]
internal sealed record Notch(
    [Setting("frequency", "Frequency (Hz)", Above = 0)] double FrequencyHz = 50,
    [Setting("q", "Quality factor", Min = 1, Max = 1000)] double Quality = 30,
    [Setting("phase", "Phase")] FilterPhase Phase = FilterPhase.Causal,
    [Setting("padding", "Padding, for zero phase")] FilterPadding Padding = FilterPadding.Odd
) : RecursiveFilter(Phase, Padding)
{
    private protected override string DescribeDesign() =>
        $"notch at {FrequencyHz} Hz with a quality factor of {Quality}";

    private protected override (Biquad[] Sections, double PassedHz) Design(StreamInfo input)
    {
        RequireDesignable("frequency", FrequencyHz, input);
        var centreSquared = Math.Pow(Biquad.Warped(FrequencyHz, input.RateHz), 2);
        var width = (1 + centreSquared) * Biquad.Warped(FrequencyHz / Quality, input.RateHz);
        return ([Biquad.Bilinear(1, 0, centreSquared, width, centreSquared)], 0);
    }
}
