namespace NirsLab.Signal.Filters;

/// <summary>
/// Applies a Chebyshev type II filter: a low-pass with only the high edge, a high-pass with only the low one, and a
/// band-pass with both.
/// </summary>
[Step(
    "cheby2",
    "Chebyshev II",
    "Filter with a flat pass band, and a set attenuation beyond its edges.",
    Role = StageRole.Filter
)]
internal sealed record ChebyshevFilter(
    [Setting("low", "Stop below (Hz; may be empty)", Above = 0)] double? LowHz = null,
    [Setting("high", "Stop above (Hz; may be empty)", Above = 0)] double? HighHz = 0.5,
    [Setting("order", "Order", Min = 1, Max = 20)] int Order = 4,
    [Setting("attenuation", "Attenuation (dB)", Min = 10, Max = 120)] double AttenuationDb = 40,
    [Setting("phase", "Phase")] FilterPhase Phase = FilterPhase.Causal,
    [Setting("padding", "Padding, for zero phase")] FilterPadding Padding = FilterPadding.Odd
) : RecursiveFilter(Phase, Padding)
{
    public override bool KeepsLevel => LowHz is null;

    protected override void CheckTogether()
    {
        if (LowHz is null && HighHz is null)
        {
            throw Refusal("it needs low, high or both.");
        }

        if (LowHz >= HighHz)
        {
            throw Refusal($"low ({LowHz} Hz) must be below high ({HighHz} Hz). For a high-pass, leave high empty.");
        }
    }

    private protected override string DescribeDesign()
    {
        var stopBand = (LowHz, HighHz) switch
        {
            (null, _) => $"above {HighHz} Hz",
            (_, null) => $"below {LowHz} Hz",
            _ => $"outside {LowHz}–{HighHz} Hz",
        };
        return $"Chebyshev II filter of order {Order}, {AttenuationDb} dB down {stopBand}";
    }

    private protected override (Biquad[] Sections, double PassedHz) Design(StreamInfo input)
    {
        if (HighHz is not null)
        {
            RequireDesignable("high", HighHz.Value, input);
        }

        if (LowHz is not null)
        {
            RequireDesignable("low", LowHz.Value, input);
        }

        var design = new InverseChebyshev(Order, AttenuationDb, input.RateHz);
        if (LowHz is not { } low)
        {
            return (design.LowPass(HighHz!.Value), 0);
        }

        if (HighHz is not { } high)
        {
            return (design.HighPass(low), Math.Sqrt(low * input.RateHz / 2));
        }

        return (design.BandPass(low, high), Math.Sqrt(low * high));
    }
}
