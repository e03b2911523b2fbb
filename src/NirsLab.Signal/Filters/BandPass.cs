using System.Text.Json.Serialization;

namespace NirsLab.Signal;

public enum FilterPhase
{
    Causal,
    Zero,
}

/// <summary>A Butterworth band-pass on every channel.</summary>
/// <param name="Order">Of the low-pass prototype, as SciPy counts it: the band-pass has twice as many poles.</param>
public sealed record BandPass(
    [property: JsonPropertyName("low")] double LowHz = 0.01,
    [property: JsonPropertyName("high")] double HighHz = 0.2,
    int Order = 3,
    FilterPhase Phase = FilterPhase.Causal) : Stage
{
    private const int MaxOrder = 20;

    [JsonIgnore]
    public override string Title => "Band-pass";

    [JsonIgnore]
    public override bool IsCausal => Phase == FilterPhase.Causal;

    public override string Describe() =>
        $"{(IsCausal ? "causal" : "zero-phase")} Butterworth band-pass of order {Order}, {LowHz}–{HighHz} Hz";

    public override StageRun Start(StreamInfo input, Montage montage)
    {
        RequirePositive("the sample rate", input.RateHz);
        RequirePositive("low", LowHz);
        RequirePositive("high", HighHz);
        if (LowHz >= HighHz)
        {
            throw Refusal($"low ({LowHz} Hz) must be below high ({HighHz} Hz).");
        }

        if (HighHz >= input.RateHz / 2)
        {
            throw Refusal($"high ({HighHz} Hz) must be below the Nyquist frequency, {input.RateHz / 2:G6} Hz, which is half the sample rate.");
        }

        if (Order is < 1 or > MaxOrder)
        {
            throw Refusal($"order must be from 1 to {MaxOrder}, not {Order}.");
        }

        var sections = Butterworth.BandPass(Order, LowHz, HighHz, input.RateHz);
        return IsCausal ? new CausalFilterRun(input, sections) : new ZeroPhaseFilterRun(input, sections);
    }
}
