namespace NirsLab.Signal;

public enum FilterPhase
{
    Causal,
    Zero,
}

/// <summary>A Butterworth band-pass on every channel.</summary>
/// <param name="Order">Of the low-pass prototype, as SciPy counts it: the band-pass has twice as many poles.</param>
[Step("bandpass", "Band-pass", "Butterworth filter that keeps a band of frequencies.")]
public sealed record BandPass(
    [Setting("low", "Low cut-off (Hz)", Above = 0)] double LowHz = 0.01,
    [Setting("high", "High cut-off (Hz)", Above = 0)] double HighHz = 0.2,
    [Setting("order", "Order", Min = 1, Max = 20)] int Order = 3,
    [Setting("phase", "Phase")] FilterPhase Phase = FilterPhase.Causal) : Stage
{
    public override bool IsCausal => Phase == FilterPhase.Causal;

    public override IReadOnlyList<StreamKind> Takes => AnyKind;

    public override bool KeepsLevel => false;

    public override string Describe() =>
        $"{(IsCausal ? "causal" : "zero-phase")} Butterworth band-pass of order {Order}, {LowHz}–{HighHz} Hz";

    protected override void CheckTogether()
    {
        if (LowHz >= HighHz)
        {
            throw Refusal($"low ({LowHz} Hz) must be below high ({HighHz} Hz).");
        }
    }

    protected override StageRun Begin(StreamInfo input, StageContext context)
    {
        RequireBelowNyquist("high", HighHz, input);
        var sections = Butterworth.BandPass(Order, LowHz, HighHz, input.RateHz);
        return IsCausal ? new CausalFilterRun(input, sections) : new ZeroPhaseFilterRun(input, sections);
    }
}
